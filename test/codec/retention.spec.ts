import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

it('keeps no body alive through a value, a key or a name that was read from it', () => {
  const codec = createXmlCodec({
    type: 'object',
    properties: { id: { type: 'string' } },
    xml: { name: 'r' },
  });
  const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
  const before = used();
  const kept = Array.from({ length: 50 }, (_, at) => {
    const key = `a-rather-long-name-${at}`;
    const value = codec.read(
      `<r><id>0123456789-abcdef-${at}</id><${key}/><pad>${'x'.repeat(500_000)}</pad></r>`,
    ) as any;
    return [value.id, Object.keys(value)[1]];
  });
  expect(used() - before).toBeLessThan(5e6);
  expect(kept[49]).toEqual(['0123456789-abcdef-49', 'a-rather-long-name-49']);
});
