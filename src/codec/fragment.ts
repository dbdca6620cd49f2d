import type { ReadLimits } from '../options/limits.js';
import type { Shape } from '../shape/nodes.js';
import { XmlReadError } from './errors.js';
import type { DroppedNode } from './read/dropped-node.js';
import { readChild } from './read/element.js';
import { explainOverflow, startDocument } from './read/reader.js';
import type { ReadRules } from './read/rules.js';
import { isBlankCode, LESS } from './scan/byte-classes.js';
import { pastCommentOrInstruction, until } from './scan/markup.js';
import { pastMisc } from './scan/prolog.js';
import { Scanner } from './scan/scanner.js';
import { Source } from './scan/source.js';

/**
 * Reads a run of sibling elements, each as a root.
 *
 * @param bytes valid UTF-8, as `decode` returns it
 * @param dropped collects the nodes that did not reach the values
 * @param finish what takes the place of each value, called as soon as its element has ended
 */
export function readFragment(
  shape: Shape,
  bytes: Buffer,
  limits: ReadLimits,
  rules: ReadRules,
  dropped: DroppedNode[],
  finish: (value: unknown) => unknown = (value) => value,
): unknown[] {
  const source = new Source(bytes);
  // The scanner reads a declaration or a DOCTYPE, and expects an element after those.
  const first = source.pastBlanks(0);
  const hasProlog = source.startsWith('<?xml', first) || source.startsWith('<!DOCTYPE', first);
  if (!hasProlog && nextElement(source, first) === undefined) return [];

  const scanner = new Scanner(bytes, limits, rules.toleratesEntities);
  const top = startDocument(shape, scanner, rules, dropped);
  const values: unknown[] = [];
  try {
    do {
      readChild(top, undefined);
      values.push(finish(top.value));
      top.previous = undefined;
    } while (enterSibling(scanner));
  } catch (error) {
    // If the fragment is not well-formed, report that: it is the likely cause of any other error.
    if (error instanceof XmlReadError || error instanceof RangeError)
      checkFragment(bytes, limits, rules);
    throw explainOverflow(error, scanner);
  }
  return values;
}

function checkFragment(bytes: Buffer, limits: ReadLimits, rules: ReadRules): void {
  const scanner = new Scanner(bytes, limits, rules.toleratesEntities);
  do scanner.skip();
  while (enterSibling(scanner));
}

/** Reads the start tag after the element that has just ended. Returns false at the end. */
function enterSibling(scanner: Scanner): boolean {
  const start = nextElement(scanner, scanner.at);
  if (start !== undefined) scanner.rewind(start, 1);
  return start !== undefined;
}

/** Each element has a declaration before it if the results of `write` were joined. */
function pastDeclarationOrMisc(source: Source, at: number): number {
  return source.startsWith('<?xml', at) && isBlankCode(source.bytes[at + 5])
    ? until(source, at, '?>', 'the XML declaration', at) + 2
    : pastCommentOrInstruction(source, at);
}

function nextElement(source: Source, from: number): number | undefined {
  const at = pastMisc(source, from, pastDeclarationOrMisc);
  if (at === source.bytes.length) return undefined;
  if (source.bytes[at] === LESS && !source.startsWith('<![CDATA[', at)) return at;
  throw source.errorAt(at, 'unexpected-text', 'Expected an element, but found text');
}
