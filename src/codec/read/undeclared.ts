import type { Leaf } from '../../shape/layout.js';
import { createName } from '../../shape/names.js';
import { elementsOf, untypedElement, type Name, type Node } from '../../shape/nodes.js';
import { clip } from '../errors.js';
import { peek } from './assemble.js';
import type { Frame, NearMiss, Target } from './frame.js';
import { isRepeated } from './plan.js';
import type { Attribute, StartTag } from './tokenizer.js';

const UNTYPED = [untypedElement(createName('item', ''))];

/** The leaf for undeclared keys, which go into the element's own object. */
const ITSELF: Leaf = { node: UNTYPED[0], path: [], order: -1, where: '' };

export function describeName(
  kind: 'element' | 'attribute',
  { local, namespace }: Pick<Name, 'local' | 'namespace'>,
  withNamespace: boolean,
): string {
  const name =
    kind === 'element' ? `the element <${clip(local)}>` : `the attribute "${clip(local)}"`;
  if (!withNamespace) return name;
  return `${name} in ${namespace ? `the namespace ${JSON.stringify(clip(namespace))}` : 'no namespace'}`;
}

/** Nodes of any other namespace are someone else's, and are skipped. */
export function isOwnNamespace({ element, tag }: Frame, namespace: string): boolean {
  return namespace === '' || namespace === tag.namespace || namespace === element.defaultNamespace;
}

/** Where an element that matches no declared one is kept: in a map, or as an undeclared key. */
export function targetForUndeclared(frame: Frame, tag: StartTag): Target {
  const { layout } = frame.plan;
  const named =
    tag.local === layout.entryName
      ? tag.attributes.find(({ name }) => name === layout.keyAttribute)
      : undefined;
  if (!named) noteNearMiss(frame, 'element', tag, tag);
  const map = layout.maps[0];
  const entries = map?.node.entries;
  return {
    leaf: map ?? ITSELF,
    candidates: entries ? elementsOf(entries.node) : UNTYPED,
    key: named?.value ?? tag.local,
    keyAttribute: named?.name,
    plan: undefined,
  };
}

export function noteNearMiss(
  frame: Frame,
  kind: 'element' | 'attribute',
  node: Attribute | StartTag,
  tag: StartTag,
): void {
  const alias = node.local.toLowerCase();
  const meant = frame.plan.aliases.get(alias);
  if (!meant || frame.misses?.has(alias)) return;
  const differs = meant.some(
    (leaf) => leaf.node.kind === kind && leaf.node.name.namespace !== node.namespace,
  );
  const step = `/${kind === 'attribute' ? '@' : ''}${clip(node.name)}`;
  (frame.misses ??= new Map()).set(alias, {
    meant,
    found: describeName(kind, node, differs),
    step,
    tag,
  });
}

/** The first undeclared node that stands where a declared one is missing, and what to say of it. */
export function findNearMiss(frame: Frame): (NearMiss & { problem: string }) | undefined {
  for (const miss of frame.misses?.values() ?? []) {
    // A list may have one item more, however many it has.
    const isElement = !miss.step.startsWith('/@');
    const absent = miss.meant.find(
      (leaf) => (isElement && isRepeated(leaf)) || peek(frame.value, leaf) === undefined,
    );
    if (!absent) continue;
    const { kind, name } = absent.node;
    const expected = describeName(kind, name, miss.found.includes(' in '));
    return { ...miss, problem: `Found ${miss.found} where ${expected} was expected` };
  }
  return undefined;
}

/** An undeclared node never fills a declared property. */
export function isDeclared(holder: Node, key: string): boolean {
  return holder.kind === 'object' && holder.fields.some((field) => field.key === key);
}

/** The node whose value holds the keys that arrive at `leaf`. */
export function holderOf(frame: Frame, leaf: Leaf): Node {
  const hop = leaf.path.at(-1);
  return hop?.kind === 'field' ? hop.field.node : frame.plan.content;
}
