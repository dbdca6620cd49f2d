import iconv from 'iconv-lite';
import { normalizeEncodingName } from '../../common/charset-names.js';
import { BoundedCache } from './bounded-cache.js';
import { isPortable, ruleOf, type CharsetRule } from './portable-codes.js';

const UTF8 = /^(unicode11)?utf8$/;
const WIDE = /^(?:(utf16|ucs2)|utf32|ucs4)([lb]e)?$/;
const [UNKNOWN, HELD, LACKING] = [0, 1, 2];

/**
 * The cache is limited, because a name can be spelled in endless ways and may come from a client.
 */
const MAX_KNOWN = 64;

const known = new BoundedCache(MAX_KNOWN, (name) =>
  UTF8.test(normalizeEncodingName(name)) ? null : new Charset(name),
);

/** `undefined` for UTF-8, which needs no conversion. */
export function charsetOf(name: string | undefined): Charset | undefined {
  return name === undefined ? undefined : (known.get(name) ?? undefined);
}

/** Sets the `charset` parameter of a media type, replacing the one that it has. */
export function withCharset(type: string, encoding: string | undefined): string {
  const name = charsetOf(encoding)?.name.toLowerCase() ?? 'utf-8';
  return `${type.replace(/ *; *charset=[^;]*/i, '')}; charset=${name}`;
}

/** An encoding other than UTF-8. */
export class Charset {
  /** As the declaration and `Content-Type` give it. */
  readonly name: string;
  /** Whether a parser reads it correctly without an XML declaration. */
  readonly needsNoDeclaration: boolean;
  /** The characters that parsers disagree on, if there are any. */
  readonly rule: CharsetRule | undefined;
  private readonly id: string;
  private readonly byteOrderMark: string;
  /** Matches each character that it may lack. */
  private readonly mayLack: RegExp | undefined;
  /** Whether it has each code point: `HELD`, `LACKING`, or `UNKNOWN` until that is first asked. */
  private support: Uint8Array | undefined;

  constructor(given: string) {
    // Java refuses UTF-32 with a mark, and libxml2 refuses it unless its name gives this byte order.
    this.name = /^(utf32|ucs4)$/.test(normalizeEncodingName(given)) ? 'UTF-32BE' : given;
    const id = normalizeEncodingName(this.name);
    const [wide, isTwoBytes, order = 'le'] = WIDE.exec(id) ?? [];
    this.id = wide ? `${isTwoBytes ? 'utf16' : 'utf32'}${order}` : id;
    // A name that gives the byte order rules out the mark (RFC 2781).
    this.byteOrderMark = isTwoBytes && !/^utf16[lb]e$/.test(id) ? '\uFEFF' : '';
    this.rule = ruleOf(id);
    this.needsNoDeclaration = this.byteOrderMark !== '' || /^(us)?ascii$/.test(id);
    if (wide) {
      this.mayLack = id.startsWith('ucs2') ? /[\u{10000}-\u{10FFFF}]/gu : undefined;
      return;
    }
    // A few national charsets put letters of their own in the place of ASCII's.
    const ascii = Array.from({ length: 128 }, (_, code) => code)
      .filter((code) => this.holds(String.fromCharCode(code)))
      .map((code) => `\\u{${code.toString(16)}}`);
    this.mayLack = new RegExp(`[^${ascii.join('')}]`, 'gu');
  }

  needsReferences(text: string): boolean {
    return this.find(text, (character) => this.lacks(character)) !== undefined;
  }

  /**
   * The first character that cannot be written in a name, comment or DOCTYPE, where XML allows no
   * character references. Two kinds that parsers disagree on are allowed. One is ASCII, such as the
   * `~` of Shift_JIS, which some show as an overline. The other is an accent that some join to its
   * letter, which looks and means the same.
   */
  firstLacking(text: string): string | undefined {
    return this.find(text, (character) => {
      const isHarmless = character < '\x80' || this.rule?.joined?.test(character);
      return this.lacks(character) && !(isHarmless && this.roundTrips(character));
    });
  }

  /** Replaces each character that it lacks with a character reference, passed through `around`. */
  withReferences(text: string, around = (reference: string): string => reference): string {
    if (!this.mayLack) return text;
    return text.replace(this.mayLack, (character) =>
      this.lacks(character) ? around(`&#${character.codePointAt(0)};`) : character,
    );
  }

  /** @param isStart whether the text starts a document, and so takes the byte-order mark */
  encode(text: string, isStart = true): Buffer {
    return iconv.encode(isStart ? this.byteOrderMark + text : text, this.id, { addBOM: false });
  }

  private find(text: string, test: (character: string) => boolean): string | undefined {
    if (!this.mayLack) return undefined;
    for (const [character] of text.matchAll(this.mayLack)) if (test(character)) return character;
    return undefined;
  }

  private lacks(character: string): boolean {
    if (this.byteOrderMark) return true;
    const support = (this.support ??= new Uint8Array(0x110000));
    const point = character.codePointAt(0) as number;
    if (support[point] === UNKNOWN) support[point] = this.holds(character) ? HELD : LACKING;
    return support[point] === LACKING;
  }

  private holds(character: string): boolean {
    if (!this.roundTrips(character)) return false;
    return !this.rule || isPortable(this.rule, character, this.encode(character, false));
  }

  /**
   * U+FFFD never counts: iconv-lite decodes unused bytes to it, so it would only seem to
   * round-trip.
   */
  private roundTrips(character: string): boolean {
    const back = iconv.decode(this.encode(character, false), this.id, { stripBOM: false });
    return back === character && character !== '\uFFFD';
  }
}
