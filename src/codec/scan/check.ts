import { CR, LF, SPACE } from './byte-classes.js';
import { readProlog } from './prolog.js';
import { Scanner, type ReadLimits } from './scanner.js';
import { Source } from './source.js';

/** Applies every check and limit of reading, and reads nothing. */
export function checkDocument(bytes: Buffer, limits?: ReadLimits): void {
  const scanner = new Scanner(bytes, limits);
  scanner.skip();
  scanner.finish();
}

/** For another parser, which then cannot open the DTD. Every line stays where it is. */
export function withoutDoctype(bytes: Buffer): Buffer {
  const { doctype } = readProlog(new Source(bytes));
  if (!doctype) return bytes;
  const copy = Buffer.from(bytes);
  for (let at = doctype[0]; at < doctype[1]; at++)
    if (copy[at] !== LF && copy[at] !== CR) copy[at] = SPACE;
  return copy;
}
