import type { Hop, Leaf } from '../shape/layout.js';
import type { Field } from '../shape/nodes.js';

export function isRepeated(leaf: Leaf): boolean {
  return leaf.path.some((hop) => hop.kind === 'list');
}

export function positionOf(leaf: Leaf): number {
  return leaf.path.find((hop) => hop.kind === 'position')?.index ?? -1;
}

/** The field that a leaf is the value of; none for a list's item. */
export function fieldOf(leaf: Leaf): Field | undefined {
  const last: Hop | undefined = leaf.path.findLast((hop) => hop.kind !== 'member');
  return last?.kind === 'field' ? last.field : undefined;
}
