// Keys may come from a client, so these never read or change an object's prototype.

export type PlainObject = Record<string, unknown>;

/** Once an object has had an index this high, V8 keeps its indices in a hash table for good. */
const FAR_INDEX = 2 ** 30 - 1;

/**
 * Sets an own property as `JSON.parse` does. `__proto__` is an ordinary key, and a numeric key
 * takes no more memory than any other.
 */
export function defineOwn(object: PlainObject, key: string, value: unknown): void {
  const first = key.charCodeAt(0);
  // V8 would otherwise make room for every index below the key: 12 kB for "1023".
  if (first >= 0x30 && first <= 0x39 && !Object.hasOwn(object, FAR_INDEX)) {
    object[FAR_INDEX] = undefined;
    Reflect.deleteProperty(object, FAR_INDEX);
  }
  if (key !== '__proto__') object[key] = value;
  else
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

export function getOwn(object: unknown, key: string): unknown {
  return typeof object === 'object' && object !== null && Object.hasOwn(object, key)
    ? (object as PlainObject)[key]
    : undefined;
}

/** Sets a property. If the key has a value already, the property becomes a list of them all. */
export function addOrAppend(object: PlainObject, key: string, value: unknown): void {
  const held = getOwn(object, key);
  if (Array.isArray(held)) held.push(value);
  else defineOwn(object, key, held === undefined ? value : [held, value]);
}
