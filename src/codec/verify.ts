import type { Shape } from '../shape/nodes.js';
import type { Direction } from '../shape/occurs.js';
import { XmlReadError } from './errors.js';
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
    report: ({ message }, path) => problems.push(`${message} (${path})`),
  }).verify(shape.root, value);
  return problems;
}
