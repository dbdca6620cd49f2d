import fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { anyJson, schemaWithValue, SEEDED } from '../support/arbitraries.js';
import { wellFormed, xsdErrors } from '../support/xml.js';

const sorted = (value) =>
  JSON.stringify(value, (_, each) =>
    each && typeof each === 'object' && !Array.isArray(each)
      ? Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1))
      : each,
  );

it('reads back what it writes, as JSON would, in XML that libxml2 accepts', () => {
  fc.assert(
    fc.property(schemaWithValue, fc.boolean(), ({ schema, value }, pretty) => {
      const codec = createXmlCodec(schema, { pretty });
      expect(sorted(codec.read(wellFormed(codec.encode(value))))).toBe(
        sorted(JSON.parse(JSON.stringify(value))),
      );
    }),
    SEEDED,
  );
});

it('writes well-formed XML for any data at all', () => {
  const codec = createXmlCodec({});
  fc.assert(
    fc.property(
      anyJson,
      (value) => void expect(() => wellFormed(codec.encode(value))).not.toThrow(),
    ),
    SEEDED,
  );
});

it('writes values and examples that are valid against its XSD', () => {
  fc.assert(
    fc.property(schemaWithValue, ({ schema, value }) => {
      const codec = createXmlCodec(schema);
      expect([
        ...xsdErrors(codec.xsd(), codec.write(value)),
        ...xsdErrors(codec.xsd(), codec.example()),
      ]).toEqual([]);
    }),
    SEEDED,
  );
});

it('has an XSD that rejects a missing required element and a wrong type', () => {
  let checked = 0;
  fc.assert(
    fc.property(schemaWithValue, ({ schema, value }) => {
      const names = Object.keys(schema.properties).filter((name) => /^[a-z]\w*$/i.test(name));
      // A key that is not a name makes the whole content model loose.
      fc.pre(names.length === Object.keys(schema.properties).length);
      const codec = createXmlCodec(schema);
      const errors = (name, replacement) => (
        checked++,
        xsdErrors(codec.xsd(), codec.write({ ...value, [name]: replacement }))
      );
      for (const name of names) {
        const { type, xml, nullable } = schema.properties[name];
        if (schema.required.includes(name) && xml?.wrapped !== false)
          expect(errors(name, undefined), name).not.toEqual([]);
        if (xml?.['x-booleans']) expect(() => errors(name, 'wrong')).toThrow('a boolean');
        else if (['number', 'integer', 'boolean'].includes(type))
          expect(errors(name, 'wrong'), `${name} ${nullable}`).not.toEqual([]);
      }
    }),
    SEEDED,
  );
  expect(checked).toBeGreaterThan(50);
});
