import { setupError } from '../common/setup-error.js';
import { expandedName } from './names.js';
import {
  elementsOf,
  type AttributeNode,
  type ElementNode,
  type Field,
  type ListNode,
  type MarkupNode,
  type Node,
  type ObjectNode,
  type TextNode,
} from './nodes.js';

/** One step from an element's value towards a node inside it. Leaves share the steps they have in common. */
export type PathStep =
  | { readonly kind: 'field'; readonly field: Field }
  | { readonly kind: 'list'; readonly list: ListNode }
  | { readonly kind: 'position'; readonly index: number }
  | { readonly kind: 'member' };

/** A node that appears directly in an element, and where in the element's value it belongs. */
export interface Leaf<N extends Node = Node> {
  readonly node: N;
  readonly path: readonly PathStep[];
  /** Rises in the order that nodes are written. */
  readonly order: number;
  readonly where: string;
  /** For the entries of a keyed map: the attribute that holds the key. */
  readonly keyed?: string;
}

/** All that can appear directly in one element, with lists, unions and flattening unfolded. */
export interface Layout {
  readonly attributes: Leaf<AttributeNode>[];
  readonly elements: Leaf<ElementNode>[];
  readonly texts: Leaf<TextNode>[];
  readonly markup: Leaf<MarkupNode>[];
  /** Maps whose keys are element names. */
  readonly maps: Leaf<ObjectNode>[];
  /** Keys that cannot be names are written as `<entryName keyAttribute="...">`. */
  entryName: string;
  keyAttribute: string;
}

const layouts = new WeakMap<Node, Layout>();

/** @throws if two properties would claim the same XML. */
export function layoutOf(content: Node): Layout {
  let layout = layouts.get(content);
  if (!layout) {
    layout = unfold(content);
    layouts.set(content, layout);
    checkClaims(layout);
    const names = new Set(
      layout.elements.map(({ node }) => node.key === undefined && node.name.local),
    );
    while (names.has(layout.entryName)) layout.entryName = `_${layout.entryName}`;
    const values = layout.maps.flatMap(({ node }) =>
      node.entries ? elementsOf(node.entries.node) : [],
    );
    while (values.some((value) => hasAttribute(value, layout?.keyAttribute))) {
      layout.keyAttribute = `_${layout.keyAttribute}`;
    }
  }
  return layout;
}

function hasAttribute(element: ElementNode, name: string | undefined): boolean {
  return layoutOf(element.content).attributes.some(({ node }) => node.name.qualified === name);
}

function unfold(content: Node): Layout {
  const layout: Layout = {
    attributes: [],
    elements: [],
    texts: [],
    markup: [],
    maps: [],
    entryName: 'entry',
    keyAttribute: 'key',
  };
  let order = 0;
  const visit = (
    node: Node,
    path: PathStep[],
    where: string,
    around: Node[],
    keyed?: string,
  ): void => {
    if (around.includes(node))
      throw setupError(
        where,
        'a class cannot be flattened into itself. Remove "flatten" from this property.',
      );
    const descend = (child: Node, steps: PathStep[], at = where, key = keyed): void =>
      visit(child, [...path, ...steps], at, [...around, node], key);
    const leaf = { path, order: order++, where, keyed };
    switch (node.kind) {
      case 'attribute':
        if (path.some((step) => step.kind !== 'field')) {
          throw setupError(
            where,
            'an attribute cannot be repeated, or be one side of a union. Make it an element, or do not flatten the list or union that holds it.',
          );
        }
        return void layout.attributes.push({ ...leaf, node });
      case 'element':
        return void layout.elements.push({ ...leaf, node });
      case 'text':
        return void layout.texts.push({ ...leaf, node });
      case 'markup':
        return void layout.markup.push({ ...leaf, node });
      case 'union':
        return node.members.forEach((member) => descend(member.node, [{ kind: 'member' }]));
      case 'list': {
        const step: PathStep = { kind: 'list', list: node };
        node.positions.forEach((child, index) =>
          descend(child, [step, { kind: 'position', index }]),
        );
        if (node.maxItems <= node.positions.length && node.positions.length > 0) return;
        return descend(
          node.item,
          node.positions.length ? [step, { kind: 'position', index: Infinity }] : [step],
        );
      }
      case 'object':
        if (node.anyAttributes !== undefined && path.length > 0)
          throw setupError(
            where,
            'a class with x-anyAttribute cannot be flattened, because it needs an element of its own for those attributes. Remove "flatten" from this property.',
          );
        for (const field of node.fields)
          descend(field.node, [{ kind: 'field', field }], field.where);
        if (node.entries?.keyed) descend(node.entries.node, [], where, node.entries.keyed);
        else if (node.entries) layout.maps.push({ ...leaf, node });
    }
  };
  visit(
    content,
    [],
    content.kind === 'object' ? (content.typeName ?? 'the schema') : 'the schema',
    [],
  );
  return layout;
}

/** How many steps two leaves have in common. */
export function sharedSteps(a: Leaf, b: Leaf): number {
  let count = 0;
  while (count < a.path.length && a.path[count] === b.path[count]) count++;
  return count;
}

function checkClaims(layout: Layout): void {
  const claims = new Map<string, Leaf>();
  const claim = (id: string, leaf: Leaf, what: string, cure: string): void => {
    const rival = claims.get(id);
    claims.set(id, leaf);
    if (!rival) return;
    const fork = sharedSteps(rival, leaf);
    if (rival.path[fork]?.kind === 'field' || leaf.path[fork]?.kind === 'field') {
      throw setupError(leaf.where, `${rival.where} is already ${what}. ${cure}`);
    }
  };
  for (const leaf of layout.attributes) {
    claim(
      `@${expandedName(leaf.node.name)}`,
      leaf,
      `the attribute "${leaf.node.name.qualified}"`,
      "Give one of them another name, as in @XmlAttribute('name').",
    );
  }
  for (const leaf of layout.elements) {
    const { name, key } = leaf.node;
    const id = `${expandedName(name)} ${key}`;
    const rival = claims.get(id);
    claim(id, leaf, `the element <${name.qualified}>`, rival ? elementCure(leaf, rival) : '');
    if (key !== undefined && hasAttribute(leaf.node, 'key')) {
      throw setupError(
        leaf.where,
        'its name is not a valid XML name, and <entry key="..."> cannot stand in for it, as its class has an attribute "key" already. Give it a name with @XmlElement.',
      );
    }
    if (leaf.keyed && hasAttribute(leaf.node, leaf.keyed)) {
      throw setupError(
        leaf.where,
        `the map's key and its values both use the attribute "${leaf.keyed}". Choose another for the key, with @XmlList({ key }).`,
      );
    }
  }
  for (const leaf of layout.texts)
    claim(
      'text',
      leaf,
      "the element's text",
      'An element has only one text, so make one of them an element or an attribute.',
    );
  for (const leaf of layout.markup)
    claim(
      'markup',
      leaf,
      "the element's raw XML",
      'Only one property can hold the undeclared XML of an element, so remove one or give it an element of its own.',
    );
  for (const leaf of layout.maps)
    claim(
      'map',
      leaf,
      'a map whose keys are element names',
      'Their entries could not be told apart, so give one of the maps an element of its own.',
    );
}

/** What to do about two properties that are elements of one name. */
function elementCure(...leaves: Leaf[]): string {
  const isRepeated = (leaf: Leaf): boolean =>
    leaf.keyed !== undefined ||
    leaf.path.findLast((step) => step.kind === 'list' || step.kind === 'field')?.kind === 'list';
  const isWrapper = (leaf: Leaf): boolean =>
    leaf.node.kind === 'element' && leaf.node.content.kind === 'list';
  if (leaves.some(isRepeated))
    return 'Put each list in an element of its own with @XmlList({ wrapper }), or give its items another name with @XmlList({ item }).';
  return leaves.some(isWrapper)
    ? 'Give the element around the list another name, with @XmlList({ wrapper }).'
    : "Give one of them another name, as in @XmlElement('name').";
}

/**
 * The names, in lower case, that a sender could have meant for a declared node: its own, its
 * property's, and those of a wrapped list's items.
 */
export function aliasesOf(leaf: Leaf<ElementNode | AttributeNode>): string[] {
  const { node, path } = leaf;
  const keys = path.flatMap((step) => (step.kind === 'field' ? [step.field.key] : []));
  const items =
    node.kind === 'element' && node.content.kind === 'list' ? elementsOf(node.content.item) : [];
  const names = [node.name.local, ...keys.slice(-1), ...items.map((item) => item.name.local)];
  return names.map((name) => name.toLowerCase());
}

/** Whether text and open content are the two sides of a choice, and so two ways to give the same content. */
export function isTextOrOpen({ elements, texts, markup }: Layout): boolean {
  const choiceOf = (leaf: Leaf | undefined): string | undefined =>
    leaf?.path.length === 1 && leaf.path[0].kind === 'field'
      ? leaf.path[0].field.choice
      : undefined;
  const choice = choiceOf(texts[0]);
  return choice !== undefined && elements.length === 0 && choiceOf(markup[0]) === choice;
}
