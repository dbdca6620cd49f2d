import { isName } from '../../shape/names.js';
import { quote } from '../errors.js';
import { COLON, IN_NAME } from './byte-classes.js';
import type { Source } from './source.js';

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
  isKept = false;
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
    { bytes, view }: Source,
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
  isAt({ bytes, view }: Source, at: number): boolean {
    const end = at + this.length;
    if (end >= bytes.length || end < 4) return false;
    if (view.getInt32(end - 4, true) >> this.shift !== this.lastWord) return false;
    const { words } = this;
    for (let index = 0; index < words.length; index++)
      if (view.getInt32(at + index * 4, true) !== words[index]) return false;
    return true;
  }
}

/** A name takes the place of another with the same hash, so strangers can neither grow nor slow this. */
const TABLE_SIZE = 4096;
const MAX_KEPT_LENGTH = 128;
const table = new Array<TagName | undefined>(TABLE_SIZE).fill(undefined);

/** Reads the name at an offset, which is most likely `guess`. */
export function readName(source: Source, start: number, guess: TagName | undefined): TagName {
  if (
    guess !== undefined &&
    guess.isAt(source, start) &&
    IN_NAME[source.bytes[start + guess.length]] === 0
  )
    return guess;
  return lookUp(source, start);
}

function lookUp(source: Source, start: number): TagName {
  const { bytes } = source;
  let end = start;
  let hash = 0;
  let high = 0;
  for (; end < bytes.length && IN_NAME[bytes[end]] === 1; end++) {
    hash = (Math.imul(hash, 31) + bytes[end]) | 0;
    high |= bytes[end];
  }
  const slot = (hash ^ (hash >>> 12)) & (TABLE_SIZE - 1);
  const known = table[slot];
  if (known?.length === end - start && known.isAt(source, start)) return known;
  if (end === start)
    throw source.malformed(`expected a name, but found ${source.describe(start)}`, start);

  const qualified = source.verbatim(start, end);
  const name = new TagName(qualified, source, start, end - start);
  // Of the ASCII in a name, all that is above the colon may also begin it.
  const isPlain = high < 0x80 && name.local === qualified && bytes[start] > COLON;
  if (!isPlain && (!isName(name.local) || (name.local !== qualified && !isName(name.prefix))))
    throw source.malformed(`${quote(qualified)} is not a valid name`, start);
  if (name.length > MAX_KEPT_LENGTH) return name;
  if (known) {
    known.isKept = false;
    known.firstChild = known.nextSibling = known.nextAttribute = undefined;
  }
  name.isKept = true;
  return (table[slot] = name);
}
