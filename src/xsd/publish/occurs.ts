import { isRepeated } from '../../codec/leaves.js';
import type { Leaf } from '../../shape/layout.js';
import type { ElementNode } from '../../shape/nodes.js';
import type { Occurs } from '../../shape/occurs.js';
import type { Attributes } from '../xml-builder.js';

export function mayRepeat(leaf: Leaf<ElementNode>): boolean {
  return leaf.node.content.kind === 'any' || isRepeated(leaf);
}

export function occursAttributes({ min, max }: Occurs): Attributes {
  return {
    minOccurs: min === 1 ? undefined : min,
    maxOccurs: max === 1 ? undefined : max > 1e6 ? 'unbounded' : max,
  };
}
