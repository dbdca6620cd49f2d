import { expandedName, XML_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import { childElements, type Attribute, type Tree } from '../../xsd/tree.js';

/** Elements of one name and one structure, which one class describes. */
export interface Kind {
  readonly elements: Tree[];
  /** The local name of the element in which it was first met. */
  readonly parent: string;
  readonly form: 'empty' | 'text' | 'elements' | 'mixed';
  /** The names of the children and attributes. */
  readonly parts: Set<string>;
}

export function isNilFlag({ local, namespace }: Attribute): boolean {
  return local === 'nil' && namespace === XSI_NAMESPACE;
}

/** Blanks between elements are layout, unless the document says otherwise. */
export function hasText({ tag, children }: Tree): boolean {
  const keepsBlanks = tag.attributes.some(
    ({ local, namespace, value }) =>
      local === 'space' && namespace === XML_NAMESPACE && value === 'preserve',
  );
  return children.some(
    (child) => typeof child === 'string' && (keepsBlanks || /[^ \t\r\n]/.test(child)),
  );
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

/** Sorts the elements of the samples into kinds. */
export class Kinds {
  /** By an element's name, and then by its parent's, which for a root is empty. */
  private readonly kinds = new Map<string, Map<string, Kind>>();

  constructor(roots: readonly Tree[]) {
    const all = roots.map((tree): [Tree, Tree?] => [tree]);
    for (const [tree] of all) for (const child of childElements(tree)) all.push([child, tree]);
    for (const [name, namesakes] of groupBy(all, ([{ tag }]) => expandedName(tag))) {
      const byParent = groupBy(namesakes, ([, parent]) => (parent ? expandedName(parent.tag) : ''));
      const found = [...byParent].map(([parent, pairs]): [string, Kind] => {
        const elements = pairs.map(([tree]) => tree);
        return [parent, kindOf(elements, pairs[0][1]?.tag.local ?? '')];
      });
      this.kinds.set(name, merged(found));
    }
  }

  /** The same for every parent of one name. */
  of(element: Tree, parent?: Tree): Kind {
    const byParent = this.kinds.get(expandedName(element.tag));
    return byParent?.get(parent ? expandedName(parent.tag) : '') as Kind;
  }
}

function kindOf(elements: Tree[], parent: string): Kind {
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

/** Namesakes in different parents become one kind where they are alike. */
function merged(found: [parent: string, kind: Kind][]): Map<string, Kind> {
  const distinct: Kind[] = [];
  const byParent = new Map<string, Kind>();
  // An empty element says least, so it joins a kind rather than founds one.
  found.sort(([, a], [, b]) => Number(a.form === 'empty') - Number(b.form === 'empty'));
  for (const [parent, kind] of found) {
    const alike = distinct.find((other) => isAlike(kind, other));
    byParent.set(parent, alike ?? kind);
    if (alike) {
      for (const element of kind.elements) alike.elements.push(element);
      for (const part of kind.parts) alike.parts.add(part);
    } else if (kind.parts.size > 0) distinct.push(kind);
  }
  return byParent;
}

/** At least half of the smaller one's parts are the other's too. Plain text needs no class to share. */
function isAlike(kind: Kind, other: Kind): boolean {
  if (kind.parts.size === 0) return kind.form === 'empty' && other.form === 'elements';
  if (kind.form !== other.form && kind.form !== 'empty') return false;
  const shared = [...kind.parts].filter((part) => other.parts.has(part));
  return shared.length * 2 >= Math.min(kind.parts.size, other.parts.size);
}
