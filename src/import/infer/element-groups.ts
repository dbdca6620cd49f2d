import { expandedName, XML_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import { childElements, type TreeAttribute, type Tree } from '../../xsd/tree.js';

/** Elements of one name and one structure, which one class describes. */
export interface ElementGroup {
  readonly elements: Tree[];
  /** The local name of the element in which it was first met. */
  readonly parent: string;
  readonly form: 'empty' | 'text' | 'elements' | 'mixed';
  /** The names of the children and attributes. */
  readonly parts: Set<string>;
}

export function isNilFlag({ local, namespace }: TreeAttribute): boolean {
  return local === 'nil' && namespace === XSI_NAMESPACE;
}

/** Whitespace between elements is indentation, unless `xml:space` preserves it. */
export function hasText({ tag, children }: Tree): boolean {
  const keepsBlanks = tag.attributes.some(
    ({ local, namespace, value }) =>
      local === 'space' && namespace === XML_NAMESPACE && value === 'preserve',
  );
  return children.some(
    (child) => typeof child === 'string' && (keepsBlanks || /[^ \t\r\n]/.test(child)),
  );
}

/** Sorts the elements of the samples into groups. */
export class ElementGroups {
  /** By an element's name, and then by its parent's, which for a root is empty. */
  private readonly groups = new Map<string, Map<string, ElementGroup>>();

  constructor(roots: readonly Tree[]) {
    const all = roots.map((tree): [Tree, Tree?] => [tree]);
    for (const [tree] of all) for (const child of childElements(tree)) all.push([child, tree]);
    for (const [name, sameName] of Map.groupBy(all, ([{ tag }]) => expandedName(tag))) {
      const byParent = Map.groupBy(sameName, ([, parent]) =>
        parent ? expandedName(parent.tag) : '',
      );
      const found = [...byParent].map(([parent, pairs]): [string, ElementGroup] => {
        const elements = pairs.map(([tree]) => tree);
        return [parent, groupOf(elements, pairs[0][1]?.tag.local ?? '')];
      });
      this.groups.set(name, merged(found));
    }
  }

  /** The same for every parent of one name. */
  of(element: Tree, parent?: Tree): ElementGroup {
    const byParent = this.groups.get(expandedName(element.tag));
    return byParent?.get(parent ? expandedName(parent.tag) : '') as ElementGroup;
  }
}

function groupOf(elements: Tree[], parent: string): ElementGroup {
  const parts = new Set<string>();
  let hasChildren = false;
  for (const element of elements) {
    for (const each of element.tag.attributes)
      if (!isNilFlag(each)) parts.add(`@${expandedName(each)}`);
    for (const { tag } of childElements(element)) {
      parts.add(expandedName(tag));
      hasChildren = true;
    }
  }
  const isText = elements.some(hasText);
  const form = hasChildren ? (isText ? 'mixed' : 'elements') : isText ? 'text' : 'empty';
  return { elements, parent, form, parts };
}

/** Merges the groups of one name under different parents, where they are alike. */
function merged(found: [parent: string, group: ElementGroup][]): Map<string, ElementGroup> {
  const distinct: ElementGroup[] = [];
  const byParent = new Map<string, ElementGroup>();
  // Empty elements show least of the structure, so they come last and join an existing group.
  found.sort(([, a], [, b]) => Number(a.form === 'empty') - Number(b.form === 'empty'));
  for (const [parent, group] of found) {
    const alike = distinct.find((other) => isAlike(group, other));
    byParent.set(parent, alike ?? group);
    if (alike) {
      for (const element of group.elements) alike.elements.push(element);
      for (const part of group.parts) alike.parts.add(part);
    } else if (group.parts.size > 0) distinct.push(group);
  }
  return byParent;
}

/**
 * Whether they share at least half of the smaller one's children and attributes. Elements with
 * only text are never merged, as they need no class.
 */
function isAlike(group: ElementGroup, other: ElementGroup): boolean {
  if (group.parts.size === 0) return group.form === 'empty' && other.form === 'elements';
  if (group.form !== other.form && group.form !== 'empty') return false;
  const shared = group.parts.intersection(other.parts);
  return shared.size * 2 >= Math.min(group.parts.size, other.parts.size);
}
