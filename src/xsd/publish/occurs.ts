import { isRepeated } from '../../codec/leaves.js';
import type { Leaf } from '../../shape/layout.js';
import type { ElementNode, Field } from '../../shape/nodes.js';
import type { Occurs } from '../components/particles.js';
import type { Attributes } from '../xml-builder.js';

export const ONCE: Occurs = { min: 1, max: 1 };
export const ANY_NUMBER: Occurs = { min: 0, max: Infinity };

/** One XSD serves requests and replies, so a property of only one of them is optional. */
function isAlwaysThere({ required, choice, facts, node }: Field): boolean {
  const vanishesIfNull = facts.nullable && (node.kind === 'list' || node.kind === 'object');
  return required && choice === undefined && !facts.readOnly && !facts.writeOnly && !vanishesIfNull;
}

export function isRequired({ path }: Leaf): boolean {
  return path.every((step) => step.kind !== 'field' || isAlwaysThere(step.field));
}

export function mayRepeat(leaf: Leaf<ElementNode>): boolean {
  return leaf.node.content.kind === 'any' || isRepeated(leaf);
}

export function occursOf(field: Field): Occurs {
  const { node } = field;
  const mayBeList = node.kind === 'element' && node.content.kind === 'any' && !node.content.object;
  return mayBeList ? ANY_NUMBER : { min: isAlwaysThere(field) ? 1 : 0, max: 1 };
}

export function occursAttributes({ min, max }: Occurs): Attributes {
  return {
    minOccurs: min === 1 ? undefined : min,
    maxOccurs: max === 1 ? undefined : max > 1e6 ? 'unbounded' : max,
  };
}
