import { contentOf, isValueType, type Node, type ObjectNode } from '../../shape/nodes.js';

/** The ways from a value to the lists that its type declares, so that a search visits nothing else. */
export type ListGuide = { readonly kind: 'anywhere' } | GuideToList | GuideToObject;

interface GuideToList {
  readonly kind: 'list';
  /** Absent if its items can hold no list. */
  item?: ListGuide;
}

export interface GuideToObject {
  readonly kind: 'object';
  /** Only those that are a list or can hold one. */
  readonly fields: { readonly key: string; readonly guide: ListGuide }[];
}

/** For a value whose type does not say where its lists are: it is untyped, a union, a tuple or a map. */
export const ANYWHERE: ListGuide = { kind: 'anywhere' };

const guides = new WeakMap<Node, ListGuide | undefined>();

/** Nothing if the node's value can hold no list. */
export function listGuideOf(node: Node): ListGuide | undefined {
  if (!guides.has(node)) addGuide(node);
  return guides.get(node);
}

/** A guide is stored before it is filled in, because a Shape may contain itself. */
function addGuide(node: Node): void {
  const content = contentOf(node);
  if (!mayHoldList(node)) {
    guides.set(node, undefined);
  } else if ('scalar' in content) {
    guides.set(node, { kind: 'list', item: undefined });
  } else if (content.kind === 'list' && content.positions.length === 0) {
    const list: GuideToList = { kind: 'list', item: undefined };
    guides.set(node, list);
    list.item = listGuideOf(content.item);
  } else if (content.kind === 'object' && !content.entries && !isValueType(content)) {
    const object: GuideToObject = { kind: 'object', fields: [] };
    guides.set(node, object);
    object.fields.push(...fieldGuides(content));
  } else {
    guides.set(node, ANYWHERE);
  }
}

function fieldGuides({ fields }: ObjectNode): GuideToObject['fields'] {
  return fields.flatMap(({ key, alias, node }) => {
    const guide = listGuideOf(node);
    const keys = alias === undefined ? [key] : [key, alias];
    return guide ? keys.map((each) => ({ key: each, guide })) : [];
  });
}

/** The guide to each item, for a value that is a list. */
export function itemGuideOf(guide: ListGuide | undefined): ListGuide | undefined {
  if (guide?.kind === 'list') return guide.item;
  return guide?.kind === 'anywhere' ? guide : undefined;
}

export function mayHoldList(node: Node, seen = new Set<Node>()): boolean {
  const content = contentOf(node);
  if (seen.has(content)) return false;
  seen.add(content);
  const holdsList = (child: { node: Node }): boolean => mayHoldList(child.node, seen);

  if ('scalar' in content) return content.scalar.type === 'list';
  switch (content.kind) {
    case 'markup':
      return false;
    case 'union':
      return content.members.some(holdsList);
    case 'object':
      if (isValueType(content) || content.fields.some(holdsList)) return true;
      return content.entries !== undefined && holdsList(content.entries);
    default:
      // A list, or an untyped value.
      return true;
  }
}
