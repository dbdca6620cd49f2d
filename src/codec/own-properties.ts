// Keys may come from a client, so these never read or change an object's prototype.

export type PlainObject = Record<string, unknown>;

/** Once an object has had an index this high, V8 keeps its indices in a hash table for good. */
const FAR_INDEX = 2 ** 30 - 1;

/** Sets an own property as `JSON.parse` does: even `__proto__`, and an index at the cost of a name. */
export function defineOwn(bag: PlainObject, key: string, value: unknown): void {
  const first = key.charCodeAt(0);
  // V8 would otherwise make room for every index below the key: 12 kB for "1023".
  if (first >= 0x30 && first <= 0x39 && !Object.hasOwn(bag, FAR_INDEX)) {
    bag[FAR_INDEX] = undefined;
    Reflect.deleteProperty(bag, FAR_INDEX);
  }
  if (key !== '__proto__') bag[key] = value;
  else
    Object.defineProperty(bag, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

export function getOwn(bag: unknown, key: string): unknown {
  return typeof bag === 'object' && bag !== null && Object.hasOwn(bag, key)
    ? (bag as PlainObject)[key]
    : undefined;
}

/** Adds an undeclared value. A key that comes again becomes a list. */
export function addOrAppend(bag: PlainObject, key: string, value: unknown): void {
  const held = getOwn(bag, key);
  if (Array.isArray(held)) held.push(value);
  else defineOwn(bag, key, held === undefined ? value : [held, value]);
}
