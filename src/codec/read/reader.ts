import type { ReadLimits } from '../../options/limits.js';
import type { Shape } from '../../shape/nodes.js';
import { XmlReadError } from '../errors.js';
import { checkDocument } from '../scan/check.js';
import { Scanner } from '../scan/scanner.js';
import type { DocumentState } from './document-state.js';
import type { DroppedNode } from './dropped-node.js';
import { ElementState } from './element-state.js';
import { readChild } from './element.js';
import { NameComparison } from './name-comparison.js';
import { readPlanOf } from './read-plan.js';
import type { ReadRules } from './rules.js';

/**
 * Reads a document into a value.
 *
 * @param bytes valid UTF-8, as `decode` returns it
 * @param dropped collects the nodes that did not reach the value
 */
export function readDocument(
  shape: Shape,
  bytes: Buffer,
  limits?: ReadLimits,
  rules: ReadRules = {},
  dropped?: DroppedNode[],
): unknown {
  const scanner = new Scanner(bytes, limits, rules.toleratesEntities);
  const top = startDocument(shape, scanner, rules, dropped);
  try {
    readChild(top, undefined);
  } catch (error) {
    // If the document is not well-formed, report that: it is the likely cause of any other error.
    if (error instanceof XmlReadError || error instanceof RangeError)
      checkDocument(bytes, limits, rules.toleratesEntities);
    throw explainOverflow(error, scanner);
  }
  scanner.finish();
  return top.value;
}

/** The state around the root element, whose start tag the scanner has just read. */
export function startDocument(
  shape: Shape,
  scanner: Scanner,
  rules: ReadRules,
  dropped: DroppedNode[] | undefined,
): ElementState {
  const document: DocumentState = {
    scanner,
    rules,
    dropped,
    size: scanner.bytes.length,
    extractor: undefined,
    ends: undefined,
    taken: undefined,
  };
  const plan = readPlanOf(shape.root, rules.comparison ?? NameComparison.of(false, false));
  const { undeclared } = plan;
  return new ElementState(
    document,
    undefined,
    undeclared,
    undeclared.candidates[0],
    plan,
    undefined,
  );
}

/** The stack can overflow, but only with a depth limit in the thousands. */
export function explainOverflow(error: unknown, scanner: Scanner): unknown {
  return error instanceof RangeError
    ? scanner.refusal('too-deep', 'Elements are nested too deep', scanner.tagStart)
    : error;
}
