import { PUBLIC_ID } from '../../shape/dialect.js';
import { APOSTROPHE, GREATER, isBlankCode, LESS, QUOTE } from './byte-classes.js';
import { pastCommentOrInstruction, until } from './markup.js';
import { readName } from './names.js';
import type { Source } from './source.js';

const BLANK = '[ \\t\\r\\n]';
const pair = (name: string, value: string): string =>
  `${BLANK}+${name}${BLANK}*=${BLANK}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `^<\\?xml${pair('version', '1\\.\\d+')}(?:${pair('encoding', '[A-Za-z][\\w.-]*')})?(?:${pair('standalone', '(?:yes|no)')})?${BLANK}*$`,
);
const UTF8_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** Where the root element starts, and where a DOCTYPE before it starts and ends. */
export interface Prolog {
  readonly root: number;
  readonly doctype?: readonly [start: number, end: number];
}

export function readProlog(source: Source): Prolog {
  // Templates often leave a blank line before the declaration.
  let at = source.pastBlanks(0);
  if (at === source.bytes.length)
    throw source.refusal('empty-document', 'The XML document is empty', 0);
  if (source.startsWith(UTF8_DECLARATION, at)) at += UTF8_DECLARATION.length;
  else if (source.startsWith('<?xml', at) && isBlankCode(source.bytes[at + 5])) {
    const end = until(source, at, '?>', 'the XML declaration', at);
    if (!DECLARATION.test(source.bytes.toString('latin1', at, end))) {
      const form = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>';
      throw source.malformed(`the declaration must be like ${form}, in that order`, at);
    }
    at = end + 2;
  }
  at = pastMisc(source, at);
  const doctype = source.startsWith('<!DOCTYPE', at)
    ? ([at, pastDoctype(source, at)] as const)
    : undefined;
  const root = doctype ? pastMisc(source, doctype[1]) : at;
  if (source.bytes[root] !== LESS || source.startsWith('<!', root))
    throw source.malformed(
      `expected the root element, but found ${source.describe(root + Number(source.bytes[root] === LESS))}`,
      root,
    );
  return { root, doctype };
}

/** Blanks, comments and instructions, which may stand around the root. */
export function pastMisc(source: Source, from: number, pastOne = pastCommentOrInstruction): number {
  for (let at = source.pastBlanks(from); ;) {
    const end = pastOne(source, at);
    if (end === at) return at;
    at = source.pastBlanks(end);
  }
}

/** The DTD that it names is never opened, and declarations inside it are refused. */
function pastDoctype(source: Source, start: number): number {
  const { bytes } = source;
  const expected = (what: string, at: number): Error =>
    source.malformed(`expected ${what} in the DOCTYPE, but found ${source.describe(at)}`, at);
  const pastGap = (from: number): number => {
    if (!isBlankCode(bytes[from])) throw expected('a blank', from);
    return source.pastBlanks(from);
  };
  const pastLiteral = (from: number): number => {
    if (bytes[from] !== QUOTE && bytes[from] !== APOSTROPHE) throw expected('a quote', from);
    return (
      until(source, from + 1, String.fromCharCode(bytes[from]), 'a quote in the DOCTYPE', from) + 1
    );
  };

  const name = pastGap(start + 9);
  let at = source.pastBlanks(name + readName(source, name, undefined).length);
  if (source.startsWith('PUBLIC', at)) {
    const id = pastGap(at + 6);
    const end = pastLiteral(id);
    if (!PUBLIC_ID.test(bytes.toString('latin1', id + 1, end - 1)))
      throw source.malformed(
        "the DOCTYPE's public identifier has a character that it cannot have",
        id,
      );
    at = pastLiteral(pastGap(end));
  } else if (source.startsWith('SYSTEM', at)) at = pastLiteral(pastGap(at + 6));

  at = source.pastBlanks(at);
  // .NET writes an empty subset.
  if (source.startsWith('[', at)) {
    at = source.pastBlanks(at + 1);
    if (!source.startsWith(']', at))
      throw source.refusal(
        'internal-subset',
        'A DOCTYPE with an internal subset is not allowed. Remove the part in square brackets, and write out any entities that it defines',
        start,
      );
    at = source.pastBlanks(at + 1);
  }
  if (bytes[at] !== GREATER) throw expected('">"', at);
  return at + 1;
}
