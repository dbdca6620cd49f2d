import type { Leaf } from '../../shape/layout.js';
import type { ElementNode } from '../../shape/nodes.js';
import { clip, type ReadErrorCode, type XmlReadError } from '../errors.js';
import { isRepeated } from '../leaves.js';
import type { PlainObject } from '../own-properties.js';
import type { Binding } from '../scan/namespaces.js';
import { errorAt } from '../scan/position.js';
import type { TagName } from '../scan/tag-name.js';
import type { DocumentState } from './document-state.js';
import { putValue, valueSoFar, type PartialValue } from './partial-value.js';
import type { NamedLeaf, NodeMapping, ReadPlan } from './read-plan.js';

/** A node that no declaration matched, and that may be a slip. */
export interface NearMiss {
  readonly kind: 'element' | 'attribute';
  readonly name: TagName;
  readonly namespace: string;
  /** Where its tag starts. */
  readonly start: number;
  /** The declared nodes that it resembles. */
  readonly resembles: readonly NamedLeaf[];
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
export class ElementState implements PartialValue {
  value: unknown;
  previous: Leaf | undefined = undefined;
  emptyKeys: [PlainObject, string][] | undefined = undefined;
  /** No property of a higher rank has a value yet. */
  highestRank = NO_RANK;
  text = '';
  /** Whether its text so far has had more than blanks. */
  hasText = false;
  textBreak: TextBreak | undefined = undefined;
  isNil = false;
  hasEntries = false;
  /** The first of each name. */
  nearMisses: Map<string, NearMiss> | undefined = undefined;
  readonly name: TagName;
  readonly namespace: string;
  readonly start: number;
  /** Its own declarations, if its text needs them: they have ended when that is converted. */
  readonly declared: readonly Binding[] | undefined;

  /** For the scanner's start tag. The frame with no parent is the document, and has only a plan. */
  constructor(
    readonly document: DocumentState,
    readonly parent: ElementState | undefined,
    readonly mapping: NodeMapping,
    readonly element: ElementNode,
    readonly plan: ReadPlan,
    /** For an entry of a map, or an undeclared element. */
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
    const index = Array.isArray(siblings) ? `[${siblings.length + 1}]` : '';
    return `${this.parent.path}/${clip(this.name.qualified)}${index}`;
  }

  /** An error at this element, or at the `step` below it whose tag is at `start`. */
  error(code: ReadErrorCode, problem: string, step = '', start: number = this.start): XmlReadError {
    return errorAt(this.document.scanner.bytes, start, code, problem, this.path + step);
  }

  /** An error at the child whose start tag was read last. */
  childError(code: ReadErrorCode, problem: string): XmlReadError {
    const { name, tagStart } = this.document.scanner;
    return this.error(code, problem, `/${clip(name.qualified)}`, tagStart);
  }

  /** Returns false if a single value is there already. */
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
