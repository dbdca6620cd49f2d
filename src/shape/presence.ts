// `booleans: 'presence'`: a boolean that is true if its element is there.
import { setupError } from '../common/setup-error.js';
import { contentOf, type Field, type Node, type Scalar } from './nodes.js';
import { leavesOf } from './spelling.js';

export function isPresenceFlag(node: Node): boolean {
  return (
    node.kind === 'element' &&
    node.content.kind === 'text' &&
    node.content.scalar.booleans === 'presence'
  );
}

/** False for a flag whose `enum` has only `true`. That one is absent or required like any other value. */
export function isFalseIfAbsent(node: Node): boolean {
  const content = contentOf(node);
  return (
    isPresenceFlag(node) && 'scalar' in content && (content.scalar.enum?.includes(false) ?? true)
  );
}

export function hasPresence(scalar: Scalar | undefined): boolean {
  return scalar !== undefined && leavesOf(scalar).some(({ booleans }) => booleans === 'presence');
}

/** Only a property's own element can be left out without changing anything else. */
export function misplacedPresence(where: string): Error {
  return setupError(
    where,
    "booleans: 'presence' is for a boolean property that is a plain child element. For an attribute, a text, a list or a union, give two words, as in ['Y', 'N'].",
  );
}

/** The element is never nil and has no default, as a partner would take it for true. */
export function asPresenceFlag(node: Node, where: string): Node {
  if (node.kind !== 'element' || node.content.kind !== 'text' || !isPresenceFlag(node))
    throw misplacedPresence(where);
  if (node.content.cdata || node.whenEmpty !== undefined) throw misplacedPresence(where);
  for (const each of [node, node.content])
    Object.assign(each, { facts: { ...each.facts, nullable: false, default: undefined } });
  return node;
}

/** A field that `@Expose({ name })` gave two keys is two fields, of which only one is sent. */
export function keysOfFlag(field: Field, fields: readonly Field[]): string[] {
  return fields.filter(({ where }) => where === field.where).map(({ key }) => key);
}
