import { Decimal } from 'decimal.js';
import * as fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';

const text = { type: 'string', format: 'decimal' };
const number = { type: 'number', format: 'decimal' };
const codecOf = (a) =>
  createXmlCodec({ type: 'object', xml: { name: 'r' }, properties: { a } }, { declaration: false });

it.each([
  [number, 2.5e-7, '0.00000025'],
  [number, -1.5e21, '-1500000000000000000000'],
  [text, 2.5e-7, '0.00000025'],
  [text, '2.5E-7', '0.00000025'],
  [text, '1.50', '1.50'],
  [text, '0.012e+2', '1.2'],
  [text, new Decimal('1.00000000000000000001e-7'), '0.000000100000000000000000001'],
  [{ type: 'string', xml: { 'x-fractionDigits': 2 } }, '1e3', '1000.00'],
  [{ oneOf: [{ type: 'boolean' }, number] }, 1e-7, '0.0000001'],
  [{ oneOf: [{ type: 'boolean' }, text] }, '1e-7', '0.0000001'],
  [{ type: ['number', 'string'], format: 'decimal' }, '1e-7', '0.0000001'],
  [{ oneOf: [number, { type: 'string' }] }, '1e5', '1e5'],
  [{ type: 'number' }, 1e-7, '1e-7'],
])('writes %j with %j as %s', (schema, a, expected) => {
  const write = (of, value) => codecOf(of).write({ a: value });
  const xml = (schema as any).xml;
  expect(write(schema, a)).toBe(`<r><a>${expected}</a></r>`);
  expect(write({ ...schema, xml: { ...xml, attribute: true } }, a)).toBe(`<r a="${expected}"/>`);
  expect(write({ type: 'array', items: schema }, [a])).toBe(`<r><a>${expected}</a></r>`);
  expect(write({ type: 'array', items: schema, xml: { 'x-list': true } }, [a, a])).toBe(
    `<r><a>${expected} ${expected}</a></r>`,
  );
});

it('writes the digits that decimal.js does', async () => {
  const codec = codecOf(number);
  await fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (a) => {
      expect(codec.write({ a })).toBe(`<r><a>${new Decimal(a + 0).toFixed()}</a></r>`);
    }),
    { seed: 1 },
  );
});

it('refuses an exponent that would be a great many zeros', () => {
  expect(() => codecOf(text).write({ a: '1e999999999' })).toThrow(/r\.a.*too long to write out/);
});
