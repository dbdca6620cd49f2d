import { isAscii } from 'node:buffer';
import { XmlReadError, type ReadErrorCode } from '../errors.js';
import { CR, LF } from './byte-classes.js';

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** An offset, or the position that it had, once a stream has let go of the bytes there. */
export type Location = number | Position;

/** An offset whose position is known, from which later ones are counted. */
export interface Origin extends Position {
  readonly offset: number;
}

export const DOCUMENT_START: Origin = { offset: 0, line: 1, column: 1 };

/** The top bit of each of a word's four bytes. */
const TOP_BITS = 0x80808080 | 0;

/**
 * Lines and columns are worked out from an offset only when they are needed. A stream needs them for
 * all that it lets go of, so both are counted four bytes at a time.
 */
export function positionAt(bytes: Buffer, offset: number, origin = DOCUMENT_START): Position {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const before = bytes.subarray(origin.offset, offset);
  let { line, column, offset: lineStart } = origin;
  if (before.includes(LF) || before.includes(CR)) {
    for (let at = lineStart; at < offset; at++) {
      while (at + 4 < offset && !hasControl(view.getInt32(at, true))) at += 4;
      if (bytes[at] !== LF && (bytes[at] !== CR || bytes[at + 1] === LF)) continue;
      line++;
      column = 1;
      lineStart = at + 1;
    }
  }
  const isPlain = isAscii(bytes.subarray(lineStart, offset));
  return {
    line,
    column: column + (isPlain ? offset - lineStart : textLength(view, lineStart, offset)),
  };
}

/** Whether any of four bytes is below 14, as LF and CR are. */
function hasControl(word: number): boolean {
  return ((word - 0x0e0e0e0e) & ~word & TOP_BITS) !== 0;
}

/** The length that UTF-8 has as a string: a byte `10…` adds nothing, and a byte `1111…` adds two. */
function textLength(view: DataView, start: number, end: number): number {
  const count = (bits: number): number => Math.imul((bits & TOP_BITS) >>> 7, 0x01010101) >>> 24;
  let length = end - start;
  for (let at = start, size; at < end; at += size) {
    size = at + 4 <= end ? 4 : 1;
    const word = size === 4 ? view.getInt32(at, true) : view.getUint8(at);
    if ((word & TOP_BITS) === 0) continue;
    length += count(word & (word << 1) & (word << 2) & (word << 3)) - count(word & ~(word << 1));
  }
  return length;
}

export function errorAt(
  bytes: Buffer,
  offset: number,
  code: ReadErrorCode,
  problem: string,
): XmlReadError {
  const { line, column } = positionAt(bytes, offset);
  return new XmlReadError(problem, line, column, '', code);
}
