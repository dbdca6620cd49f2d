import {
  AMPERSAND,
  APOSTROPHE,
  BANG,
  CR,
  DASH,
  GREATER,
  HASH,
  IN_ATTRIBUTE,
  isBlankCode,
  LESS,
  LF,
  NEEDS_NORMALIZING,
  QUOTE,
  SEMICOLON,
  SPACE,
  TAB,
} from './byte-classes.js';

/**
 * Where a text is. In `cdata`, blanks around the sections are only indentation, and are left out.
 */
export type TextContext = 'text' | 'cdata' | 'attribute';

const [HEX] = Buffer.from('x');
const [LT, GT, AMP, QUOT, APOS] = ['lt;', 'gt;', 'amp;', 'quot', 'apos'].map(
  (letters) => Buffer.from(letters).readUIntLE(0, letters.length) | 0,
);
const scratch = Buffer.allocUnsafeSlow(16 * 1024);

/** The code point that `referenceAt` found last. Returning it too would allocate an object. */
let referenced = 0;

/** Where the reference at an "&" ends, or 0 if it is not one. */
export function referenceAt(bytes: Buffer, start: number): number {
  // Four bytes as one number, the first lowest.
  const word =
    start + 4 < bytes.length
      ? bytes[start + 1] |
        (bytes[start + 2] << 8) |
        (bytes[start + 3] << 16) |
        (bytes[start + 4] << 24)
      : 0;
  const three = word & 0xffffff;
  if (three === LT || three === GT)
    return ((referenced = three === LT ? LESS : GREATER), start + 4);
  if (word === AMP) return ((referenced = AMPERSAND), start + 5);
  if ((word === QUOT || word === APOS) && bytes[start + 5] === SEMICOLON)
    return ((referenced = word === QUOT ? QUOTE : APOSTROPHE), start + 6);
  return (word & 0xff) === HASH ? characterReferenceAt(bytes, start + 2) : 0;
}

function characterReferenceAt(bytes: Buffer, start: number): number {
  const radix = bytes[start] === HEX ? 16 : 10;
  let at = radix === 16 ? start + 1 : start;
  let code = 0;
  for (; at < bytes.length && bytes[at] !== SEMICOLON; at++) {
    const byte = bytes[at];
    const letter = (byte | 0x20) - 0x57;
    const digit = byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 10 ? letter : radix;
    if (digit >= radix || (code = code * radix + digit) > 0x10ffff) return 0;
  }
  referenced = code;
  const isValid =
    code < SPACE
      ? isBlankCode(code)
      : code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || code > 0xffff;
  return isValid && at < bytes.length ? at + 1 : 0;
}

/**
 * Resolves the references, CDATA sections and line ends of a well-formed text. The result never
 * takes more bytes than the text.
 */
export function unescape(bytes: Buffer, start: number, end: number, context: TextContext): string {
  const out = end - start <= scratch.length ? scratch : Buffer.allocUnsafe(end - start);
  const isAttribute = context === 'attribute';
  let length = 0;
  let high = 0;
  /** While in a section, where it ends. */
  let sectionEnd = -1;
  let [first, last] = [-1, -1];

  for (let at = start; at < end;) {
    let byte = bytes[at++];
    if (IN_ATTRIBUTE[byte] < NEEDS_NORMALIZING && at - 1 !== sectionEnd) {
      high |= out[length++] = byte;
      continue;
    }
    if (at - 1 === sectionEnd) {
      at += 2;
      last = length;
      continue;
    }
    if (byte <= CR) {
      if (byte === CR && at < end && bytes[at] === LF) at++;
      byte = isAttribute ? SPACE : byte === TAB ? TAB : LF;
    } else if (byte === AMPERSAND && at > sectionEnd) {
      at = referenceAt(bytes, at - 1);
      byte = referenced;
      if (byte >= 0x80) {
        length += writeWide(out, length, byte);
        high = 0x80;
        continue;
      }
    } else if (byte === LESS && at > sectionEnd) {
      if (bytes[at] !== BANG) at = find(bytes, '?>', at + 1) + 2;
      else if (bytes[at + 1] === DASH) at = find(bytes, '--', at + 3) + 3;
      else {
        sectionEnd = find(bytes, ']]>', (at += 8));
        if (first < 0) first = length;
      }
      continue;
    }
    high |= byte;
    out[length++] = byte;
  }
  const isPadded =
    context === 'cdata' &&
    first >= 0 &&
    out.subarray(0, first).every(isBlankCode) &&
    out.subarray(last, length).every(isBlankCode);
  return out.toString(
    high < 0x80 ? 'latin1' : 'utf8',
    isPadded ? first : 0,
    isPadded ? last : length,
  );
}

/** `Buffer.indexOf` costs more to call than a short search takes. */
function find(bytes: Buffer, mark: string, from: number): number {
  for (let at = from; ; at++) {
    let index = 0;
    while (index < mark.length && bytes[at + index] === mark.charCodeAt(index)) index++;
    if (index === mark.length) return at;
  }
}

function writeWide(out: Buffer, at: number, code: number): number {
  const size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (let index = size - 1; index > 0; index--, code >>= 6) out[at + index] = 0x80 | (code & 0x3f);
  out[at] = (0xf00 >> size) | code;
  return size;
}
