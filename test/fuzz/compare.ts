import { DIFFERENCES, withoutLeadingBlanks } from './differences.js';
import { randomDocument } from './documents.js';
import { mutate } from './mutate.js';
import { byLibxml2, bySaxes, byScanner } from './parsers.js';
import { Random } from './random.js';

const ORACLES = Object.entries({ saxes: bySaxes, libxml2: byLibxml2 });

export function failure(seed: number, index: number, bytes: Buffer, cause: unknown): Error {
  const document = `${JSON.stringify(String(bytes))}\nIn base64: ${bytes.toString('base64')}`;
  return new Error(`SEED=${seed}, document ${index}: ${document}`, { cause });
}

/** Throws at the first document on which the parsers differ for no listed reason. */
export function compareParsers(seed: number, count: number) {
  const tally = { accepted: 0, refused: 0, differences: {} as Record<string, number> };
  for (let index = 0; index < count; index++) {
    const random = new Random(seed, index);
    const original = randomDocument(random);
    const bytes = random.oneIn(3) ? original : mutate(random, original);
    try {
      const ours = byScanner(bytes);
      tally[ours.refusal ? 'refused' : 'accepted']++;
      for (const [name, parse] of ORACLES) {
        const theirs = parse(withoutLeadingBlanks(bytes));
        if (theirs.data === ours.data) continue;
        const known = DIFFERENCES.find(
          ({ from = name, applies }) => from === name && applies(ours, theirs, String(bytes)),
        );
        if (!known) throw new Error(JSON.stringify({ ours, [name]: theirs }, null, 2));
        const key = `${name}: ${known.reason}`;
        tally.differences[key] = (tally.differences[key] ?? 0) + 1;
      }
    } catch (error) {
      throw failure(seed, index, bytes, error);
    }
  }
  return tally;
}
