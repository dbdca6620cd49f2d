import { BadRequestException } from '@nestjs/common';

export type PoisoningAction = 'error' | 'remove' | 'ignore';

/** Does to a body what Fastify's `onProtoPoisoning` and `onConstructorPoisoning` do to JSON. */
export function checkPoisoning(
  body: unknown,
  onProto: PoisoningAction,
  onConstructor: PoisoningAction,
): void {
  const applyAction = (holder: object, key: string, action: PoisoningAction): void => {
    if (action === 'remove') Reflect.deleteProperty(holder, key);
    if (action === 'error')
      throw new BadRequestException(`The body has the forbidden property "${key}"`);
  };
  const pending = [body];
  while (pending.length > 0) {
    const holder = pending.pop() as Record<string, unknown> | unknown[] | null;
    if (Array.isArray(holder)) {
      for (const item of holder) if (typeof item === 'object') pending.push(item);
    } else if (typeof holder === 'object') {
      for (const key in holder) {
        const value = holder[key];
        if (key === '__proto__') applyAction(holder, key, onProto);
        if (typeof value !== 'object') continue;
        // xml2js puts each child in a list.
        if (key === 'constructor' && [value].flat().some(hasPrototype))
          applyAction(holder, key, onConstructor);
        pending.push(value);
      }
    }
  }
}

function hasPrototype(value: object | null): boolean {
  return value !== null && Object.hasOwn(value, 'prototype');
}
