import { WriteFailure } from './write-failure.js';

/**
 * The default limit on an XML body. Output up to this size is allowed however small its JSON is.
 */
const ALWAYS_ALLOWED = 1024 * 1024;
const MAX_GROWTH = 8;

/**
 * Each item of a list repeats its name, so a little JSON can become a great deal of XML. The
 * function that is returned says how many bytes `value` may take, and throws once `length` is more.
 */
export function sizeLimitFor(value: unknown): (length: number) => number {
  let sizeLimit: number | undefined;
  return (length) => {
    if (length <= ALWAYS_ALLOWED) return ALWAYS_ALLOWED;
    sizeLimit ??= Math.max(MAX_GROWTH * jsonSize(value), ALWAYS_ALLOWED);
    if (length <= sizeLimit) return sizeLimit;
    throw new WriteFailure(
      'too-large',
      `it would be more than ${MAX_GROWTH} times the size of its JSON, as each item of a list repeats its name. Use shorter names or keys, or write fewer items.`,
      8,
    );
  };
}

function jsonSize(value: unknown): number {
  try {
    return Buffer.byteLength(JSON.stringify(value));
  } catch {
    // The value is too deep or is not JSON, so it gets only the minimum.
    return 0;
  }
}
