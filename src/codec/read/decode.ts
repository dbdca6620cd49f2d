import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { errorAt } from '../scan/position.js';
import { encodingOf, type Encoding } from './encoding.js';

const UTF8_DECLARATION = [...Buffer.from('<?xml version="1.0" encoding="UTF-8"')];
const LONE_SURROGATE = /[\uD800-\uDFFF]/u;

/** Converts a whole document to valid UTF-8 with no byte-order mark. */
export function decode(input: string | Uint8Array, charset?: string): Buffer {
  if (typeof input === 'string') return fromText(input);
  const bytes = asBuffer(input);
  // Most documents say that they are UTF-8, and are.
  const isUsual = charset === undefined && UTF8_DECLARATION.every((byte, at) => bytes[at] === byte);
  if (isUsual && isUtf8(bytes)) return bytes;
  const encoding = encodingOf(bytes, charset);
  const { valid, isWhole } = toUtf8(bytes.subarray(encoding.markLength), encoding);
  if (isWhole) return valid;
  throw errorAt(valid, valid.length, 'wrong-encoding', encoding.problem);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Converts up to the first bytes that are not valid in the encoding. */
export function toUtf8(bytes: Buffer, { name }: Encoding): { valid: Buffer; isWhole: boolean } {
  if (name === 'utf8' && isUtf8(bytes)) return { valid: bytes, isWhole: true };
  const text = iconv.decode(bytes, name, { stripBOM: false });
  const invalid = firstInvalid(bytes, text, name);
  return { valid: Buffer.from(invalid < 0 ? text : text.slice(0, invalid)), isWhole: invalid < 0 };
}

function fromText(text: string): Buffer {
  const lone = text.search(LONE_SURROGATE);
  if (lone < 0) return Buffer.from(text.replace(/^\uFEFF/, ''));
  const before = Buffer.from(text.slice(0, lone));
  const problem =
    'The XML is not well-formed: half of a surrogate pair. The text may have been cut in the middle of a character, such as an emoji';
  throw errorAt(before, before.length, 'not-well-formed', problem);
}

/**
 * Where the text first had invalid bytes, or -1. A decoder replaces those with U+FFFD, but a
 * Unicode document may really hold that character. Only then does it encode back to the same bytes.
 */
function firstInvalid(bytes: Buffer, text: string, encoding: string): number {
  if (!/^(utf|ucs|gb18030)/.test(encoding)) return text.search(/[\uD800-\uDFFF\uFFFD]/u);
  const lone = text.search(LONE_SURROGATE);
  const again = iconv.encode(lone < 0 ? text : text.slice(0, lone), encoding, { addBOM: false });
  if (again.equals(lone < 0 ? bytes : bytes.subarray(0, again.length))) return lone;
  const differs = bytes.findIndex((byte, at) => byte !== again[at]);
  // The difference may be inside a character.
  const same = bytes.subarray(0, differs < 0 ? bytes.length : differs);
  const before = iconv.decode(same, encoding, { stripBOM: false });
  const isWhole = iconv.encode(before, encoding, { addBOM: false }).equals(same);
  return (isWhole ? before : before.replace(/\uFFFD\d?\uFFFD?$/, '')).length;
}
