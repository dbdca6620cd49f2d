import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';

it('gives a space-separated list as many items as it must have', () => {
  const pos = { type: 'array', items: { type: 'number' }, minItems: 2, xml: { 'x-list': true } };
  const codec = createXmlCodec({ type: 'object', properties: { pos } }, { root: 'point' });
  expect(codec.example()).toContain('<pos>1 2</pos>');
});
