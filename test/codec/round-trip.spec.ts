import * as fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { createXmlCodec, XmlWriteError } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { anyJson, schemaWithValue, SEEDED } from '../support/arbitraries.js';
import { wellFormed, xsdErrors } from '../support/xml.js';

const sorted = (value) =>
  JSON.stringify(value, (_, each) =>
    each && typeof each === 'object' && !Array.isArray(each)
      ? Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1))
      : each,
  );

it('reads back what it writes, as JSON would, in XML that libxml2 accepts', async () => {
  await fc.assert(
    fc.property(schemaWithValue, fc.boolean(), ({ schema, value }, pretty) => {
      const codec = createXmlCodec(schema, { pretty });
      expect(sorted(codec.read(wellFormed(codec.encode(value))))).toBe(
        sorted(JSON.parse(JSON.stringify(value))),
      );
    }),
    SEEDED,
  );
});

it('says the same in every dialect, to libxml2 and to its own reader', async () => {
  const dialects = fc.record(
    {
      encoding: fc.constantFrom('ISO-8859-1', 'US-ASCII', 'UTF-16', 'UTF-16BE', 'UTF-8'),
      standalone: fc.boolean(),
      selfClosing: fc.boolean(),
      declaration: fc.boolean(),
    },
    { requiredKeys: ['encoding'] },
  );
  const canonical = (bytes) => {
    const document = XmlDocument.fromBuffer(bytes);
    try {
      return document.canonicalizeToString();
    } finally {
      document.dispose();
    }
  };
  await fc.assert(
    fc.property(schemaWithValue, dialects, fc.boolean(), ({ schema, value }, dialect, pretty) => {
      const plain = createXmlCodec(schema, { pretty }).encode(value);
      const beyond = { 'ISO-8859-1': /[\u0100-\uffff]/, 'US-ASCII': /[\x80-\uffff]/ }[
        dialect.encoding
      ];
      const xml = { ...schema.xml, 'x-doctype': { systemId: 'a.dtd' } };
      let codec, bytes;
      try {
        codec = createXmlCodec({ ...schema, xml }, { ...dialect, pretty });
        bytes = codec.encode(value);
      } catch (error) {
        // Only a name may be beyond a charset.
        const [, name = ''] = /of the name "(?:\w+:)?(.*)"/.exec(error.message) ?? [];
        const isKey = JSON.stringify([schema, value]).includes(`"${name}":`);
        if (error instanceof XmlWriteError && isKey && beyond?.test(name)) return;
        throw error;
      }
      expect(canonical(bytes)).toBe(canonical(plain));
      expect(sorted(codec.read(bytes))).toBe(sorted(JSON.parse(JSON.stringify(value))));
    }),
    SEEDED,
  );
});

it('writes well-formed XML for any data at all', async () => {
  const codec = createXmlCodec({});
  await fc.assert(
    fc.property(
      anyJson,
      (value) => void expect(() => wellFormed(codec.encode(value))).not.toThrow(),
    ),
    SEEDED,
  );
});

it('writes values and examples that are valid against its XSD', async () => {
  await fc.assert(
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

it('has an XSD that rejects a missing required element and a wrong type', async () => {
  let checked = 0;
  await fc.assert(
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
        const mayBeAbsent = xml?.wrapped === false || xml?.['x-booleans'] === 'presence';
        if (schema.required.includes(name) && !mayBeAbsent)
          expect(errors(name, undefined), name).not.toEqual([]);
        if (xml?.['x-booleans']) expect(() => errors(name, 'wrong')).toThrow('a boolean');
        else if (xml?.['x-list']) expect(errors(name, ['wrong']), name).not.toEqual([]);
        else if (xml?.['x-dateFormat'] || xml?.['x-timeZone'])
          expect(() => errors(name, 'wrong')).toThrow('cannot be written');
        else if (['number', 'integer', 'boolean'].includes(type))
          expect(errors(name, 'wrong'), `${name} ${nullable}`).not.toEqual([]);
      }
    }),
    SEEDED,
  );
  expect(checked).toBeGreaterThan(50);
});
