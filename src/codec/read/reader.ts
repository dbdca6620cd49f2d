import type { Shape } from '../../shape/nodes.js';
import { XmlReadError } from '../errors.js';
import { checkDocument } from '../scan/check.js';
import { Scanner, type ReadLimits } from '../scan/scanner.js';
import type { DroppedNode } from './dropped-node.js';
import { readChild } from './element.js';
import { ElementState } from './element-state.js';
import { NameComparison } from './name-comparison.js';
import { readPlanOf } from './read-plan.js';
import type { ReadRules } from './rules.js';

/** Reads what `decode` gives. @param dropped gets the nodes that did not reach the value */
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
    // In a broken document, a value that does not fit is only a symptom.
    if (error instanceof XmlReadError || error instanceof RangeError) checkDocument(bytes, limits);
    if (!(error instanceof RangeError)) throw error;
    // Only a depth limit in the thousands lets a document reach the end of the stack.
    throw scanner.refusal('too-deep', 'Elements are nested too deep', scanner.tagStart);
  }
  scanner.finish();
  return top.value;
}
