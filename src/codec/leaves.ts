import type { Leaf, PathStep } from '../shape/layout.js';
import type { Field } from '../shape/nodes.js';

export function isRepeated(leaf: Leaf): boolean {
  return leaf.path.some((step) => step.kind === 'list');
}

/** A leaf's index in a tuple: `Infinity` after the fixed items, and -1 outside a tuple. */
export function positionOf(leaf: Leaf): number {
  return leaf.path.find((step) => step.kind === 'position')?.index ?? -1;
}

/** The property that holds a leaf's value. `undefined` for an item of a list. */
export function fieldOf(leaf: Leaf): Field | undefined {
  const last: PathStep | undefined = leaf.path.findLast((step) => step.kind !== 'member');
  return last?.kind === 'field' ? last.field : undefined;
}

/** A step that leads into another object or list. */
export type ValueStep = Extract<PathStep, { kind: 'field' | 'list' }>;

export function isValueStep(step: PathStep): step is ValueStep {
  return step.kind === 'field' || step.kind === 'list';
}
