import type { Scalar, Shape } from '../shape/nodes.js';
import type { Direction } from '../shape/occurs.js';
import { leavesOf } from '../shape/spelling.js';
import { hasExtraDecimals, withoutExponent } from './decimal.js';
import { clip, XmlReadError } from './errors.js';
import { decode } from './read/decode.js';
import { readDocument } from './read/reader.js';
import { NO_LIMITS } from './scan/scanner.js';
import { Verifier } from './verifier.js';

/** Every way in which a document differs from its Shape, each with its path. */
export function differences(
  shape: Shape,
  xml: string | Uint8Array,
  direction: Direction,
): string[] {
  let value: unknown;
  try {
    value = readDocument(shape, decode(xml), NO_LIMITS, { strict: true });
  } catch (error) {
    if (error instanceof XmlReadError) return [error.message];
    throw error;
  }
  const problems: string[] = [];
  new Verifier({
    direction,
    checksPatterns: true,
    // Only what is written is rounded.
    otherViolation: direction === 'response' ? notRounded : undefined,
    report: ({ message }, path) => problems.push(`${message} (${path})`),
  }).verify(shape.root, value);
  return problems;
}

function notRounded(scalar: Scalar, value: unknown): string | undefined {
  const leaves = leavesOf(scalar);
  if (!leaves.every(({ roundingMode }) => roundingMode)) return undefined;
  const digits = Math.max(...leaves.map(({ fractionDigits = 0 }) => fractionDigits));
  const text = [value]
    .flat()
    .map((each) => withoutExponent(String(each)) ?? '')
    .find((each) => hasExtraDecimals(each, digits));
  return text && `${clip(text)} is not rounded to ${digits} decimals`;
}
