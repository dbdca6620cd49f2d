import { defineOwn, getOwn, type PlainObject } from '../../codec/own-properties.js';

/**
 * With `booleans: 'presence'`, XML has no element for `false`, `null` and an absent value alike. This
 * gives a JSON body that went through XML whichever it sent, so that a partial update clears no flag.
 */
export function restoreFlags(
  read: unknown,
  sent: unknown,
  absentFlags: ReadonlyMap<unknown, readonly string[]>,
): void {
  if (typeof read !== 'object' || read === null || typeof sent !== 'object' || sent === null)
    return;
  // Going by what was sent keeps the work in step with the body, where two keys lead to one value.
  for (const key of Object.keys(sent))
    restoreFlags(getOwn(read, key), getOwn(sent, key), absentFlags);
  for (const key of absentFlags.get(read) ?? []) {
    const value = getOwn(sent, key);
    if (value === false || value === null) defineOwn(read as PlainObject, key, value);
  }
}
