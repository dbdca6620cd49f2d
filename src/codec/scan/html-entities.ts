// For `tolerate: ['entities']`. The scanner lets HTML's entities and a bare "&" pass, and whatever
// reads a text after it gets that text from `withXmlReferences`. So they all see the same characters.
import { loadEntities } from '../../common/load-entities.js';
import { isName } from '../../shape/names.js';
import { clip } from '../errors.js';
import { AMPERSAND, BANG, DASH, HASH, IN_NAME, LESS, QUESTION, SEMICOLON } from './byte-classes.js';
import { referenceAt } from './unescape.js';

const NUMBER = /^(?:\d|x[\da-f])/i;

/** What is tolerated at an "&": how many bytes it takes, and how XML writes the same. */
interface Tolerated {
  readonly length: number;
  readonly xml: string;
}

const BARE: Tolerated = { length: 1, xml: '&amp;' };

/**
 * Looks at an "&" that starts none of XML's own references. Gives `undefined` for an unknown name
 * or a bad character reference, as to take those for text would be a guess.
 */
export function toleratedAt(bytes: Buffer, start: number): Tolerated | undefined {
  const isNumeric = bytes[start + 1] === HASH;
  const from = start + (isNumeric ? 2 : 1);
  const end = nameEnd(bytes, from);
  const isClosed = bytes[end] === SEMICOLON;
  if (isNumeric)
    return isClosed || NUMBER.test(String.fromCharCode(bytes[from], bytes[from + 1]))
      ? undefined
      : BARE;
  if (!isClosed) return BARE;

  const written = bytes.toString('utf8', start, end + 1);
  const text = loadEntities().decodeHTMLStrict(written);
  if (text === written) return isName(written.slice(1, -1).replaceAll(':', '_')) ? undefined : BARE;
  // As a character reference it cannot become markup, add a line, or be normalized in an attribute.
  let xml = '';
  for (const character of text) xml += `&#${character.codePointAt(0)};`;
  return { length: end + 1 - start, xml };
}

/** What is wrong at an "&" that `toleratedAt` refused. */
export function whyNotTolerated(bytes: Buffer, start: number): string {
  const isNumeric = bytes[start + 1] === HASH;
  const end = nameEnd(bytes, start + (isNumeric ? 2 : 1));
  const written = clip(bytes.toString('utf8', start, end));
  if (!isNumeric) return undefinedEntity(`${written};`);
  return bytes[end] === SEMICOLON
    ? `${written}; is not a character that XML can hold`
    : `the character reference ${written} must end with ";"`;
}

export function undefinedEntity(written: string): string {
  return `undefined entity ${written}. Write the character itself, or a numeric reference such as &#160;`;
}

/** It stops at the next "&" at the latest, so a text with many of them is still read in one pass. */
function nameEnd(bytes: Buffer, from: number): number {
  let end = from;
  while (end < bytes.length && IN_NAME[bytes[end]] === 1) end++;
  return end;
}

/**
 * The bytes between two offsets, with XML's own references for HTML's entities and for each bare
 * "&". Line numbers stay the same. The scanner must have passed these bytes, and they must hold no
 * DOCTYPE and no part of a CDATA section, comment or instruction without the rest of it.
 */
export function withXmlReferences(bytes: Buffer, start: number, end: number): Buffer {
  let out: Buffer | undefined;
  let length = 0;
  let copiedTo = start;
  for (let at = start; at < end;) {
    if (bytes[at] !== AMPERSAND) {
      at = bytes[at] === LESS ? pastSection(bytes, at) : at + 1;
      continue;
    }
    const tolerated = referenceAt(bytes, at) === 0 && toleratedAt(bytes, at);
    if (!tolerated) {
      at++;
      continue;
    }
    const { xml } = tolerated;
    const needed = length + xml.length + end - copiedTo;
    if (!out || needed > out.length) {
      const larger = Buffer.allocUnsafe(Math.ceil(needed * 1.5));
      out?.copy(larger, 0, 0, length);
      out = larger;
    }
    while (copiedTo < at) out[length++] = bytes[copiedTo++];
    for (let index = 0; index < xml.length; index++) out[length++] = xml.charCodeAt(index);
    copiedTo = at += tolerated.length;
  }
  if (!out) return bytes.subarray(start, end);
  return out.subarray(0, length + bytes.copy(out, length, copiedTo, end));
}

/** Goes past the CDATA section, comment or instruction at a "<", or else past the "<" alone. */
function pastSection(bytes: Buffer, at: number): number {
  if (bytes[at + 1] !== QUESTION && bytes[at + 1] !== BANG) return at + 1;
  const [opening, closing] =
    bytes[at + 1] === QUESTION
      ? ['<?', '?>']
      : bytes[at + 2] === DASH
        ? ['<!--', '-->']
        : ['<![CDATA[', ']]>'];
  const end = bytes.indexOf(closing, at + opening.length, 'latin1');
  return end < 0 ? bytes.length : end + closing.length;
}
