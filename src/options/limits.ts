import bytes from 'bytes';
import type { ReadLimits } from '../codec/scan/scanner.js';
import { definedOnly } from '../common/objects.js';

/** `bodySize` counts decompressed bytes. */
export type BodyLimits = ReadLimits & { bodySize?: string | number };
export type Limits = ReadLimits & { bodySize?: number };

export const DEFAULT_BODY_SIZE = 1024 * 1024;
/** The reader and xml2js recurse, and must not reach the end of the stack. */
const MAX_DEPTH = 1000;

/** Those that are given, as numbers. @throws what `invalid` makes of a wrong one. */
export function resolveLimits(
  given: BodyLimits | undefined,
  invalid: (option: string, problem: string) => Error,
): Limits {
  const { bodySize, ...rest } = definedOnly(given ?? {});
  const isSize = /^\d+(\.\d+)? *([kmg]?b)?$/i.test(String(bodySize));
  const limits =
    bodySize === undefined
      ? rest
      : { ...rest, bodySize: isSize ? (bytes.parse(bodySize) ?? 0) : 0 };
  for (const [name, value] of Object.entries(limits)) {
    if (!['bodySize', 'depth', 'attributes'].includes(name))
      throw invalid(`limits.${name}`, 'there is no such limit.');
    if (Number.isInteger(value) && value > 0) continue;
    const expected = name === 'bodySize' ? 'a size, such as "5mb"' : 'a whole number above 0';
    throw invalid(`limits.${name}`, `must be ${expected}.`);
  }
  if ((limits.depth ?? 0) > MAX_DEPTH)
    throw invalid('limits.depth', `must be at most ${MAX_DEPTH}.`);
  return limits;
}
