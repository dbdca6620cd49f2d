import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { normalizeEncodingName, NOT_CHARSETS } from '../../common/charset-names.js';
import { quote, UnknownEncodingError, type ReadErrorCode, type XmlReadError } from '../errors.js';
import { errorAt } from '../scan/position.js';

const BYTE_ORDER_MARKS: readonly [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], 'UTF-8'],
  [[0xff, 0xfe, 0, 0], 'UTF-32LE'],
  [[0, 0, 0xfe, 0xff], 'UTF-32BE'],
  [[0xff, 0xfe], 'UTF-16LE'],
  [[0xfe, 0xff], 'UTF-16BE'],
];
const UTF8_DECLARATION = [...Buffer.from('<?xml version="1.0" encoding="UTF-8"')];
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;
const LONE_SURROGATE = /[\uD800-\uDFFF]/u;

/**
 * Converts a document to valid UTF-8 with no byte-order mark. The encoding is taken from that mark,
 * else from the charset parameter, else from the XML declaration, and else is UTF-8.
 */
export function decode(input: string | Uint8Array, charset?: string): Buffer {
  if (typeof input === 'string') {
    const lone = input.search(LONE_SURROGATE);
    if (lone >= 0)
      throw errorIn(
        input,
        lone,
        'not-well-formed',
        'The XML is not well-formed: half of a surrogate pair',
      );
    return Buffer.from(input.replace(/^\uFEFF/, ''));
  }
  const bytes = Buffer.isBuffer(input)
    ? input
    : Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  // Most documents say that they are UTF-8, and are.
  const isUsual = charset === undefined && UTF8_DECLARATION.every((byte, at) => bytes[at] === byte);
  if (isUsual && isUtf8(bytes)) return bytes;
  const mark = BYTE_ORDER_MARKS.find(([start]) => start.every((byte, at) => bytes[at] === byte));
  if (mark)
    return decodeAs(bytes.subarray(mark[0].length), mark[1], 'which its byte-order mark gives');

  const wide = wideEncodingOf(bytes);
  const named =
    charset ??
    wide ??
    DECLARED.exec(
      bytes.toString('latin1', 0, Math.min(bytes.indexOf(0x3e) + 1 || 1024, 1024)),
    )?.[1];
  if (named === undefined) return decodeAs(bytes, 'UTF-8', 'the default when no encoding is named');

  const origin = charset ? 'which the charset parameter names' : 'which its declaration names';
  if (wide?.startsWith('UTF-32') && /^(utf32|ucs4)$/.test(normalizeEncodingName(named)))
    return decodeAs(bytes, wide, origin);
  if (!/^(utf16|ucs2)/.test(normalizeEncodingName(named))) return decodeAs(bytes, named, origin);
  // .NET and Java declare the encoding of the string that they wrote to, which is then sent as UTF-8.
  if (!wide && !charset && named.toLowerCase() === 'utf-16')
    return decodeAs(bytes, 'UTF-8', `as it is not the ${quote(named)} that it declares`);
  if (!wide && bytes.length > 0)
    throw errorAt(bytes, 0, 'wrong-encoding', `The document is not ${quote(named)}, ${origin}`);
  return decodeAs(
    bytes,
    /[lb]e$/.test(normalizeEncodingName(named)) || !wide ? named : wide,
    origin,
  );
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

function decodeAs(bytes: Buffer, encoding: string, origin: string): Buffer {
  const name = normalizeEncodingName(encoding);
  if (name === 'utf8' && isUtf8(bytes)) return bytes;
  if (NOT_CHARSETS.test(name) || !iconv.encodingExists(name)) {
    throw new UnknownEncodingError(`The encoding ${quote(encoding)}, ${origin}, is not supported`);
  }
  const text = iconv.decode(bytes, name, { stripBOM: false });
  const invalid = firstInvalid(bytes, text, name);
  if (invalid < 0) return Buffer.from(text);
  throw errorIn(
    text,
    invalid,
    'wrong-encoding',
    `The document has bytes that are not valid ${encoding}, ${origin}`,
  );
}

function errorIn(text: string, index: number, code: ReadErrorCode, problem: string): XmlReadError {
  const before = Buffer.from(text.slice(0, index));
  return errorAt(before, before.length, code, problem);
}

/**
 * Where the text first had invalid bytes, or -1. A decoder replaces those with U+FFFD, but a
 * Unicode document may really hold that character. Only then does it encode back to the same bytes.
 */
function firstInvalid(bytes: Buffer, text: string, encoding: string): number {
  const lone = text.search(LONE_SURROGATE);
  if (lone >= 0) return lone;
  if (!/^(utf|ucs|unicode11|gb18030)/.test(encoding)) return text.indexOf('\uFFFD');
  const again = iconv.encode(text, encoding, { addBOM: false });
  if (again.equals(bytes)) return -1;
  const differs = bytes.findIndex((byte, at) => byte !== again[at]);
  return iconv.decode(bytes.subarray(0, differs), encoding).replace(/\uFFFD$/, '').length;
}
