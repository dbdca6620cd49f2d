import { WriteFailure } from './write-failure.js';

/** As much as an XML body may have by default, so a small value may have names of any length. */
const ALWAYS_ALLOWED = 1024 * 1024;
const MAX_GROWTH = 8;

/**
 * Each item of a list repeats its name, so a little JSON can stand for a great deal of XML. This gives
 * the most bytes that `value` may take, and throws once `length` is past that.
 */
export function sizeLimitFor(value: unknown): (length: number) => number {
  let sizeLimit: number | undefined;
  return (length) => {
    if (length <= ALWAYS_ALLOWED) return ALWAYS_ALLOWED;
    sizeLimit ??= Math.max(MAX_GROWTH * jsonSize(value), ALWAYS_ALLOWED);
    if (length <= sizeLimit) return sizeLimit;
    throw new WriteFailure(
      'too-large',
      `it would be more than ${MAX_GROWTH} times the size of its JSON.`,
      8,
    );
  };
}

function jsonSize(value: unknown): number {
  try {
    return Buffer.byteLength(JSON.stringify(value));
  } catch {
    // Too deep, or not from JSON at all: it earns no more room.
    return 0;
  }
}
