/** The bytes of a document, and a view that reads them four at a time. */
export interface DocumentBytes {
  readonly bytes: Buffer;
  readonly view: DataView;
}

const NO_WORDS = new Array<number>(0);

/**
 * The name of an element or attribute as it is spelled. Documents use few names many times, so each
 * is decoded and checked once, and remembers which names came after it.
 */
export class TagName {
  readonly prefix: string;
  readonly local: string;
  readonly isDeclaration: boolean;
  /**
   * Whether it is in the cache of names. Any other name may be huge, so it neither remembers what
   * came after it nor is remembered.
   */
  isCached = false;
  firstChild: TagName | undefined = undefined;
  nextSibling: TagName | undefined = undefined;
  nextAttribute: TagName | undefined = undefined;
  /** The namespace that its prefix last had. It holds while `Namespaces` has the id `scopeId`. */
  namespace = '';
  scopeId = -1;
  /** Its bytes as 32-bit numbers, to compare four at a time. `lastWord` may overlap the others. */
  private readonly words: number[];
  private readonly lastWord: number;
  private readonly shift: number;

  constructor(
    readonly qualified: string,
    { bytes, view }: DocumentBytes,
    start: number,
    /** In bytes. */
    readonly length: number,
  ) {
    const colon = qualified.indexOf(':');
    this.prefix = colon < 0 ? '' : qualified.slice(0, colon);
    this.local = colon < 0 ? qualified : qualified.slice(colon + 1);
    this.isDeclaration = (this.prefix || qualified) === 'xmlns';
    this.words = length > 4 ? new Array<number>((length - 1) >> 2) : NO_WORDS;
    for (let index = 0; index < this.words.length; index++)
      this.words[index] = view.getInt32(start + index * 4, true);
    const tail = Math.min(length, 4);
    this.shift = (4 - tail) * 8;
    this.lastWord =
      start + length < 4
        ? bytes.readIntLE(start, tail)
        : view.getInt32(start + length - 4, true) >> this.shift;
  }

  /** Whether this name is at an offset, with at least one more byte after it. */
  isAt({ bytes, view }: DocumentBytes, at: number): boolean {
    const end = at + this.length;
    if (end >= bytes.length || end < 4) return false;
    if (view.getInt32(end - 4, true) >> this.shift !== this.lastWord) return false;
    const { words } = this;
    for (let index = 0; index < words.length; index++)
      if (view.getInt32(at + index * 4, true) !== words[index]) return false;
    return true;
  }
}
