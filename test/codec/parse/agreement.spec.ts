import * as fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { schemaWithValue, SEEDED } from '../../support/arbitraries.js';
import { SHAPES } from '../../support/shapes.js';

it('accepts every valid value, and gives what read gives where there is no class', async () => {
  await fc.assert(
    fc.property(schemaWithValue, async ({ schema, value }) => {
      const codec = createXmlCodec(schema);
      const xml = codec.write(value);
      expect(await codec.parse(xml)).toEqual(codec.read(xml));
    }),
    SEEDED,
  );
});

// A schema that refers to a controller's extra models needs an app.
const STANDALONE = SHAPES.filter(({ of }) => !JSON.stringify(of.schema ?? {}).includes('$ref'));

it.each(STANDALONE)('parses $name into what writes the same XML', async ({ of, value }) => {
  const codec = createXmlCodec(of.schema ?? (of.isArray ? [of.type] : of.type), { root: of.root });
  const xml = codec.write(value);
  expect(codec.write(await codec.parse(xml))).toBe(codec.write(codec.read(xml)));
});
