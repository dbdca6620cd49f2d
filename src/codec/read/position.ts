import { XmlReadError } from '../errors.js';

/** Lines and columns are worked out from an offset only when there is something to report. */
export function positionAt(source: string, offset: number): { line: number; column: number } {
  const breaks = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  while (breaks.test(source) && breaks.lastIndex <= offset) {
    line++;
    lineStart = breaks.lastIndex;
  }
  return { line, column: offset - lineStart + 1 };
}

export function errorAt(
  source: string,
  offset: number,
  problem: string,
  path?: string,
): XmlReadError {
  const { line, column } = positionAt(source, Math.max(offset, 0));
  return new XmlReadError(problem, line, column, path);
}

/** Where the tag that ends at `end` begins. A tag cannot have a `<` inside it. */
export function tagStart(source: string, end: number): number {
  return source.lastIndexOf('<', end - 1);
}
