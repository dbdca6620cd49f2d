// Checks the references, CDATA sections, comments and instructions inside a text. Each function
// takes the offset where one starts, and returns the offset after it.
import { quote } from '../errors.js';
import { GREATER, IN_MARKUP, isBlankCode, NONCHARACTER_START, STOP } from './byte-classes.js';
import { toleratedAt, undefinedEntity, whyNotTolerated } from './html-entities.js';
import { readName } from './names.js';
import type { Source } from './source.js';
import { referenceAt } from './unescape.js';

export function pastReference(source: Source, at: number): number {
  const end = referenceAt(source.bytes, at);
  if (end > 0) return end;
  if (source.toleratesEntities) {
    const tolerated = toleratedAt(source.bytes, at);
    if (tolerated) return at + tolerated.length;
    throw source.malformed(whyNotTolerated(source.bytes, at), at);
  }
  const [written] = /^&(#?[\w.:-]{1,40});/.exec(source.bytes.toString('latin1', at, at + 43)) ?? [];
  const problem = !written
    ? 'an "&" must be written as "&amp;"'
    : written.startsWith('&#')
      ? `${written} is not a character that XML can hold`
      : undefinedEntity(written);
  throw source.malformed(problem, at);
}

/** Checks that a byte marked `STOP`, which is not markup, starts a character that XML allows. */
export function pastCharacter(source: Source, at: number): number {
  const { bytes } = source;
  const isInvalid =
    bytes[at] === NONCHARACTER_START
      ? bytes[at + 1] === 0xbf && bytes[at + 2] >= 0xbe
      : bytes[at] < 0x20;
  if (!isInvalid) return at + 1;
  const code = bytes
    .toString('utf8', at, at + 3)
    .charCodeAt(0)
    .toString(16)
    .toUpperCase();
  throw source.malformed(`XML cannot hold the character U+${code.padStart(4, '0')}`, at);
}

/** The offset of the next `mark`, before which there are only valid characters. */
export function until(
  source: Source,
  from: number,
  mark: string,
  what: string,
  start: number,
): number {
  const { bytes } = source;
  const first = mark.charCodeAt(0);
  for (let at = from; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === first && source.startsWith(mark, at)) return at;
    if (IN_MARKUP[byte] === STOP) pastCharacter(source, at);
  }
  throw source.malformed(`${what} is not closed`, start);
}

export function pastCdata(source: Source, at: number): number {
  return until(source, at + 9, ']]>', 'a CDATA section', at) + 3;
}

/** Returns `at` itself if neither starts there. */
export function pastCommentOrInstruction(source: Source, at: number): number {
  if (source.startsWith('<?', at)) return pastInstruction(source, at);
  if (!source.startsWith('<!--', at)) return at;
  const end = until(source, at + 4, '--', 'a comment', at);
  if (source.bytes[end + 2] !== GREATER) throw source.malformed('a comment cannot hold "--"', end);
  return end + 3;
}

function pastInstruction(source: Source, at: number): number {
  const { qualified, prefix, length } = readName(source, at + 2, undefined);
  const after = at + 2 + length;
  if (prefix)
    throw source.malformed(`the instruction ${quote(qualified)} has a colon in its name`, at);
  if (length === 3 && qualified.toLowerCase() === 'xml')
    throw source.malformed(
      'an XML declaration must be at the start of the document, in lower case',
      at,
    );
  if (!isBlankCode(source.bytes[after]) && !source.startsWith('?>', after))
    throw source.malformed(`expected a blank after <?${qualified.slice(0, 80)}`, after);
  return until(source, after, '?>', 'a processing instruction', at) + 2;
}
