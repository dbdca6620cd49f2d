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
  /** Whether it is in the table. One that is not may be huge, so it is never remembered as a guess, and has none. */
  isCached = false;
  firstChild: TagName | undefined = undefined;
  nextSibling: TagName | undefined = undefined;
  nextAttribute: TagName | undefined = undefined;
  /** What its prefix stood for, and in which scope. */
  namespace = '';
  scopeId = -1;
  /** Its bytes, four at a time. The last four are apart, and may overlap the others. */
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

  /** Whether the bytes at an offset begin with this name, and go on after it. */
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
