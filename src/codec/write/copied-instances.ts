import { contentOf, type Node } from '../../shape/nodes.js';
import { selectMember } from '../select-member.js';
import type { OnInstance } from './write-state.js';

/** Limits the search, so that a long list stays cheap and a value that contains itself ends. */
const MAX_OBJECTS = 100;

/**
 * Reports the class instances in `original` that are plain objects in `copy`, as they are after a
 * serializer. Objects that the two share are skipped, because the writer reports those itself.
 */
export function findCopiedInstances(
  root: Node,
  original: unknown,
  copy: unknown,
  onInstance: OnInstance,
): void {
  let left = MAX_OBJECTS;
  const visit = (at: Node, before: unknown, after: unknown): void => {
    if (before === after || !isObject(before) || !isObject(after) || left <= 0) return;
    const node = contentOf(at);
    if (node.kind === 'union') {
      const member = selectMember(node, after);
      return member && visit(member.node, before, after);
    }
    left--;
    const into = (child: Node, key: string | number): void => {
      // Reading the descriptor avoids running an app's getter a second time.
      if (isObject(after[key]))
        visit(child, Object.getOwnPropertyDescriptor(before, key)?.value, after[key]);
    };
    if (node.kind === 'list' && Array.isArray(after)) {
      for (let index = 0; index < Math.min(after.length, MAX_OBJECTS); index++)
        into(node.positions[index] ?? node.item, index);
    }
    if (node.kind !== 'object') return;
    const type: unknown = before.constructor;
    if (node.typeName !== undefined && after.constructor === Object && type !== Object)
      onInstance(type, node.typeName);
    for (const field of node.fields) into(field.node, field.key);
    if (!node.entries) return;
    for (const key of Object.keys(after).slice(0, MAX_OBJECTS))
      if (!node.fields.some((field) => field.key === key)) into(node.entries.node, key);
  };
  visit(root, original, copy);
}

function isObject(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}
