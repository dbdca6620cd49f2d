// The reader and the writer remember guesses and choices from one call to the next. None may change a result.
import * as fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { Random } from '../fuzz/random.js';
import { restructure, toBytes, toDom } from '../fuzz/restructure.js';
import { anyJson, schemaWithValue, SEEDED } from '../support/arbitraries.js';

const outcome = (run) => {
  try {
    return { result: run() };
  } catch (error) {
    return { error: (error as Error).message };
  }
};
const FEW = { ...SEEDED, numRuns: SEEDED.numRuns / 3 };

it('reads a document as a new codec would, whatever it has read before', async () => {
  const tolerances = fc.constantFrom<any[]>([], ['namespace'], ['empty']);
  await fc.assert(
    fc.property(schemaWithValue, tolerances, fc.nat(), ({ schema, value }, tolerate, seed) => {
      const newCodec = () => createXmlCodec(structuredClone(schema), { tolerate });
      fc.pre('result' in outcome(newCodec));
      const used = newCodec();
      for (let index = 0; index < 10; index++) {
        const xml = toBytes(restructure(new Random(seed, index), toDom(used.write(value))));
        expect(outcome(() => used.read(xml))).toEqual(outcome(() => newCodec().read(xml)));
      }
    }),
    FEW,
  );
});

it('writes a value as a new codec would, whatever it has written or refused before', async () => {
  await fc.assert(
    fc.property(schemaWithValue, fc.array(anyJson), ({ schema, value }, others) => {
      const newCodec = () => createXmlCodec(structuredClone(schema));
      const used = newCodec();
      const keys = Object.keys(value);
      const edited = others.map((other, at) => ({ ...value, [keys[at % keys.length]]: other }));
      const values = [...edited, value];
      // All are written first, so a later call would show in the bytes of an earlier one.
      const results = values.map((each) => outcome(() => used.encode(each)));
      expect(results).toEqual(values.map((each) => outcome(() => newCodec().encode(each))));
    }),
    FEW,
  );
});
