import type { Leaf } from '../../shape/layout.js';
import type { ElementNode } from '../../shape/nodes.js';
import { clip, type ReadErrorCode, type XmlReadError } from '../errors.js';
import { isRepeated } from '../leaves.js';
import type { PlainObject } from '../own-properties.js';
import type { Binding } from '../scan/namespaces.js';
import type { Location } from '../scan/position.js';
import type { TagName } from '../scan/tag-name.js';
import type { DocumentState } from './document-state.js';
import { putValue, valueSoFar, type PartialValue } from './partial-value.js';
import type { NamedLeaf, NodeMapping, ReadPlan } from './read-plan.js';

/** An undeclared node that may be a mistake for a declared one, such as `<ID>` for `id="…"`. */
export interface NearMiss {
  readonly kind: 'element' | 'attribute';
  readonly name: TagName;
  readonly namespace: string;
  /** Where its tag starts. */
  start: Location;
  /** The declared nodes that it resembles. */
  readonly resembles: readonly NamedLeaf[];
  /**
   * Whether it has child elements. It is set only for a node that was dropped for its namespace.
   */
  hasChildren?: boolean;
}

/**
 * An undeclared child inside a text. The text before it must not be joined to the text after it.
 */
export interface TextBreak {
  readonly name: TagName;
  /** Where its tag starts. */
  start: Location;
  readonly isDropped: boolean;
}

const NO_RANK = -1e9;

/** An element that is being read. */
export class ElementState implements PartialValue {
  value: unknown;
  previous: Leaf | undefined = undefined;
  emptyKeys: [PlainObject, string][] | undefined = undefined;
  /**
   * The highest `rank` that has a value. A property above it is known to be unset, with no lookup.
   */
  highestRank = NO_RANK;
  text = '';
  /** Whether its text so far has had more than blanks. */
  hasText = false;
  textBreak: TextBreak | undefined = undefined;
  isNil = false;
  hasEntries = false;
  /** Only the first of each name is kept. */
  nearMisses: Map<string, NearMiss> | undefined = undefined;
  readonly name: TagName;
  readonly namespace: string;
  start: Location;
  /**
   * The element's namespace declarations, if its text holds a qualified name. The text is converted
   * after the end tag, when the scanner has forgotten them.
   */
  readonly declared: readonly Binding[] | undefined;

  /**
   * For the start tag that the scanner has just read. The state with no parent stands for the
   * document around the root element, and only its `plan` has a meaning.
   */
  constructor(
    readonly document: DocumentState,
    readonly parent: ElementState | undefined,
    readonly mapping: NodeMapping,
    readonly element: ElementNode,
    readonly plan: ReadPlan,
    /** The key that its value gets, if it is an entry of a map or is not declared. */
    readonly key: string | undefined,
  ) {
    const { scanner } = document;
    const { kind } = plan;
    this.name = scanner.name;
    this.namespace = scanner.namespace;
    this.start = scanner.tagStart;
    this.declared = plan.hasQNameText ? scanner.namespaces.declaredAt(scanner.depth) : undefined;
    this.value =
      kind === 'list'
        ? []
        : kind === 'object'
          ? new plan.PlainObject()
          : kind === 'any'
            ? {}
            : undefined;
  }

  get hasDeclared(): boolean {
    return this.highestRank !== NO_RANK || this.previous !== undefined;
  }

  /** Such as `/order/line[3]`. */
  get path(): string {
    if (!this.parent) return '';
    const { leaf } = this.mapping;
    const siblings =
      this.key === undefined && isRepeated(leaf)
        ? (valueSoFar(this.parent.value, leaf) ?? [])
        : undefined;
    const index = Array.isArray(siblings) ? `[${this.numberAmong(siblings)}]` : '';
    return `${this.parent.path}/${clip(this.name.qualified)}${index}`;
  }

  /** Counted from 1. A stream takes items out of their list, and stores their parents early. */
  private numberAmong(siblings: unknown[]): number {
    const { taken } = this.document;
    const isStored = this.value instanceof Object && siblings.at(-1) === this.value;
    return siblings.length + (taken?.from === siblings ? taken.count : 0) + Number(!isStored);
  }

  /** Turns its offsets into positions, before a stream lets go of the bytes there. */
  keepPositions(): void {
    for (const holder of [this, this.textBreak, ...(this.nearMisses?.values() ?? [])])
      if (holder) holder.start = this.document.scanner.positionOf(holder.start);
  }

  /**
   * An error at this element, or at a node inside it: `step` is added to the path, and `start` is
   * where it is.
   */
  error(
    code: ReadErrorCode,
    problem: string,
    step = '',
    start: Location = this.start,
  ): XmlReadError {
    return this.document.scanner.errorAt(start, code, problem, this.path + step);
  }

  /** An error at the child whose start tag was read last. */
  childError(code: ReadErrorCode, problem: string): XmlReadError {
    const { name, tagStart } = this.document.scanner;
    return this.error(code, problem, `/${clip(name.qualified)}`, tagStart);
  }

  /**
   * Stores the value of a node inside this element. Returns false if that takes one value, and has
   * it already.
   */
  put({ placement, rank, key, leaf }: NodeMapping, value: unknown): boolean {
    const isNew = rank > this.highestRank;
    if (isNew) this.highestRank = rank;
    if (placement === 'item') (this.value as unknown[]).push(value);
    else if (placement === 'property' && isNew && value !== undefined)
      (this.value as PlainObject)[key] = value;
    else if (placement !== 'property-item') return putValue(this, leaf, value);
    else if (isNew) (this.value as PlainObject)[key] = [value];
    else (((this.value as PlainObject)[key] ??= []) as unknown[]).push(value);
    this.previous = leaf;
    return true;
  }
}
