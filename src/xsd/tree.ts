import { NO_LIMITS, Scanner } from '../codec/scan/scanner.js';
import { XML_NAMESPACE } from '../shape/names.js';

/** The namespaces that are in force on an element, by prefix. The default one has the empty prefix. */
export type NamespaceScope = ReadonlyMap<string, string>;

export interface TreeAttribute {
  readonly name: string;
  readonly local: string;
  readonly namespace: string;
  readonly value: string;
}

export interface TreeTag {
  readonly name: string;
  readonly local: string;
  readonly namespace: string;
  /** Without the namespace declarations. */
  readonly attributes: readonly TreeAttribute[];
  readonly scope: NamespaceScope;
  /** The offsets, in bytes, of its `<` and just past its `>`. */
  readonly start: number;
  readonly end: number;
}

export interface Tree {
  readonly tag: TreeTag;
  readonly children: (Tree | string)[];
  /** The offset, in bytes, just past its end tag. */
  end: number;
}

/** Parses one of the developer's own files. It applies no limits, so it is not for requests. */
export function parseTree(bytes: Buffer): Tree {
  const scanner = new Scanner(bytes, NO_LIMITS);
  const root = treeAt(scanner, new Map([['xml', XML_NAMESPACE]]));
  for (const open = [root]; open.length > 0;) {
    const { tag, children } = open[open.length - 1];
    const isChild = scanner.next();
    if (scanner.textEnd > scanner.textStart) children.push(scanner.text());
    if (isChild) children.push(open[open.push(treeAt(scanner, tag.scope)) - 1]);
    else (open.pop() as Tree).end = scanner.at;
  }
  scanner.finish();
  return root;
}

function treeAt(scanner: Scanner, outer: NamespaceScope): Tree {
  const { name, namespace, tagStart: start, at: end } = scanner;
  const declared = scanner.namespaces
    .declaredAt(scanner.depth)
    .map(({ prefix, uri }) => [prefix, uri] as const);
  const scope = declared.length > 0 ? new Map([...outer, ...declared]) : outer;
  const attributes = scanner.attributes
    .slice(0, scanner.attributeCount)
    .map(({ name, namespace, value }) => ({
      name: name.qualified,
      local: name.local,
      namespace,
      value,
    }));
  return {
    tag: { name: name.qualified, local: name.local, namespace, attributes, scope, start, end },
    children: [],
    end,
  };
}

export function childElements(tree: Tree): Tree[] {
  return tree.children.filter((child) => typeof child !== 'string');
}

export function textOf(tree: Tree): string {
  return tree.children.map((child) => (typeof child === 'string' ? child : textOf(child))).join('');
}
