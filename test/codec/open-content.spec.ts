import { createXmlCodec, XmlWriteError } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { wellFormed } from '../support/xml.js';

const RAW = { type: 'string', xml: { 'x-raw': true, 'x-nodeType': 'text' } };
const codecOf = (properties, xml = {}) =>
  createXmlCodec(
    { type: 'object', properties, xml: { name: 'r', ...xml } },
    { declaration: false },
  );
const order = codecOf({ discount: { type: 'integer' }, any: RAW }, { namespace: 'urn:o' });

it.each([
  '<discount>99</discount>',
  '<a/><!-- --><discount/>',
  '<discount xmlns="urn:o"/>',
  '<discount xmlns:x="urn:x" key="a"/>',
  '<o:discount xmlns:o="urn:o"/>',
])('refuses to write open content that would be read as a property: %s', (any) => {
  expect(() => order.write({ any })).toThrow(XmlWriteError);
  expect(() => order.write({ any })).toThrow(/r\.any .* holds <(o:)?discount>, .* read as/);
});

it.each([
  '<a><discount>99</discount></a>',
  '<discount xmlns="">99</discount>',
  '<x:discount xmlns:x="urn:x">99</x:discount>',
])('writes open content that stays open content: %s', (any) => {
  expect(order.read(wellFormed(order.write({ discount: 1, any })))).toEqual({ discount: 1, any });
});

it('refuses text in open content beside a text property', () => {
  const fee = codecOf({ amount: { type: 'integer', xml: { 'x-nodeType': 'text' } }, any: RAW });
  expect(() => fee.write({ amount: 1, any: '<a/>000' })).toThrow(/holds text/);
  expect(fee.write({ amount: 1, any: '<a>000</a>' })).toBe('<r>1<a>000</a></r>');
});

it("refuses a flattened map's key that would be read as a property", () => {
  const extra = { type: 'object', additionalProperties: true, xml: { 'x-nodeType': 'none' } };
  const codec = codecOf({ 'a b': { type: 'string' }, extra });
  expect(() => codec.write({ extra: { 'a b': '1' } })).toThrow(/part of another property/);
  expect(codec.read(codec.write({ extra: { 'a c': '1' } }))).toEqual({ extra: { 'a c': '1' } });
});
