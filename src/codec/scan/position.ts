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

/** Lines and columns are worked out from an offset only when they are needed. */
export function positionAt(bytes: Buffer, offset: number, origin = DOCUMENT_START): Position {
  const before = bytes.subarray(origin.offset, offset);
  let { line, column, offset: lineStart } = origin;
  if (before.includes(LF) || before.includes(CR)) {
    for (let at = lineStart; at < offset; at++) {
      const byte = bytes[at];
      if (byte > CR || (byte !== LF && (byte !== CR || bytes[at + 1] === LF))) continue;
      line++;
      column = 1;
      lineStart = at + 1;
    }
  }
  const text = bytes.subarray(lineStart, offset);
  return { line, column: column + (isAscii(text) ? text.length : text.toString().length) };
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
