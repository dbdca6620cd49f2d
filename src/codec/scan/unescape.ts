import { AMPERSAND, BANG, CR, isBlankCode, LESS, LF, SPACE, TAB } from './classes.js';

/** Under `cdata`, blanks around the sections are layout, and are left out. */
export type Context = 'text' | 'cdata' | 'attribute';

const [HASH, SEMICOLON, HEX, DASH] = Buffer.from('#;x-');
/** The five entities, by their letters read as one number. */
const ENTITIES = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }).map(([name, character]) => [
    Buffer.from(name).readUIntBE(0, name.length),
    character.charCodeAt(0),
  ]),
);
const scratch = Buffer.allocUnsafeSlow(16 * 1024);

/** The character of the reference that was read last. */
let referenced = 0;

/** Where the reference at an "&" ends, or 0 if it is not one. */
export function referenceAt(bytes: Buffer, start: number): number {
  let at = start + 1;
  let code = 0;
  if (at < bytes.length && bytes[at] === HASH) {
    const radix = bytes[++at] === HEX ? (at++, 16) : 10;
    for (; at < bytes.length && bytes[at] !== SEMICOLON; at++) {
      const byte = bytes[at];
      const letter = (byte | 0x20) - 0x57;
      const digit = byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 10 ? letter : radix;
      if (digit >= radix || (code = code * radix + digit) > 0x10ffff) return 0;
    }
    const isValid =
      code < SPACE
        ? isBlankCode(code)
        : code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || code > 0xffff;
    if (!isValid) return 0;
  } else {
    for (; at < bytes.length && bytes[at] !== SEMICOLON; at++) {
      if (at > start + 4 || bytes[at] < SPACE) return 0;
      code = (code << 8) | bytes[at];
    }
    code = ENTITIES.get(code) ?? 0;
  }
  referenced = code;
  return code > 0 && at < bytes.length ? at + 1 : 0;
}

/** The characters that a well-formed run stands for. They never take more bytes than it does. */
export function unescape(bytes: Buffer, start: number, end: number, context: Context): string {
  const out = end - start <= scratch.length ? scratch : Buffer.allocUnsafe(end - start);
  const isAttribute = context === 'attribute';
  let length = 0;
  let high = 0;
  /** While in a section, where it ends. */
  let sectionEnd = -1;
  let [first, last] = [-1, -1];

  for (let at = start; at < end;) {
    let byte = bytes[at++];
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
