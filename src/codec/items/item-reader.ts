// The elements that lead to the list stay open while bytes arrive. Every other element, and each
// item, is read whole by the ordinary reader once all its bytes are there.
import type { Limits } from '../../options/limits.js';
import type { Shape } from '../../shape/nodes.js';
import { SizeLimitError, XmlReadError } from '../errors.js';
import { readAttributes } from '../read/attributes.js';
import type { DroppedNode } from '../read/dropped-node.js';
import { ElementState } from '../read/element-state.js';
import { placeTextRun, valueOf } from '../read/element-value.js';
import { readChild, repeatedElement } from '../read/element.js';
import { findMapping, mapAnyName, mapUndeclared } from '../read/match-child.js';
import { valueSoFar } from '../read/partial-value.js';
import { readPlanOf, type NodeMapping } from '../read/read-plan.js';
import { explainOverflow, startDocument } from '../read/reader.js';
import type { ReadRules } from '../read/rules.js';
import { isBlank } from '../read/scalar-value.js';
import { addTextRun } from '../read/text-runs.js';
import { HAS_MARKUP, NOT_BLANK } from '../scan/byte-classes.js';
import type { Position } from '../scan/position.js';
import type { ItemPath } from './item-path.js';
import { ReceiveBuffer } from './receive-buffer.js';

/** What `read` yields when it cannot go on until `add` or `end` has been called. */
export const NEEDS_BYTES = Symbol('needs bytes');

type Steps<Result = void> = Generator<unknown, Result>;

/** What is being waited for, which decides the limit that applies. */
type Part = 'item' | 'outside' | 'tag';

export interface ItemSettings {
  readonly shape: Shape;
  readonly path: ItemPath;
  readonly rules: ReadRules;
  readonly limits: Limits;
}

/** Reads the items of one list from a document that arrives in pieces. */
export class ItemReader {
  readonly dropped: DroppedNode[] = [];
  /** How many items it has given. */
  count = 0;
  /** Whether it is inside an item that it has not given yet. */
  isInItem = false;
  /** How many bytes outside the list it has read. */
  outsideSize = 0;
  private readonly buffer = new ReceiveBuffer();
  private readonly limit: number;
  private top: ElementState | undefined = undefined;
  /** The innermost of the elements that stay open. */
  private current: ElementState | undefined = undefined;
  private lastItemSize = 0;

  constructor(private readonly settings: ItemSettings) {
    this.limit = settings.limits.bodySize ?? Infinity;
  }

  /** The document so far, without the items. `undefined` before its root. */
  get document(): unknown {
    return this.top?.value;
  }

  /** Where the item starts that was given last. */
  get itemPosition(): Position {
    return this.buffer.startPosition;
  }

  get endPosition(): Position {
    return this.buffer.endPosition;
  }

  /** @param chunk whole characters in valid UTF-8 */
  add(chunk: Buffer): void {
    for (let open = this.current; open; open = open.parent) open.keepPositions();
    if (this.top) this.top.document.ends = undefined;
    this.buffer.add(chunk);
  }

  end(): void {
    this.buffer.end();
  }

  /** Yields each item, and `NEEDS_BYTES` whenever it must wait. */
  *read(): Steps {
    const { shape, path, rules, limits } = this.settings;
    while (!this.hasTag('tag')) yield NEEDS_BYTES;
    const scanner = this.buffer.startScanner(limits, rules.toleratesEntities);
    const top = (this.current = this.top = startDocument(shape, scanner, rules, this.dropped));
    try {
      yield* this.readOther(top, findMapping(top) ?? mapUndeclared(top), path.inner);
    } catch (error) {
      throw explainOverflow(error, scanner);
    }
    this.buffer.start = scanner.at;
    while (!this.hasTag('tag')) yield NEEDS_BYTES;
    scanner.finish();
  }

  /** Reads the children of an element that stays open, up to its end tag. */
  private *readChildren(current: ElementState, { leaves, inner }: ItemPath): Steps {
    const { plan, document } = current;
    const { scanner } = document;
    for (;;) {
      this.buffer.start = scanner.at;
      while (!this.hasTag('tag')) yield NEEDS_BYTES;
      const isChild = scanner.next();
      if (plan.keepsBlanks || (scanner.textFlags & (NOT_BLANK | HAS_MARKUP)) !== 0)
        this.addText(current);
      if (!isChild) return;
      if (plan.isMixed) placeTextRun(current);

      const mapping = findMapping(current) ?? plan.markup ?? mapAnyName(current);
      const isOnPath = mapping !== undefined && leaves.includes(mapping.leaf);
      if (inner || !isOnPath) {
        yield* this.readOther(current, mapping, isOnPath ? inner : undefined);
        continue;
      }
      this.buffer.start = scanner.tagStart;
      this.isInItem = true;
      if (!this.tryItem(current, mapping))
        this.readItem(current, mapping, yield* this.waitForElement(current, 'item'));
      this.isInItem = false;

      // An empty element may have been skipped.
      const list = valueSoFar(current.value, mapping.leaf) as unknown[] | undefined;
      if (!list?.length) continue;
      if (document.taken?.from !== list) document.taken = { from: list, count: 0 };
      document.taken.count++;
      this.count++;
      yield takeLast(list, current);
    }
  }

  /** Reads a child that is not an item. With a `path`, the list is inside it. */
  private *readOther(
    parent: ElementState,
    mapping: NodeMapping | undefined,
    path: ItemPath | undefined,
  ): Steps {
    const { scanner } = parent.document;
    this.buffer.start = scanner.tagStart;
    const current = mapping && path && (yield* this.open(parent, mapping));
    if (current && path) {
      this.current = current;
      yield* this.readChildren(current, path);
      valueOf(current, undefined);
      this.current = parent;
    } else {
      this.countOutside(parent, yield* this.waitForElement(parent, 'outside'));
      readChild(parent, undefined);
    }
  }

  /** Starts an element that stays open. One with no children, or a null, is left to be read whole. */
  private *open(parent: ElementState, mapping: NodeMapping): Steps<ElementState | undefined> {
    const { document } = parent;
    const { scanner } = document;
    const { depth } = scanner;
    while (!this.hasTag('tag')) yield NEEDS_BYTES;
    const hasChildren = scanner.next();
    scanner.rewind(this.buffer.start, depth);
    if (!hasChildren) return undefined;

    this.countOutside(parent, scanner.at - scanner.tagStart);
    const [element] = mapping.candidates;
    const plan = readPlanOf(element.content, parent.plan.comparison);
    const current = new ElementState(document, parent, mapping, element, plan, undefined);
    readAttributes(current, undefined);
    if (current.isNil) return undefined;
    if (plan.kind !== 'element') storeEarly(current);
    return current;
  }

  /** Waits for the end of the element that the scanner has just entered, and gives its size. */
  private *waitForElement({ document: { scanner } }: ElementState, part: Part): Steps<number> {
    const { depth } = scanner;
    while (scanner.depth >= depth) {
      while (!this.hasTag(part)) yield NEEDS_BYTES;
      scanner.next();
    }
    const size = scanner.at - this.buffer.start;
    scanner.rewind(this.buffer.start, depth);
    return size;
  }

  /**
   * Reads an item that has probably arrived, which saves scanning it twice. Any failure is undone, as
   * only a second try with all its bytes can tell whether the item is at fault.
   */
  private tryItem(parent: ElementState, mapping: NodeMapping): boolean {
    if (this.buffer.length < 2 * this.lastItemSize) return false;
    const { scanner } = parent.document;
    const { depth } = scanner;
    try {
      this.readItem(parent, mapping, 0);
    } catch (error) {
      if (!(error instanceof XmlReadError || error instanceof RangeError)) throw error;
      scanner.rewind(this.buffer.start, depth);
      return false;
    }
    if (this.lastItemSize > this.limit) throw this.tooLarge('item');
    return true;
  }

  /** An item may copy namespaces in proportion to its own size, which is 0 if it is not known. */
  private readItem(parent: ElementState, mapping: NodeMapping, size: number): void {
    const { document } = parent;
    const { extractor } = document;
    document.extractor = undefined;
    document.size = size;
    try {
      readChild(parent, mapping);
    } finally {
      document.extractor = extractor;
      document.size = this.outsideSize;
    }
    this.lastItemSize = document.scanner.at - this.buffer.start;
  }

  /** Comments between the items would otherwise leave their blanks to pile up. */
  private addText(current: ElementState): void {
    const { length } = current.text;
    addTextRun(current);
    if (length === 0 && !current.plan.takesText && isBlank(current.text)) current.text = '';
    else this.countOutside(current, current.text.length - length);
  }

  private countOutside({ document }: ElementState, size: number): void {
    document.size = this.outsideSize += size;
    if (this.outsideSize > this.limit) throw this.tooLarge('outside');
  }

  private hasTag(part: Part): boolean {
    const found = this.buffer.hasTag(this.limit - (part === 'outside' ? this.outsideSize : 0));
    if (found === 'too-far') throw this.tooLarge(part);
    return found;
  }

  private tooLarge(part: Part): SizeLimitError {
    const { line, column } = this.buffer.startPosition;
    const subject = SUBJECTS[part];
    return new SizeLimitError(subject, this.limit, line, column, this.current?.path);
  }
}

const SUBJECTS: Record<Part, string> = {
  item: 'An item',
  outside: 'The part of the document outside the list',
  tag: 'A single tag, text or comment',
};

/** An item that is a choice is complete here, without the keys that only note an empty element. */
function takeLast(list: unknown[], { emptyKeys }: ElementState): unknown {
  const item = list.pop();
  const last = emptyKeys?.at(-1);
  if (last && last[0] === item) {
    Reflect.deleteProperty(...last);
    emptyKeys?.pop();
  }
  return item;
}

/** Stores an element's value before it is whole, so that the document shows it while it fills. */
function storeEarly(current: ElementState): void {
  const parent = current.parent as ElementState;
  if (!parent.put(current.mapping, current.value)) throw repeatedElement(current);
  // An element that holds only another one has the same value.
  if (parent.plan.kind === 'element' && parent.parent) storeEarly(parent);
}
