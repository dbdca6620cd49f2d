import * as fc from 'fast-check';
import { createXmlCodec, XmlReadError } from 'nestjs-xml';
import { schemaWithValue } from '../support/arbitraries.js';
import { SHAPES } from '../support/shapes.js';
import { failure } from './compare.js';
import { mutate } from './mutate.js';
import { byScanner } from './parsers.js';
import { Random } from './random.js';
import { restructure, toBytes, toDom } from './restructure.js';

export const DOCUMENTS_A_TYPE = 25;

/** A random schema or one of the DTOs, with a document that fits it. */
async function randomType(random: Random) {
  if (random.oneIn(3)) {
    const { of, xml } = random.pick(SHAPES.filter(({ of }) => of.type));
    return { type: of.type, codec: createXmlCodec(of.type, { root: of.root }), xml };
  }
  const [{ schema, value }] = await fc.sample(schemaWithValue, {
    seed: random.below(2 ** 31),
    numRuns: 1,
  });
  const codec = createXmlCodec(schema, { pretty: random.oneIn(2) });
  return { type: schema, codec, xml: codec.write(value) };
}

/** Throws if a read gives another error than an XmlReadError, or takes what the scanner refuses. */
export async function readMutants(seed: number, count: number) {
  const tally = { accepted: 0, refused: 0 };
  let current;
  for (let index = 0; index < count; index++) {
    const random = new Random(seed, index);
    if (index % DOCUMENTS_A_TYPE === 0) current = await randomType(random);
    const { type, codec, xml } = current;
    const bytes = random.oneIn(2)
      ? toBytes(restructure(random, toDom(xml)))
      : mutate(random, Buffer.from(xml));
    try {
      codec.read(bytes);
      const { refusal } = byScanner(bytes);
      if (refusal) throw new Error(`It was read, although: ${refusal}`);
      tally.accepted++;
    } catch (cause) {
      if (!(cause instanceof XmlReadError))
        throw failure(seed, index, bytes, new Error(type.name ?? JSON.stringify(type), { cause }));
      tally.refused++;
    }
  }
  return tally;
}
