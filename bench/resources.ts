import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createXmlCodec } from 'nestjs-xml';
import { runChild, startServer } from './children.js';
import { duration, withVerdict, median, megabytes, settledMemory, table } from './measure.js';
import { Product, products } from './payloads.js';

export async function resources(): Promise<void> {
  const rows = [
    await streaming('Express'),
    await streaming('Fastify'),
    await validating(),
    await hugeReply(),
    startUp(),
  ];
  table('Memory and start-up', ['Measure', 'Result'], rows);
}

/** The client stalls for two seconds, and then takes at most 40 MB a second. */
async function streaming(adapter: string): Promise<string[]> {
  const server = await startServer(adapter, 'module');
  const before = await server.rss();
  const request = get(`${server.url}/xml/stream`, { headers: { accept: 'application/xml' } });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  await sleep(2000);
  let [peak, size, pauses, tail] = [before, 0, 0, ''];
  for await (const chunk of response as AsyncIterable<Buffer>) {
    tail = (tail + chunk.toString('latin1', Math.max(chunk.length - 400, 0))).slice(-400);
    if ((size += chunk.length) < pauses * 1e6) continue;
    pauses++;
    peak = Math.max(peak, await server.rss());
    await sleep(25);
  }
  server.stop();
  assert.match(tail, /id="999999".*<\/items>$/);
  return [
    `RSS growth while ${adapter} streams 1,000,000 products (${megabytes(size)})`,
    withVerdict(megabytes(peak - before), 'under 100 MB', peak - before < 1e8),
  ];
}

async function validating(): Promise<string[]> {
  type Validator = { validate(xml: string): unknown[] };
  // The validator is not public, so it is taken from the file that both builds load it from.
  const path = new URL('../cjs/xsd.js', import.meta.resolve('nestjs-xml')).href;
  const { XsdValidator } = (await import(path)) as {
    XsdValidator: { load(file: string): Promise<Validator> };
  };
  const codec = createXmlCodec(Product);
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  writeFileSync(join(folder, 'a.xsd'), Object.values(codec.xsd())[0]);
  const validator = await XsdValidator.load(join(folder, 'a.xsd'));
  rmSync(folder, { recursive: true });

  const valid = codec.write(products(1)[0]);
  const documents = [valid, valid.replace('false', 'maybe')];
  const rssAfter = async (count: number): Promise<number> => {
    for (let at = 0; at < count; at++)
      assert.equal(validator.validate(documents[at % 2]).length, at % 2);
    return (await settledMemory()).rss;
  };
  const before = await rssAfter(20_000);
  return [
    'RSS growth over 100,000 XSD validations, half of them failing',
    megabytes((await rssAfter(100_000)) - before),
  ];
}

async function hugeReply(): Promise<string[]> {
  const codec = createXmlCodec([Product]);
  const items = Array<Product>(350_000).fill(products(1)[0]);
  const before = (await settledMemory()).arrayBuffers;
  const size = ((): number => codec.encode(items).length)();
  const kept = (await settledMemory()).arrayBuffers - before;
  return [
    `Buffers kept after one reply of ${megabytes(size)}`,
    withVerdict(megabytes(kept), 'under 2 MB', kept < 2e6),
  ];
}

function startUp(): string[] {
  const added = median(
    Array.from(
      { length: 7 },
      () => runChild<number>('start', 'module') - runChild<number>('start', 'plain'),
    ),
  );
  return [
    'Start-up added by 500 decorated routes with 100 DTOs',
    withVerdict(duration(added), 'under 200 ms', added < 200),
  ];
}
