import {
  APOSTROPHE,
  BANG,
  GREATER,
  isBlankCode,
  LESS,
  QUESTION,
  QUOTE,
} from '../scan/byte-classes.js';

type Inside = 'text' | 'tag' | 'doctype' | '-->' | ']]>' | '?>';

const OPENINGS: readonly [start: string, inside: Inside][] = [
  ['<?', '?>'],
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<!DOCTYPE', 'doctype'],
];

/**
 * Tells whether the scanner's next step has all its bytes: a text and the tag after it, or enough to
 * see that they are wrong. It checks nothing, and goes on from where it stopped when more has arrived.
 */
export class TagFinder {
  /** Where it stopped, or -1 if it is not in the middle of a search. */
  private at = -1;
  private inside: Inside = 'text';
  private quote = 0;

  /** The bytes have moved towards the start of their buffer. */
  moveBack(distance: number): void {
    if (this.at >= 0) this.at -= distance;
  }

  /**
   * The offset past what the scanner will look at, or -1 if that has not arrived.
   *
   * @param isOutsideRoot whether only blanks are allowed as text
   */
  find(bytes: Buffer, from: number, isOutsideRoot: boolean): number {
    if (this.at < 0) {
      this.at = from;
      this.inside = 'text';
      this.quote = 0;
    }
    for (;;) {
      const { inside } = this;
      const isFound =
        inside === 'text'
          ? this.passText(bytes, isOutsideRoot)
          : inside === 'tag' || inside === 'doctype'
            ? this.passTag(bytes)
            : this.passSection(bytes, inside);
      if (isFound) {
        const end = this.at;
        this.at = -1;
        return end;
      }
      if (this.inside === inside) return -1;
    }
  }

  private passText(bytes: Buffer, isOutsideRoot: boolean): boolean {
    let { at } = this;
    for (; at < bytes.length && bytes[at] !== LESS; at++)
      if (isOutsideRoot && !isBlankCode(bytes[at])) return ((this.at = at + 1), true);
    this.at = at;
    if (at + 1 >= bytes.length) return false;
    if (bytes[at + 1] !== BANG && bytes[at + 1] !== QUESTION) return this.enter('tag', at + 1);

    let longest = 0;
    for (const [start, inside] of OPENINGS) {
      let length = 0;
      while (length < start.length && bytes[at + length] === start.charCodeAt(length)) length++;
      if (length === start.length) return this.enter(inside, at + length);
      if (at + length === bytes.length) return false;
      longest = Math.max(longest, length);
    }
    this.at = at + longest + 1;
    return true;
  }

  /** A "<" ends it too, as the scanner refuses that everywhere but in a DOCTYPE's quotes. */
  private passTag(bytes: Buffer): boolean {
    const isDoctype = this.inside === 'doctype';
    let { at, quote } = this;
    while (at < bytes.length) {
      const byte = bytes[at++];
      if (byte > GREATER) continue;
      if (byte === LESS && !(isDoctype && quote !== 0)) return ((this.at = at), true);
      if (quote !== 0) quote = byte === quote ? 0 : quote;
      else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
      else if (byte === GREATER) return isDoctype ? this.enter('text', at) : ((this.at = at), true);
    }
    this.at = at;
    this.quote = quote;
    return false;
  }

  /** A comment, a CDATA section or an instruction. */
  private passSection(bytes: Buffer, closing: string): boolean {
    const end = bytes.indexOf(closing, this.at, 'latin1');
    if (end >= 0) return this.enter('text', end + closing.length);
    this.at = Math.max(this.at, bytes.length - closing.length + 1);
    return false;
  }

  private enter(inside: Inside, at: number): false {
    this.inside = inside;
    this.at = at;
    this.quote = 0;
    return false;
  }
}
