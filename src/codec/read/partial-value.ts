import { sharedSteps, type Leaf, type PathStep } from '../../shape/layout.js';
import type { ListNode } from '../../shape/nodes.js';
import { isValueStep, type ValueStep } from '../leaves.js';
import { defineOwn, getOwn, type PlainObject } from '../own-properties.js';

/** The value of an element that is still being read. */
export interface PartialValue {
  value: unknown;
  /** The leaf that got a value last. It decides when a repeating group starts its next item. */
  previous: Leaf | undefined;
  /** Properties set to `undefined` for an empty element, so that a second one is noticed. */
  emptyKeys: [PlainObject, string][] | undefined;
}

/** Stores a value at its leaf's path. Returns false if that takes one value, and has it already. */
export function putValue(partial: PartialValue, leaf: Leaf, value: unknown): boolean {
  const { path } = leaf;
  const last = path.length === 1 && isValueStep(path[0]) ? path[0] : lastStep(path);
  if (last === undefined) {
    if (partial.previous) return false;
    partial.previous = leaf;
    partial.value = value;
    return true;
  }
  const holder = path.length === 1 ? partial.value : containerOf(partial, leaf, last);
  partial.previous = leaf;
  if (last.kind === 'list') {
    const position = path.length === 1 ? undefined : path[path.indexOf(last) + 1];
    if (position?.kind === 'position') pad(holder as unknown[], last.list, position.index);
    (holder as unknown[]).push(value);
    return true;
  }
  const { key } = last.field;
  if (Object.hasOwn(holder as PlainObject, key)) return false;
  defineOwn(holder as PlainObject, key, value);
  if (value === undefined) (partial.emptyKeys ??= []).push([holder as PlainObject, key]);
  return true;
}

/** The object and key at which `putValue` found a value already. */
export function propertyOf(partial: PartialValue, leaf: Leaf): [PlainObject, string] {
  const last = lastStep(leaf.path) as Extract<PathStep, { kind: 'field' }>;
  return [containerOf(partial, leaf, last) as PlainObject, last.field.key];
}

function lastStep(path: readonly PathStep[]): ValueStep | undefined {
  return path.findLast(isValueStep);
}

/**
 * Follows a leaf's path up to the step `until`, or else to its end, and returns the object or list
 * there. It creates those that are missing on the way.
 */
export function containerOf(partial: PartialValue, leaf: Leaf, until?: ValueStep): unknown {
  const { path } = leaf;
  let holder = partial.value;
  for (let at = 0; at < path.length && path[at] !== until; at++) {
    const step = path[at];
    if (step.kind === 'field') {
      const { key, node } = step.field;
      if (getOwn(holder, key) === undefined)
        defineOwn(holder as PlainObject, key, node.kind === 'list' ? [] : {});
      holder = (holder as PlainObject)[key];
    } else if (step.kind === 'list') {
      const items = holder as unknown[];
      if (items.length === 0 || !continuesItem(partial.previous, leaf, at)) items.push({});
      holder = items[items.length - 1];
    }
  }
  return holder;
}

/**
 * Whether a leaf belongs to the current item of a list of flattened objects, which have no tags of
 * their own. A new item of the innermost list starts when a property comes out of order, or is
 * another alternative of a choice.
 */
function continuesItem(previous: Leaf | undefined, leaf: Leaf, listAt: number): boolean {
  const shared = previous ? sharedSteps(previous, leaf) : 0;
  if (!previous || shared <= listAt) return false;
  const [before, now] = [previous.path[shared], leaf.path[shared]];
  const isOtherSide =
    before?.kind === 'field' && now?.kind === 'field'
      ? before.field.choice !== undefined && before.field.choice === now.field.choice
      : before !== undefined && now !== undefined;
  if (leaf.order > previous.order && !isOtherSide) return true;
  return leaf.path.slice(listAt + 1, shared).some((step) => step.kind === 'list');
}

/** Fills in the items of a tuple before `index`, for which the XML has nothing. */
function pad(items: unknown[], list: ListNode, index: number): void {
  while (items.length < Math.min(index, list.positions.length)) {
    items.push(list.positions[items.length].kind === 'text' ? '' : null);
  }
}

/**
 * What has been read for a leaf so far: its value, or the list that it is in. It creates nothing.
 */
export function valueSoFar(value: unknown, leaf: Leaf): unknown {
  for (const step of leaf.path) {
    if (step.kind === 'list') break;
    if (step.kind === 'field') value = getOwn(value, step.field.key);
  }
  return value;
}
