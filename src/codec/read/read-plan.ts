import { aliasesOf, isTextOrOpen, layoutOf, type Layout, type Leaf } from '../../shape/layout.js';
import { createName } from '../../shape/names.js';
import {
  elementsOf,
  isValueType,
  untypedElement,
  type AttributeNode,
  type ElementNode,
  type Field,
  type Node,
  type Scalar,
} from '../../shape/nodes.js';
import { holdsQNames } from '../../shape/qnames.js';
import { fieldOf, isRepeated, positionOf } from '../leaves.js';
import { sharedUri } from '../scan/namespaces.js';
import type { TagName } from '../scan/tag-name.js';
import { defaultsFillerOf, type FillDefaults } from './defaults.js';
import type { NameComparison } from './name-comparison.js';
import { scalarPlanOf, type ScalarPlan } from './scalar-bytes.js';

export type NamedLeaf = Leaf<ElementNode | AttributeNode>;

/** Stands in for the declaration of an element that has none. */
export const UNDECLARED_ELEMENT = untypedElement(createName('item', ''));

const plans = new Map<NameComparison, WeakMap<Node, ReadPlan>>();

export function readPlanOf(content: Node, comparison: NameComparison): ReadPlan {
  let known = plans.get(comparison);
  if (!known) plans.set(comparison, (known = new WeakMap()));
  let plan = known.get(content);
  if (!plan) known.set(content, (plan = new ReadPlan(content, comparison)));
  return plan;
}

/** How to read the content of an element, worked out once. */
export class ReadPlan {
  readonly kind: Node['kind'];
  readonly layout: Layout;
  /** The declared children and attributes, by `comparison.key()` of their local name. */
  readonly elements = new Map<string, NodeMapping[]>();
  readonly attributes = new Map<string, NodeMapping[]>();
  readonly firstElement: Predecessor = { next: undefined };
  readonly firstAttribute: Predecessor = { next: undefined };
  /**
   * For finding near misses: the declared nodes that a name in lower case may have been meant for.
   */
  readonly aliases = new Map<string, NamedLeaf[]>();
  readonly texts: readonly NodeMapping[];
  /** Unless the content is mixed, the text node that gets all the element's characters. */
  readonly text: NodeMapping | undefined;
  /** Set when the content is only that text. */
  readonly scalar: Scalar | undefined;
  readonly scalarPlan: ScalarPlan | undefined;
  readonly isCdata: boolean;
  /** Whether text and elements take turns in a list, where each run of text is one item. */
  readonly isMixed: boolean;
  /** Whether the whole content is kept as a string of XML. */
  readonly isOpenContent: boolean;
  /** Whether the content is either text or a string of XML. It is the latter if it has elements. */
  readonly isTextOrOpen: boolean;
  readonly hasQNameText: boolean;
  readonly whenEmpty: string | undefined;
  /** The key of the map that takes undeclared attributes. */
  readonly anyAttributes: string | undefined;
  /** Whether text inside it can become a value. */
  readonly takesText: boolean;
  /** Whether blanks between its children may be data. */
  readonly keepsBlanks: boolean;
  /** Where an undeclared child goes: into a map, or else under its own name in the object. */
  readonly undeclared: NodeMapping;
  /**
   * Whether an undeclared child is kept whatever its namespace. It is so in a map or in untyped
   * content, when namespaces are ignored.
   */
  readonly keepsAnyNamespace: boolean;
  readonly markup: NodeMapping | undefined;
  readonly fillDefaults: FillDefaults | undefined;
  readonly PlainObject = objectConstructor();

  constructor(
    readonly content: Node,
    readonly comparison: NameComparison,
  ) {
    const layout = (this.layout = layoutOf(content));
    const fields = content.kind === 'object' ? content.fields : [];
    const mappingOf = (leaf: Leaf, candidates: ElementNode[] = []): NodeMapping =>
      new NodeMapping(leaf, candidates, fields, comparison);
    // An `<entry key="...">` must be tried before a property that is itself called "entry".
    const isKeyed = ({ node }: Leaf<ElementNode>): number => Number(node.key !== undefined);
    for (const leaf of layout.elements.toSorted((a, b) => isKeyed(b) - isKeyed(a))) {
      const { name, key } = leaf.node;
      const twin = this.elements
        .get(comparison.key(name.local))
        ?.find(
          ({ namespace, position, candidates }) =>
            namespace === name.namespace &&
            position === positionOf(leaf) &&
            candidates[0].key === key,
        );
      if (twin) twin.candidates.push(leaf.node);
      else append(this.elements, comparison.key(name.local), mappingOf(leaf, [leaf.node]));
    }
    for (const leaf of layout.attributes)
      append(this.attributes, comparison.key(leaf.node.name.local), mappingOf(leaf));
    for (const leaf of [...layout.elements, ...layout.attributes]) {
      for (const alias of new Set(aliasesOf(leaf))) append(this.aliases, alias, leaf);
    }

    const {
      texts: [text],
      markup: [markup],
      maps: [map],
    } = layout;
    const entries = map?.node.entries ?? (content.kind === 'object' ? content.entries : undefined);
    this.kind = content.kind;
    this.isMixed = layout.texts.some(isRepeated);
    this.texts = layout.texts.map((leaf) => mappingOf(leaf));
    this.text = this.isMixed ? undefined : this.texts[0];
    this.scalar = content.kind === 'text' ? comparison.scalar(content.scalar) : undefined;
    this.scalarPlan = this.scalar && scalarPlanOf(this.scalar);
    this.isCdata = this.text !== undefined && text.node.cdata;
    this.isOpenContent =
      layout.markup.length === 1 &&
      !isRepeated(markup) &&
      layout.elements.length + layout.texts.length === 0;
    this.isTextOrOpen = isTextOrOpen(layout);
    this.hasQNameText = layout.texts.some(({ node }) => holdsQNames(node.scalar));
    this.whenEmpty = this.text && text.node.whenEmpty;
    this.anyAttributes = content.kind === 'object' ? content.anyAttributes : undefined;
    this.keepsBlanks = text !== undefined || content.kind === 'any';
    this.takesText = this.keepsBlanks || isValueType(content);
    this.undeclared = mappingOf(
      map ?? { node: UNDECLARED_ELEMENT, path: [], order: -1, where: '' },
      entries ? elementsOf(entries.node) : [UNDECLARED_ELEMENT],
    );
    this.keepsAnyNamespace =
      comparison.ignoresNamespace && (content.kind === 'any' || map !== undefined);
    this.markup = markup && mappingOf(markup);
    this.fillDefaults = defaultsFillerOf(content);
  }
}

/**
 * Remembers which node came next the last time. Documents repeat their order, so that one is tried
 * first.
 */
export interface Predecessor {
  next: NodeMapping | undefined;
}

/** One attribute, text or child element that a plan declares, and where its value goes. */
export class NodeMapping implements Predecessor {
  next: NodeMapping | undefined = undefined;
  /** The name that it was last sent with. It is set only if the name alone identifies the node. */
  sentName: TagName | undefined = undefined;
  /** The declared namespace. Where namespaces are ignored, the one that it was last sent with. */
  namespace: string;
  /** Its index in a tuple: `Infinity` after the fixed items, and -1 outside a tuple. */
  readonly position: number;
  readonly field: Field | undefined;
  /**
   * Where its value goes: in a property, in the element's own list, or in a property's list. These
   * have fast paths, and any `other` goes through `putValue`.
   */
  readonly placement: 'property' | 'item' | 'property-item' | 'other';
  readonly key: string;
  /** The order in which the properties are expected: attributes first, and then as declared. */
  readonly rank: number;
  /** Set for an attribute or a text. */
  readonly scalarPlan: ScalarPlan | undefined;
  /** For an element with one candidate. It is made on first use, because a Shape may contain itself. */
  plan: ReadPlan | undefined = undefined;

  /**
   * @param candidates the elements that it may be: several for a union's members of one name
   * @param fields of the content, if that is an object
   */
  constructor(
    readonly leaf: Leaf,
    readonly candidates: ElementNode[],
    fields: readonly Field[],
    comparison: NameComparison,
  ) {
    const { node, path } = leaf;
    const steps = path.filter((step) => step.kind !== 'member');
    const [first] = steps;
    const placement = PLACEMENTS.get(steps.map((step) => step.kind).join());
    this.namespace = 'name' in node ? sharedUri(node.name.namespace) : '';
    this.position = positionOf(leaf);
    this.field = fieldOf(leaf);
    this.key = first?.kind === 'field' ? first.field.key : '';
    // A numeric key, or one such as `__proto__`, needs `defineOwn` and not an assignment.
    this.placement =
      placement && !/^\d/.test(this.key) && !(this.key in Object.prototype) ? placement : 'other';
    const index = first?.kind === 'field' ? fields.indexOf(first.field) : -1;
    this.rank = node.kind === 'attribute' ? index - fields.length : index;
    this.scalarPlan = 'scalar' in node ? scalarPlanOf(comparison.scalar(node.scalar)) : undefined;
  }
}

const PLACEMENTS = new Map<string, NodeMapping['placement']>([
  ['field', 'property'],
  ['list', 'item'],
  ['field,list', 'property-item'],
]);

/**
 * A constructor of plain objects. V8 gives those room for ten properties, while `{}` starts with
 * four and has to grow.
 */
function objectConstructor(): new () => object {
  const make = function (): void {};
  make.prototype = Object.prototype;
  return make as unknown as new () => object;
}

function append<T>(map: Map<string, T[]>, key: string, value: T): void {
  if (map.get(key)?.push(value) === undefined) map.set(key, [value]);
}
