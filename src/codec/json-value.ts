/** The Swagger page runs this file too, in browsers that may lack it. */
const { isRawJSON } = JSON as { isRawJSON?: (value: unknown) => boolean };

/** What `JSON.stringify` would see of a value: `undefined` where it would see nothing. */
export function jsonValue(value: unknown, key: string | number): unknown {
  if (typeof value === 'object') {
    if (value === null) return null;
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === 'function') value = toJSON.call(value, String(key));
    if (typeof value === 'object') {
      const isBoxed =
        value !== null &&
        !Array.isArray(value) &&
        value.constructor !== Object &&
        (value instanceof String || value instanceof Number || value instanceof Boolean);
      if (!isBoxed)
        return isRawJSON?.(value) ? rawValue((value as { rawJSON: string }).rawJSON) : value;
      value = (value as object).valueOf();
    }
  }
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  return typeof value === 'function' || typeof value === 'symbol' ? undefined : value;
}

/**
 * An app uses `JSON.rawJSON` for digits that a double would change, so those become a bigint or a
 * string.
 */
function rawValue(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (typeof value !== 'number' || String(value) === text) return value;
  return /^-?[1-9]\d*$/.test(text) ? BigInt(text) : text;
}
