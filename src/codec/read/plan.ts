import { aliasesOf, layoutOf, type Hop, type Layout, type Leaf } from '../../shape/layout.js';
import type {
  AttributeNode,
  ElementNode,
  Field,
  Node,
  Scalar,
  TextNode,
} from '../../shape/nodes.js';

/** An element that may appear in another. Several candidates are a union's members of one name. */
export interface Binding {
  readonly leaf: Leaf<ElementNode>;
  readonly candidates: ElementNode[];
  readonly namespace: string;
  /** Its place in a tuple: `Infinity` after the fixed places, and -1 outside a tuple. */
  readonly position: number;
  plan: Plan | undefined;
}

/** How to read the content of an element, worked out once. */
export interface Plan {
  readonly content: Node;
  readonly layout: Layout;
  /** Set when the content is only text. */
  readonly scalar: Scalar | undefined;
  readonly elements: Map<string, Binding[]>;
  readonly attributes: Map<string, Leaf<AttributeNode>[]>;
  /** The declared nodes that a name, in lower case, may have been meant for. */
  readonly aliases: Map<string, Leaf<ElementNode | AttributeNode>[]>;
  /** The one text, which collects all the element's characters. */
  readonly text: Leaf<TextNode> | undefined;
  /** Text that is a list's items, each run between two elements being one. */
  readonly isMixed: boolean;
  /** The whole content is kept as XML. */
  readonly isOpen: boolean;
  /** Whether a value needs completing when its element closes. */
  readonly hasDefaults: boolean;
}

const plans = new WeakMap<Node, Plan>();

export function planOf(content: Node): Plan {
  let plan = plans.get(content);
  if (!plan) plans.set(content, (plan = createPlan(content)));
  return plan;
}

function createPlan(content: Node): Plan {
  const layout = layoutOf(content);
  const elements = new Map<string, Binding[]>();
  // An `<entry key="...">` must be tried before a property that is itself called "entry".
  const isKeyed = ({ node }: Leaf<ElementNode>): number => Number(node.key !== undefined);
  for (const leaf of layout.elements.toSorted((a, b) => isKeyed(b) - isKeyed(a))) {
    const { name, key } = leaf.node;
    const position = positionOf(leaf);
    const twin = elements
      .get(name.local)
      ?.find(
        (other) =>
          other.namespace === name.namespace &&
          other.position === position &&
          other.leaf.node.key === key,
      );
    if (twin) twin.candidates.push(leaf.node);
    else
      append(elements, name.local, {
        leaf,
        candidates: [leaf.node],
        namespace: name.namespace,
        position,
        plan: undefined,
      });
  }
  const attributes = new Map<string, Leaf<AttributeNode>[]>();
  for (const leaf of layout.attributes) append(attributes, leaf.node.name.local, leaf);
  const aliases = new Map<string, Leaf<ElementNode | AttributeNode>[]>();
  for (const leaf of [...layout.elements, ...layout.attributes]) {
    for (const alias of new Set(aliasesOf(leaf))) append(aliases, alias, leaf);
  }
  const isMixed = layout.texts.some(isRepeated);
  return {
    content,
    layout,
    scalar: content.kind === 'text' ? content.scalar : undefined,
    elements,
    attributes,
    aliases,
    text: isMixed ? undefined : layout.texts[0],
    isMixed,
    isOpen:
      layout.markup.length === 1 &&
      !isRepeated(layout.markup[0]) &&
      layout.elements.length + layout.texts.length === 0,
    hasDefaults:
      content.kind === 'list'
        ? content.item.kind === 'object' || content.positions.length > 0
        : content.kind === 'object' && content.fields.some(mayNeedDefault),
  };
}

function mayNeedDefault({ node, required, facts }: Field): boolean {
  return (
    node.kind === 'list' ||
    node.kind === 'object' ||
    (required && facts.nullable && node.kind === 'attribute')
  );
}

export function isRepeated(leaf: Leaf): boolean {
  return leaf.path.some((hop) => hop.kind === 'list');
}

export function positionOf(leaf: Leaf): number {
  return leaf.path.find((hop) => hop.kind === 'position')?.index ?? -1;
}

/** The field that a leaf is the value of; none for a list's item. */
export function fieldOf(leaf: Leaf): Field | undefined {
  const last: Hop | undefined = leaf.path.findLast((hop) => hop.kind !== 'member');
  return last?.kind === 'field' ? last.field : undefined;
}

function append<T>(map: Map<string, T[]>, key: string, value: T): void {
  map.set(key, [...(map.get(key) ?? []), value]);
}
