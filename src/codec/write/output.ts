import { isAscii } from 'node:buffer';
import { reference, Tag } from './tag.js';
import { WriteFailure } from './write-failure.js';

/** For each ASCII code: 0 to copy it, 1 to write a reference, 2 if XML cannot hold it. */
export type Escapes = Uint8Array;

function escapes(referenced: string): Escapes {
  const table = new Uint8Array(128).fill(2, 0, 0x20);
  for (const character of '\t\n\r') table[character.charCodeAt(0)] = 0;
  for (const character of referenced) table[character.charCodeAt(0)] = 1;
  return table;
}

export const TEXT = escapes('&<>\r');
export const ATTRIBUTE = escapes('&<>"\t\n\r');
export const VERBATIM = escapes('');

const REFERENCES = Array.from(
  { length: 128 },
  (_, code) => new Tag(reference(String.fromCharCode(code))),
);
const REFERENCE_WORDS = Float64Array.from(REFERENCES, ({ words }) => words[0]);
const REFERENCE_LENGTHS = Uint8Array.from(REFERENCES, ({ length }) => length);
const FIRST_SIZE = 64 * 1024;
/** A buffer that grew past this is left to the garbage collector. */
const MAX_KEPT_SIZE = 1024 * 1024;
/** Text is encoded in pieces, so that the room reserved for its worst case stays small. */
const PIECE = 4096;
/** The longest that one UTF-16 unit can become: `&quot;`. */
const WORST_CASE = 6;
/** A tag is copied eight bytes at a time, which may write this many bytes past its end. */
const SLACK = 16;

let spare: { view: DataView; bytes: Buffer } | undefined;

/**
 * A growing buffer of UTF-8. It reuses the spare buffer if that is free, so a write inside a write
 * gets a new one. All requests share the spare buffer, so only copies of this write's bytes may be
 * returned.
 */
export class Output {
  length = 0;
  /**
   * Called each time that the buffer is full. Returns how many bytes the output may have, or
   * throws.
   */
  sizeLimit: ((length: number) => number) | undefined = undefined;
  private view: DataView;
  private bytes: Buffer;
  private limit: number;

  constructor(private readonly throwsOnInvalid: boolean) {
    this.bytes = spare?.bytes ?? Buffer.allocUnsafeSlow(FIRST_SIZE);
    this.view = spare?.view ?? new DataView(this.bytes.buffer);
    this.limit = this.bytes.length - SLACK;
    spare = undefined;
  }

  /** A copy of what was written. */
  toBuffer(): Buffer {
    const copy = Buffer.allocUnsafe(this.length);
    this.bytes.copy(copy, 0, 0, this.length);
    return copy;
  }

  toString(): string {
    return this.bytes.toString('utf8', 0, this.length);
  }

  /**
   * Returns a string for ASCII, because copying that into V8's heap is much cheaper than a new
   * Buffer.
   */
  toAsciiOrBuffer(): string | Buffer {
    const isCheap =
      this.length <= MAX_KEPT_SIZE && isAscii(new Uint8Array(this.view.buffer, 0, this.length));
    return isCheap ? this.bytes.toString('latin1', 0, this.length) : this.toBuffer();
  }

  insert(ascii: string, at: number): void {
    if (this.length + ascii.length > this.limit) this.grow(ascii.length);
    this.bytes.copyWithin(at + ascii.length, at, this.length).write(ascii, at, 'latin1');
    this.length += ascii.length;
  }

  /** Gives the buffer back. Nothing may be written afterwards. */
  release(): void {
    if (this.bytes.length <= MAX_KEPT_SIZE) spare = { view: this.view, bytes: this.bytes };
  }

  byte(code: number): void {
    if (this.length >= this.limit) this.grow(1);
    this.bytes[this.length++] = code;
  }

  tag(tag: Tag): void {
    const at = this.length;
    const end = at + tag.length;
    if (end > this.limit) this.grow(tag.length);
    const { view } = this;
    const { words } = tag;
    // Most tags fit in two words, and a loop of varying length costs more than a word too many.
    view.setFloat64(at, words[0], true);
    view.setFloat64(at + 8, words[1], true);
    for (let index = 2; index < words.length; index++)
      view.setFloat64(at + index * 8, words[index], true);
    this.length = end;
  }

  text(text: string, table: Escapes): void {
    const { length } = text;
    let from = length >= 4 && this.length + length <= this.limit ? this.plainStart(text, table) : 0;
    while (from < length) from = this.piece(text, from, Math.min(from + PIECE, length), table);
  }

  /** Copies four characters at a time while they are ASCII that needs no escape, and counts them. */
  private plainStart(text: string, table: Escapes): number {
    const { view, length: at } = this;
    const last = text.length - 4;
    let done = 0;
    while (done < text.length) {
      // The last four overlap those before them.
      const index = done < last ? done : last;
      const a = text.charCodeAt(index);
      const b = text.charCodeAt(index + 1);
      const c = text.charCodeAt(index + 2);
      const d = text.charCodeAt(index + 3);
      if ((a | b | c | d) >= 0x80 || (table[a] | table[b] | table[c] | table[d]) !== 0) break;
      view.setInt32(at + index, a | (b << 8) | (c << 16) | (d << 24), true);
      done = index + 4;
    }
    this.length = at + done;
    return done;
  }

  /**
   * Writes a finite number as `String(value)` would. Counts and prices need no string on the way.
   */
  number(value: number): void {
    const cents = Math.round(value * 100);
    if ((value | 0) === value && value >= 0) return this.digits(value | 0);
    if (!(cents > 0 && cents < 2e9 && cents / 100 === value))
      return this.text(String(value), VERBATIM);
    const fraction = (cents | 0) % 100;
    this.digits((cents / 100) | 0);
    this.byte(0x2e);
    this.byte(0x30 + ((fraction / 10) | 0));
    if (fraction % 10 !== 0) this.byte(0x30 + (fraction % 10));
  }

  private digits(value: number): void {
    if (this.length + 10 > this.limit) this.grow(10);
    const { bytes } = this;
    let end = this.length + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    this.length = end;
    do {
      const rest = (value / 10) | 0;
      bytes[--end] = 0x30 + value - rest * 10;
      value = rest;
    } while (value > 0);
  }

  /** Returns where it stopped, which is past `to` if a surrogate pair spans it. */
  private piece(text: string, from: number, to: number, table: Escapes): number {
    if (this.length + (to - from) * WORST_CASE > this.limit) this.grow((to - from) * WORST_CASE);
    const { bytes, view } = this;
    let at = this.length;
    let index = from;
    for (; index < to; index++) {
      let code = text.charCodeAt(index);
      if (code < 0x80) {
        const escape = table[code];
        if (escape === 0) {
          bytes[at++] = code;
          continue;
        }
        if (escape === 1) {
          view.setFloat64(at, REFERENCE_WORDS[code], true);
          at += REFERENCE_LENGTHS[code];
          continue;
        }
        code = this.invalid(code);
      } else if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
        bytes[at++] = 0x80 | (code & 0x3f);
        continue;
      } else if (code >= 0xd800 && (code < 0xe000 || code > 0xfffd)) {
        const low = code < 0xdc00 && index + 1 < text.length ? text.charCodeAt(index + 1) : 0;
        if (low >= 0xdc00 && low < 0xe000) {
          const point = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
          bytes[at++] = 0xf0 | (point >> 18);
          bytes[at++] = 0x80 | ((point >> 12) & 0x3f);
          bytes[at++] = 0x80 | ((point >> 6) & 0x3f);
          bytes[at++] = 0x80 | (point & 0x3f);
          index++;
          continue;
        }
        code = this.invalid(code);
      }
      bytes[at++] = 0xe0 | (code >> 12);
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    this.length = at;
    return index;
  }

  private invalid(code: number): number {
    if (!this.throwsOnInvalid) return 0xfffd;
    throw new WriteFailure(
      'invalid-character',
      `XML cannot hold the character U+${code.toString(16).toUpperCase().padStart(4, '0')}. Remove it from the value.`,
    );
  }

  private grow(needed: number): void {
    const least = this.length + needed + SLACK;
    const most = (this.sizeLimit?.(this.length) ?? Infinity) + FIRST_SIZE;
    const size = Math.max(Math.min(this.bytes.length * 2, most), least);
    const bytes = Buffer.allocUnsafeSlow(size);
    this.bytes.copy(bytes, 0, 0, this.length);
    // The new buffer is too big to keep, so the old one becomes the spare.
    if (size > MAX_KEPT_SIZE) this.release();
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.limit = size - SLACK;
  }
}
