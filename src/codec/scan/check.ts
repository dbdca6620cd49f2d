import type { ReadLimits } from '../../options/limits.js';
import { CR, LF, SPACE } from './byte-classes.js';
import { withXmlReferences } from './html-entities.js';
import { readProlog } from './prolog.js';
import { Scanner } from './scanner.js';
import { Source } from './source.js';

/** Checks that a document is well-formed and within the limits, without building a value. */
export function checkDocument(
  bytes: Buffer,
  limits?: ReadLimits,
  toleratesEntities?: boolean,
): void {
  const scanner = new Scanner(bytes, limits, toleratesEntities);
  scanner.skip();
  scanner.finish();
}

/**
 * Rewrites HTML's entities and each bare "&" as XML's own references, so that xml2js and libxml2
 * read the same text as we do, on the same lines. The document must have passed `checkDocument`.
 */
export function withoutHtmlEntities(bytes: Buffer): Buffer {
  return withXmlReferences(withoutDoctype(bytes), 0, bytes.length);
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
