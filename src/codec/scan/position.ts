import { XmlReadError, type ReadErrorCode } from '../errors.js';
import { CR, LF } from './byte-classes.js';

/** Lines and columns are worked out from an offset only when there is something to report. */
export function positionAt(bytes: Buffer, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    if (bytes[at] !== LF && (bytes[at] !== CR || bytes[at + 1] === LF)) continue;
    line++;
    lineStart = at + 1;
  }
  return { line, column: bytes.toString('utf8', lineStart, offset).length + 1 };
}

export function errorAt(
  bytes: Buffer,
  offset: number,
  code: ReadErrorCode,
  problem: string,
  path?: string,
): XmlReadError {
  const { line, column } = positionAt(bytes, Math.min(offset, bytes.length));
  return new XmlReadError(problem, line, column, path, code);
}
