import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { xsdErrors } from '../../support/xml.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const attribute = { type: 'string', xml: { attribute: true } };
const extension = { type: 'array', items: ref('Code') };

/** The end of an example in which `last` comes after the limit on optional values. */
function lastOf(last, schemas = {}) {
  const first = { type: 'array', minItems: 300, items: { type: 'integer' } };
  const codec = createXmlCodec(
    object({ first, last }, { required: ['first', 'last'], xml: { name: 'r' } }),
    { schemas: { Code: object({ id: attribute, extension, value: attribute }), ...schemas } },
  );
  const example = codec.example();
  expect(xsdErrors(codec.xsd(), example)).toEqual([]);
  return /<last.*(?=<\/r>)/.exec(example.replace(/>\s+</g, '><'))[0];
}

it('shows the optional attribute that holds the value', () => {
  expect(lastOf(ref('Code'))).toBe('<last value="string"/>');
});

it('shows one optional child, rather than an id or a list', () => {
  expect(lastOf(object({ id: attribute, extension, use: ref('Code'), text: ref('Code') }))).toBe(
    '<last><use value="string"/></last>',
  );
});

it('shows nothing that only requests have', () => {
  const secret = { type: 'string', writeOnly: true };
  expect(lastOf(object({ secret, name: { type: 'string' } }))).toBe(
    '<last><name>string</name></last>',
  );
});

it('takes the side of a choice that has a value', () => {
  const xml = { 'x-choice': 'one' };
  expect(lastOf(object({ none: object({}, { xml }), some: { type: 'integer', xml } }))).toBe(
    '<last><some>1</some></last>',
  );
});

it('gives up on 30 types that hold only each other', () => {
  const names = Array.from({ length: 30 }, (_, at) => `T${at}`);
  const each = () => object(Object.fromEntries(names.map((name) => [name, ref(name)])));
  expect(lastOf(ref('T0'), Object.fromEntries(names.map((name) => [name, each()])))).toBe(
    '<last/>',
  );
});
