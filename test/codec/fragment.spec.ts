import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';

const codec = createXmlCodec({
  oneOf: [
    { type: 'integer', xml: { name: 'n' } },
    { type: 'object', properties: { a: { type: 'string' } }, xml: { name: 'o' } },
  ],
});

it.each([
  ['', []],
  [' <!-- none --> ', []],
  ['<n>1</n>\n<!-- a --><o/><o><a>x</a></o><n>2</n> ', [1, {}, { a: 'x' }, 2]],
  ['<?xml version="1.0"?><n>1</n><n>2</n>', [1, 2]],
  [`${codec.write(1)}\n<!-- a -->${codec.write(2)}`, [1, 2]],
])('reads %j', (xml, values) => {
  expect(codec.readFragment(xml)).toEqual(values);
});

it.each([
  ['a<n>1</n>', 'unexpected-text', 1],
  ['<n>1</n>\na', 'unexpected-text', 2],
  ['<n>1</n>\n<x/>', 'wrong-root', 2],
  ['<n>1</n>\n<n>x</n>', 'wrong-type', 2],
  ['<n>x</n>\n<n>', 'not-well-formed', 2],
  ['<n>1</n></n>', 'not-well-formed', 1],
  ['<n xmlns:p="urn:p">1</n><p:n/>', 'not-well-formed', 1],
])('refuses %j', (xml, code, line) => {
  expect(() => codec.readFragment(xml)).toThrow(expect.objectContaining({ code, line }));
});

it('writes open content without the declarations in it, and leaves their lookalikes', () => {
  const raw = createXmlCodec(
    { type: 'object', properties: { any: { type: 'string', xml: { 'x-raw': true } } } },
    { root: 'r', declaration: false },
  );
  const kept = '<![CDATA[<?xml version="1.0"?>]]><!--<?xml version="1.0"?>--><?xml-model a?>';
  expect(raw.write({ any: codec.write(1) + kept + codec.write(2) })).toBe(
    `<r><any><n>1</n>${kept}<n>2</n></any></r>`,
  );
  expect(() => raw.write({ any: `<?xml ${'<!--'.repeat(200_000)}` })).toThrow('is refused');
});
