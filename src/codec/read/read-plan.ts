import { aliasesOf, isTextOrOpen, layoutOf, type Layout, type Leaf } from '../../shape/layout.js';
import { createName } from '../../shape/names.js';
import {
  elementsOf,
  isValueType,
  untypedElement,
  type AttributeNode,
  type ElementNode,
  type Node,
  type Scalar,
} from '../../shape/nodes.js';
import { holdsQNames } from '../../shape/qnames.js';
import { completerOf, type Complete } from './defaults.js';
import { isRepeated, positionOf } from '../leaves.js';
import type { Matching } from './name-comparison.js';
import { formOf, type Form } from './scalar-bytes.js';
import { Target, type Trail } from './target.js';

export type Named = Leaf<ElementNode | AttributeNode>;

export const UNDECLARED = untypedElement(createName('item', ''));

const plans = new Map<Matching, WeakMap<Node, Plan>>();

export function planOf(content: Node, matching: Matching): Plan {
  let known = plans.get(matching);
  if (!known) plans.set(matching, (known = new WeakMap()));
  let plan = known.get(content);
  if (!plan) known.set(content, (plan = new Plan(content, matching)));
  return plan;
}

/** How to read the content of an element, worked out once. */
export class Plan {
  readonly kind: Node['kind'];
  readonly layout: Layout;
  /** By the matching's key for their local name. */
  readonly elements = new Map<string, Target[]>();
  readonly attributes = new Map<string, Target[]>();
  readonly firstElement: Trail = { next: undefined };
  readonly firstAttribute: Trail = { next: undefined };
  /** The declared nodes that a name, in lower case, may have been meant for. */
  readonly aliases = new Map<string, Named[]>();
  readonly texts: readonly Target[];
  /** The one text, which collects all the element's characters. */
  readonly text: Target | undefined;
  /** Set when the content is only that text. */
  readonly scalar: Scalar | undefined;
  readonly form: Form | undefined;
  readonly isCdata: boolean;
  /** Text that is a list's items, each run between two elements being one. */
  readonly isMixed: boolean;
  /** The whole content is kept as XML. */
  readonly isOpen: boolean;
  /** Text and open content are sides of a choice: the latter is all the content, if that has elements. */
  readonly isTextOrOpen: boolean;
  readonly hasQNameText: boolean;
  readonly whenEmpty: string | undefined;
  /** The key of the map that takes undeclared attributes. */
  readonly anyAttributes: string | undefined;
  /** Whether text inside it can become a value. */
  readonly takesText: boolean;
  /** Whether blanks between its children may be data. */
  readonly keepsBlanks: boolean;
  /** Where a child goes that is not declared: into a map, or else among the object's own keys. */
  readonly rest: Target;
  /** Whether that holds for a child of any namespace: in a map, or in content of no type, under a tolerance. */
  readonly keepsAnyNamespace: boolean;
  readonly markup: Target | undefined;
  readonly complete: Complete | undefined;
  readonly Bag = bagConstructor();

  constructor(
    readonly content: Node,
    readonly matching: Matching,
  ) {
    const layout = (this.layout = layoutOf(content));
    const fields = content.kind === 'object' ? content.fields : [];
    const targetOf = (leaf: Leaf, candidates: ElementNode[] = []): Target =>
      new Target(leaf, candidates, fields, matching);
    // An `<entry key="...">` must be tried before a property that is itself called "entry".
    const isKeyed = ({ node }: Leaf<ElementNode>): number => Number(node.key !== undefined);
    for (const leaf of layout.elements.toSorted((a, b) => isKeyed(b) - isKeyed(a))) {
      const { name, key } = leaf.node;
      const twin = this.elements
        .get(matching.key(name.local))
        ?.find(
          ({ namespace, position, candidates }) =>
            namespace === name.namespace &&
            position === positionOf(leaf) &&
            candidates[0].key === key,
        );
      if (twin) twin.candidates.push(leaf.node);
      else append(this.elements, matching.key(name.local), targetOf(leaf, [leaf.node]));
    }
    for (const leaf of layout.attributes)
      append(this.attributes, matching.key(leaf.node.name.local), targetOf(leaf));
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
    this.texts = layout.texts.map((leaf) => targetOf(leaf));
    this.text = this.isMixed ? undefined : this.texts[0];
    this.scalar = content.kind === 'text' ? matching.scalar(content.scalar) : undefined;
    this.form = this.scalar && formOf(this.scalar);
    this.isCdata = this.text !== undefined && text.node.cdata;
    this.isOpen =
      layout.markup.length === 1 &&
      !isRepeated(markup) &&
      layout.elements.length + layout.texts.length === 0;
    this.isTextOrOpen = isTextOrOpen(layout);
    this.hasQNameText = layout.texts.some(({ node }) => holdsQNames(node.scalar));
    this.whenEmpty = this.text && text.node.whenEmpty;
    this.anyAttributes = content.kind === 'object' ? content.anyAttributes : undefined;
    this.keepsBlanks = text !== undefined || content.kind === 'any';
    this.takesText = this.keepsBlanks || isValueType(content);
    this.rest = targetOf(
      map ?? { node: UNDECLARED, path: [], order: -1, where: '' },
      entries ? elementsOf(entries.node) : [UNDECLARED],
    );
    this.keepsAnyNamespace =
      matching.ignoresNamespace && (content.kind === 'any' || map !== undefined);
    this.markup = markup && targetOf(markup);
    this.complete = completerOf(content);
  }
}

/** Makes plain objects, to which V8 gives room for ten properties at once, where `{}` has to grow from four. */
function bagConstructor(): new () => object {
  const make = function (): void {};
  make.prototype = Object.prototype;
  return make as unknown as new () => object;
}

function append<T>(map: Map<string, T[]>, key: string, value: T): void {
  if (map.get(key)?.push(value) === undefined) map.set(key, [value]);
}
