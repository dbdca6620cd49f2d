import type { ReadLimits } from '../../options/limits.js';
import { CR, LF, SPACE } from './byte-classes.js';
import { readProlog } from './prolog.js';
import { Scanner } from './scanner.js';
import { Source } from './source.js';

/** Checks that a document is well-formed and within the limits, without building a value. */
export function checkDocument(bytes: Buffer, limits?: ReadLimits): void {
  const scanner = new Scanner(bytes, limits);
  scanner.skip();
  scanner.finish();
}

/**
 * Blanks out the DOCTYPE, so that another parser cannot open its DTD. Line numbers stay the same.
 */
export function withoutDoctype(bytes: Buffer): Buffer {
  const { doctype } = readProlog(new Source(bytes));
  if (!doctype) return bytes;
  const copy = Buffer.from(bytes);
  for (let at = doctype[0]; at < doctype[1]; at++)
    if (copy[at] !== LF && copy[at] !== CR) copy[at] = SPACE;
  return copy;
}
