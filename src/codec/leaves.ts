import type { Hop, Leaf } from '../shape/layout.js';
import type { Field } from '../shape/nodes.js';

export function isRepeated(leaf: Leaf): boolean {
  return leaf.path.some((hop) => hop.kind === 'list');
}

/** A leaf's index in a tuple: `Infinity` after the fixed items, and -1 outside a tuple. */
export function positionOf(leaf: Leaf): number {
  return leaf.path.find((hop) => hop.kind === 'position')?.index ?? -1;
}

/** The property that holds a leaf's value. `undefined` for an item of a list. */
export function fieldOf(leaf: Leaf): Field | undefined {
  const last: Hop | undefined = leaf.path.findLast((hop) => hop.kind !== 'member');
  return last?.kind === 'field' ? last.field : undefined;
}
