/** An object that is not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A copy without the properties that are `undefined`. */
export function definedOnly<T extends object>(object: T): T {
  const defined = { ...object };
  for (const key in defined) if (defined[key] === undefined) delete defined[key];
  return defined;
}
