import { BadRequestException } from '@nestjs/common';

export type PoisoningAction = 'error' | 'remove' | 'ignore';

/**
 * Refuses or removes the keys that the platform's JSON parser would. Gives how many values it looked at.
 *
 * @param checkedLengths for a body that is still growing: how long each list was at the last check
 */
export type CheckKeys = (body: unknown, checkedLengths?: WeakMap<unknown[], number>) => number;

/** Does to a body what Fastify's `onProtoPoisoning` and `onConstructorPoisoning` do to JSON. */
export function checkPoisoning(
  body: unknown,
  onProto: PoisoningAction,
  onConstructor: PoisoningAction,
  checkedLengths?: WeakMap<unknown[], number>,
): number {
  const applyAction = (holder: object, key: string, action: PoisoningAction): void => {
    if (action === 'remove') Reflect.deleteProperty(holder, key);
    if (action === 'error')
      throw new BadRequestException(`The body has the forbidden property "${key}"`);
  };
  const pending = [body];
  let count = 0;
  while (pending.length > 0) {
    const holder = pending.pop() as Record<string, unknown> | unknown[] | null;
    if (Array.isArray(holder)) {
      // The item that was last may have grown since.
      const start = (checkedLengths?.get(holder) || 1) - 1;
      for (let at = start; at < holder.length; at++, count++)
        if (typeof holder[at] === 'object') pending.push(holder[at]);
      checkedLengths?.set(holder, holder.length);
    } else if (typeof holder === 'object') {
      for (const key in holder) {
        const value = holder[key];
        count += key === 'constructor' && Array.isArray(value) ? value.length : 1;
        if (key === '__proto__') applyAction(holder, key, onProto);
        if (typeof value !== 'object') continue;
        // xml2js puts each child in a list.
        if (key === 'constructor' && [value].flat().some(hasPrototype))
          applyAction(holder, key, onConstructor);
        pending.push(value);
      }
    }
  }
  return count;
}

function hasPrototype(value: object | null): boolean {
  return value !== null && Object.hasOwn(value, 'prototype');
}
