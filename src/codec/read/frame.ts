import type { Leaf } from '../../shape/layout.js';
import type { AttributeNode, ElementNode } from '../../shape/nodes.js';
import { clip, type XmlReadError } from '../errors.js';
import { peek, type Assembly, type Bag } from './assemble.js';
import { isRepeated, type Plan } from './plan.js';
import { errorAt, tagStart } from './position.js';
import type { StartTag } from './tokenizer.js';

/** Where an element's value goes in its parent's. */
export interface Target {
  readonly leaf: Leaf;
  readonly candidates: readonly ElementNode[];
  /** For an entry of a map, or an undeclared element: its key, and the attribute that gave it. */
  readonly key?: string;
  readonly keyAttribute?: string;
  plan: Plan | undefined;
}

/** An undeclared node that looks like a slip, unless the declared one turns up as well. */
export interface NearMiss {
  readonly meant: readonly Leaf<ElementNode | AttributeNode>[];
  readonly found: string;
  readonly step: string;
  readonly tag: StartTag;
}

/** An element that is being read. */
export class Frame implements Assembly {
  value: unknown = undefined;
  previous: Leaf | undefined = undefined;
  holes: [Bag, string][] | undefined = undefined;
  text = '';
  /** Where in `text` the first CDATA section starts and the last one ends. */
  cdataStart = -1;
  cdataEnd = -1;
  isNil = false;
  hasEntries = false;
  misses: Map<string, NearMiss> | undefined = undefined;

  constructor(
    readonly parent: Frame | undefined,
    readonly target: Target,
    readonly element: ElementNode,
    readonly plan: Plan,
    readonly tag: StartTag,
  ) {}

  /** Such as `/order/line[3]`. The frame with no parent is the document. */
  get path(): string {
    if (!this.parent) return '';
    const { leaf, key } = this.target;
    const siblings =
      key === undefined && isRepeated(leaf) ? (peek(this.parent.value, leaf) ?? []) : undefined;
    const index = Array.isArray(siblings) ? `[${siblings.length + 1}]` : '';
    return `${this.parent.path}/${clip(this.tag.name)}${index}`;
  }

  /** An error at this element, or at the `step` below it whose tag is `tag`. */
  error(source: string, problem: string, step = '', tag: StartTag = this.tag): XmlReadError {
    return errorAt(source, tagStart(source, tag.end), problem, this.path + step);
  }
}
