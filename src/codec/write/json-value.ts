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
      if (!isBoxed) return value;
      value = (value as object).valueOf();
    }
  }
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  return typeof value === 'function' || typeof value === 'symbol' ? undefined : value;
}
