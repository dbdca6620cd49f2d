import { contentOf, isValueType, type Node } from '../../shape/nodes.js';

/** The ways from a value to the lists that its type declares, so that a search visits nothing else. */
export type ListGuide =
  | { readonly kind: 'anywhere' }
  | { readonly kind: 'list'; item: ListGuide | undefined }
  | {
      readonly kind: 'object';
      readonly fields: { readonly key: string; readonly guide: ListGuide }[];
    };

/** For a value whose type does not say where its lists are. */
export const ANYWHERE: ListGuide = { kind: 'anywhere' };

const LIST_OF_SCALARS: ListGuide = { kind: 'list', item: undefined };
const guides = new WeakMap<Node, ListGuide | undefined>();

/** Nothing if the node's value can hold no list. */
export function listGuideOf(node: Node): ListGuide | undefined {
  if (guides.has(node)) return guides.get(node);
  // A guide is kept before it is filled in, because a Shape may contain itself.
  const keep = <T extends ListGuide | undefined>(guide: T): T => (guides.set(node, guide), guide);
  if (!mayHoldList(node)) return keep(undefined);

  const content = contentOf(node);
  if ('scalar' in content) return keep(LIST_OF_SCALARS);
  if (content.kind === 'list' && content.positions.length === 0) {
    const list = keep<ListGuide & { kind: 'list' }>({ kind: 'list', item: undefined });
    list.item = listGuideOf(content.item);
    return list;
  }
  if (content.kind !== 'object' || content.entries || isValueType(content)) return keep(ANYWHERE);
  const object = keep<ListGuide & { kind: 'object' }>({ kind: 'object', fields: [] });
  for (const { key, alias, node: child } of content.fields) {
    const guide = listGuideOf(child);
    if (guide) object.fields.push({ key, guide });
    if (guide && alias !== undefined) object.fields.push({ key: alias, guide });
  }
  return object;
}

export function mayHoldList(node: Node, seen = new Set<Node>()): boolean {
  const content = contentOf(node);
  if (seen.size === seen.add(content).size) return false;
  if ('scalar' in content) return content.scalar.type === 'list';
  if (content.kind === 'union') return content.members.some((each) => mayHoldList(each.node, seen));
  if (content.kind !== 'object') return content.kind !== 'markup';
  const children = content.entries ? [...content.fields, content.entries] : content.fields;
  return isValueType(content) || children.some((each) => mayHoldList(each.node, seen));
}
