/**
 * The scanner looks up each byte in a table, and combines these flags to learn what a text holds. A
 * text with no flag has only blanks.
 */
export const NOT_BLANK = 1;
export const NOT_ASCII = 2;
/** Blanks that a parser must replace: a CR, and in an attribute also a tab or LF. */
export const NEEDS_NORMALIZING = 4;
/** References, CDATA sections, comments or instructions. */
export const HAS_MARKUP = 8;
/** Marks a byte that stops the scanner's fast loop, because it may be markup or invalid. */
export const STOP = 16;

export const [LESS, GREATER, SLASH, BANG, QUESTION, AMPERSAND, BRACKET, EQUALS, QUOTE, APOSTROPHE] =
  Buffer.from('<>/!?&]="\'');
export const [HASH, SEMICOLON, DASH] = Buffer.from('#;-');
export const [TAB, LF, CR, SPACE, COLON] = Buffer.from('\t\n\r :');
/** U+FFFE and U+FFFF, which XML cannot hold, begin with this byte. */
export const NONCHARACTER_START = 0xef;

function table(stops: string, normalized: string): Uint8Array {
  const classes = new Uint8Array(256)
    .fill(NOT_BLANK)
    .fill(STOP, 0, SPACE)
    .fill(NOT_BLANK | NOT_ASCII, 0x80);
  for (const byte of [TAB, LF, CR, SPACE]) classes[byte] = 0;
  for (const byte of Buffer.from(normalized)) classes[byte] = NEEDS_NORMALIZING;
  for (const byte of [...Buffer.from(stops), NONCHARACTER_START]) classes[byte] = STOP;
  return classes;
}

export const IN_TEXT = table('<&]', '\r');
export const IN_ATTRIBUTE = table('<&"\'', '\t\n\r');
export const IN_MARKUP = table('', '');

/** 1 for a byte that may be part of a name. Beyond ASCII, the whole name is checked later. */
export const IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= 0x80 || /[\w.:-]/.test(String.fromCharCode(byte))),
);

export function isBlankCode(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}
