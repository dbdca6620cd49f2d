import iconv from 'iconv-lite';
import { normalizeEncodingName, NOT_CHARSETS } from '../../common/charset-names.js';
import { quote, UnknownEncodingError } from '../errors.js';
import { GREATER } from '../scan/byte-classes.js';
import { errorAt } from '../scan/position.js';

const BYTE_ORDER_MARKS: readonly [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], 'UTF-8'],
  [[0xff, 0xfe, 0, 0], 'UTF-32LE'],
  [[0, 0, 0xfe, 0xff], 'UTF-32BE'],
  [[0xff, 0xfe], 'UTF-16LE'],
  [[0xfe, 0xff], 'UTF-16BE'],
];
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;
/** How far into a document its declaration is looked for. */
const MAX_HEAD = 1024;

export interface Encoding {
  /** As iconv-lite spells it. */
  readonly name: string;
  /** The length of the byte-order mark. */
  readonly markLength: number;
  /** The message for bytes that it does not allow. */
  readonly problem: string;
}

/** Whether more bytes could not change what `encodingOf` says of these. */
export function tellsEncoding(head: Buffer): boolean {
  return head.length >= MAX_HEAD || (head.length >= 4 && head.includes(GREATER));
}

/**
 * A document's encoding is taken from its byte-order mark, else from the charset parameter, else
 * from the XML declaration, and else is UTF-8.
 */
export function encodingOf(bytes: Buffer, charset: string | undefined): Encoding {
  const mark = BYTE_ORDER_MARKS.find(([start]) => start.every((byte, at) => bytes[at] === byte));
  if (mark) return supported(mark[1], 'which its byte-order mark gives', mark[0].length);

  const wide = wideEncodingOf(bytes);
  const named =
    charset ??
    wide ??
    DECLARED.exec(
      bytes.toString('latin1', 0, Math.min(bytes.indexOf(GREATER) + 1 || MAX_HEAD, MAX_HEAD)),
    )?.[1];
  if (named === undefined) return supported('UTF-8', 'the default when no encoding is named');

  const origin = charset ? 'which the charset parameter names' : 'which its declaration names';
  const name = normalizeEncodingName(named);
  if (wide?.startsWith('UTF-32') && /^(utf32|ucs4)$/.test(name)) return supported(wide, origin);
  if (!/^(utf16|ucs2)/.test(name)) return supported(named, origin);
  // .NET and Java declare the encoding of the string that they wrote to, which is then sent as UTF-8.
  if (!wide && !charset && named.toLowerCase() === 'utf-16')
    return supported('UTF-8', `as it is not the ${quote(named)} that it declares`);
  if (!wide && bytes.length > 0)
    throw errorAt(bytes, 0, 'wrong-encoding', `The document is not ${quote(named)}, ${origin}`);
  return supported(/[lb]e$/.test(name) || !wide ? named : wide, origin);
}

/**
 * Detects UTF-16 and UTF-32 with no byte-order mark, by the zero bytes in the first ASCII
 * character.
 */
function wideEncodingOf(bytes: Buffer): string | undefined {
  if (bytes.length < 2) return undefined;
  if (bytes[0] === 0) return bytes[1] === 0 ? 'UTF-32BE' : 'UTF-16BE';
  if (bytes[1] !== 0) return undefined;
  return bytes[2] === 0 && bytes[3] === 0 ? 'UTF-32LE' : 'UTF-16LE';
}

function supported(encoding: string, origin: string, markLength = 0): Encoding {
  const name = normalizeEncodingName(encoding).replace('unicode11utf8', 'utf8');
  if (name !== 'utf8' && (NOT_CHARSETS.test(name) || !iconv.encodingExists(name)))
    throw new UnknownEncodingError(`The encoding ${quote(encoding)}, ${origin}, is not supported`);
  const problem = `The document has bytes that are not valid ${encoding}, ${origin}`;
  return { name, markLength, problem };
}
