import type { ElementNode } from '../../shape/nodes.js';
import { clip, type ReadErrorCode, type XmlReadError } from '../errors.js';
import type { TagName } from '../scan/tag-name.js';
import type { Binding } from '../scan/namespaces.js';
import { errorAt } from '../scan/position.js';
import type { Leaf } from '../../shape/layout.js';
import { peek, place, type Assembly } from './partial-value.js';
import type { PlainObject } from '../own-properties.js';
import type { Reading } from './document-state.js';
import { isRepeated } from '../leaves.js';
import type { Named, ReadPlan, NodeMapping } from './read-plan.js';

/** A node that no declaration matched, and that may be a slip. */
export interface Stray {
  readonly kind: 'element' | 'attribute';
  readonly name: TagName;
  readonly namespace: string;
  /** Where its tag starts. */
  readonly start: number;
  /** The declared nodes that it resembles. */
  readonly meant: readonly Named[];
  /** Set if it was dropped for its namespace: whether it has elements inside. */
  hasChildren?: boolean;
}

/** A child that is not declared, and across which its parent's text must not be joined. */
export interface TextBreak {
  readonly name: TagName;
  /** Where its tag starts. */
  readonly start: number;
  readonly isDropped: boolean;
}

const NO_RANK = -1e9;

/** An element that is being read. */
export class Frame implements Assembly {
  value: unknown;
  previous: Leaf | undefined = undefined;
  holes: [PlainObject, string][] | undefined = undefined;
  /** No property of a higher rank has a value yet. */
  highest = NO_RANK;
  text = '';
  /** Whether its text so far has had more than blanks. */
  hasWords = false;
  textBreak: TextBreak | undefined = undefined;
  isNil = false;
  hasEntries = false;
  /** The first of each name. */
  strays: Map<string, Stray> | undefined = undefined;
  readonly name: TagName;
  readonly namespace: string;
  readonly start: number;
  /** Its own declarations, if its text needs them: they have ended when that is converted. */
  readonly declared: readonly Binding[] | undefined;

  /** For the scanner's start tag. The frame with no parent is the document, and has only a plan. */
  constructor(
    readonly reading: Reading,
    readonly parent: Frame | undefined,
    readonly target: NodeMapping,
    readonly element: ElementNode,
    readonly plan: ReadPlan,
    /** For an entry of a map, or an undeclared element. */
    readonly key: string | undefined,
  ) {
    const { scanner } = reading;
    const { kind } = plan;
    this.name = scanner.name;
    this.namespace = scanner.namespace;
    this.start = scanner.tagStart;
    this.declared = plan.hasQNameText ? scanner.namespaces.declaredAt(scanner.depth) : undefined;
    this.value =
      kind === 'list' ? [] : kind === 'object' ? new plan.Bag() : kind === 'any' ? {} : undefined;
  }

  get hasDeclared(): boolean {
    return this.highest !== NO_RANK || this.previous !== undefined;
  }

  /** Such as `/order/line[3]`. */
  get path(): string {
    if (!this.parent) return '';
    const { leaf } = this.target;
    const siblings =
      this.key === undefined && isRepeated(leaf)
        ? (peek(this.parent.value, leaf) ?? [])
        : undefined;
    const index = Array.isArray(siblings) ? `[${siblings.length + 1}]` : '';
    return `${this.parent.path}/${clip(this.name.qualified)}${index}`;
  }

  /** An error at this element, or at the `step` below it whose tag is at `start`. */
  error(code: ReadErrorCode, problem: string, step = '', start: number = this.start): XmlReadError {
    return errorAt(this.reading.scanner.bytes, start, code, problem, this.path + step);
  }

  /** An error at the child whose start tag was read last. */
  childError(code: ReadErrorCode, problem: string): XmlReadError {
    const { name, tagStart } = this.reading.scanner;
    return this.error(code, problem, `/${clip(name.qualified)}`, tagStart);
  }

  /** Returns false if a single value is there already. */
  put({ route, rank, key, leaf }: NodeMapping, value: unknown): boolean {
    const isNew = rank > this.highest;
    if (isNew) this.highest = rank;
    if (route === 'item') (this.value as unknown[]).push(value);
    else if (route === 'property' && isNew && value !== undefined)
      (this.value as PlainObject)[key] = value;
    else if (route !== 'listed') return place(this, leaf, value);
    else if (isNew) (this.value as PlainObject)[key] = [value];
    else (((this.value as PlainObject)[key] ??= []) as unknown[]).push(value);
    this.previous = leaf;
    return true;
  }
}
