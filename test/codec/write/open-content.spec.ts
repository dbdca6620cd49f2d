import { createXmlCodec, XmlWriteError } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { wellFormed } from '../../support/xml.js';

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

describe('in a union whose members have one name', () => {
  const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
  const basic = object({ id: { type: 'string' }, any: RAW });
  const promo = object({ id: { type: 'string' }, discount: { type: 'integer' } });
  const any = '<discount>99</discount>';

  it.each([
    ['in the member', [basic, promo], { id: '1', any }],
    ['further down', [object({ a: basic }), object({ a: promo })], { a: { id: '1', any } }],
    ['as the whole member', [{ type: 'string', xml: { 'x-raw': true } }, promo], any],
  ])(
    "refuses open content that would be read as another member's property: %s",
    (_, oneOf, line) => {
      const codec = codecOf({ line: { oneOf } });
      expect(() => codec.write({ line })).toThrow(/holds <discount>, which would be read as/);
    },
  );

  it('writes the same content outside the union, and where a discriminator decides', () => {
    const tagged = (member, kind) =>
      object({ kind: { type: 'string', enum: [kind] }, ...member.properties });
    const codec = codecOf({
      line: { oneOf: [basic, promo] },
      plain: basic,
      told: {
        oneOf: [tagged(basic, 'b'), tagged(promo, 'p')],
        discriminator: { propertyName: 'kind' },
      },
    });
    const value = { line: { any: '<a/>' }, plain: { any }, told: { kind: 'b', any } };
    expect(codec.read(codec.write(value))).toEqual(value);
  });

  it("keeps an undeclared key from becoming another member's property", () => {
    const renamed = object(
      { discount: { type: 'integer', xml: { name: 'Rebate' } } },
      { required: ['discount'] },
    );
    const codec = codecOf({ line: { oneOf: [object({}), renamed] } });
    expect(codec.read(codec.write({ line: { Rebate: '99' } }))).toEqual({ line: { Rebate: '99' } });
  });
});
