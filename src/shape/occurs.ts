// How often a node occurs, for the XSD and the Swagger page alike.
import type { Leaf } from './layout.js';
import type { Field, ListNode, Node } from './nodes.js';

export type Direction = 'request' | 'response';

export interface Occurs {
  readonly min: number;
  readonly max: number;
}

export const ONCE: Occurs = { min: 1, max: 1 };
export const ANY_NUMBER: Occurs = { min: 0, max: Infinity };

/** Requests leave out what is `readOnly`, and replies what is `writeOnly`. */
export function isSentIn({ facts }: Field, direction: Direction): boolean {
  return !(direction === 'request' ? facts.readOnly : facts.writeOnly);
}

/** Without a direction, it must be there in both requests and replies. */
function isAlwaysThere(field: Field, direction?: Direction): boolean {
  const { required, choice, facts, node } = field;
  const isSent = direction ? isSentIn(field, direction) : !facts.readOnly && !facts.writeOnly;
  const vanishesIfNull = facts.nullable && (node.kind === 'list' || node.kind === 'object');
  return required && choice === undefined && isSent && !vanishesIfNull;
}

export function isRequired({ path }: Leaf, direction?: Direction): boolean {
  return path.every((step) => step.kind !== 'field' || isAlwaysThere(step.field, direction));
}

/** An element of no declared type is repeated if its value is a list. */
export function occursOf(field: Field, direction?: Direction): Occurs {
  const { node } = field;
  const mayBeList = node.kind === 'element' && node.content.kind === 'any' && !node.content.object;
  return mayBeList ? ANY_NUMBER : { min: isAlwaysThere(field, direction) ? 1 : 0, max: 1 };
}

/** The fixed items of a tuple, and then the item that repeats, each with how often it occurs. */
export function itemsOf(list: ListNode, occurs: Occurs): [Node, Occurs][] {
  const { positions, item, maxItems } = list;
  const min = occurs.min > 0 ? list.minItems : 0;
  const items = positions.map((position, at): [Node, Occurs] => [
    position,
    { min: at < min ? 1 : 0, max: 1 },
  ]);
  const more = { min: Math.max(min - positions.length, 0), max: maxItems - positions.length };
  return more.max > 0 ? [...items, [item, more]] : items;
}
