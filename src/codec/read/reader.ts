import type { ReadLimits } from '../../options/limits.js';
import type { Shape } from '../../shape/nodes.js';
import { XmlReadError } from '../errors.js';
import { checkDocument } from '../scan/check.js';
import { Scanner } from '../scan/scanner.js';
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
  const scanner = new Scanner(bytes, limits);
  const document = { scanner, rules, dropped, extractor: undefined, ends: undefined };
  const plan = readPlanOf(shape.root, rules.comparison ?? NameComparison.of(false, false));
  const top = new ElementState(
    document,
    undefined,
    plan.undeclared,
    plan.undeclared.candidates[0],
    plan,
    undefined,
  );
  try {
    readChild(top, undefined);
  } catch (error) {
    // If the document is not well-formed, report that: it is the likely cause of any other error.
    if (error instanceof XmlReadError || error instanceof RangeError) checkDocument(bytes, limits);
    if (!(error instanceof RangeError)) throw error;
    // The stack has overflowed, which takes a depth limit in the thousands.
    throw scanner.refusal('too-deep', 'Elements are nested too deep', scanner.tagStart);
  }
  scanner.finish();
  return top.value;
}
