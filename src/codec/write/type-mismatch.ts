import { isValueType, type Node, type Scalar } from '../../shape/nodes.js';
import { bytesOf } from './scalar-text.js';
import { mismatch, type WriteFailure } from './write-failure.js';
import type { WriteState } from './write-state.js';

const TYPE_HINT = ' Give the property its type, as in @ApiProperty({ type: [Item] }).';

/**
 * Whether a value that is not null is the scalar, object or list that an element's content
 * declares.
 */
export function fits(node: Node, value: unknown): boolean {
  switch (node.kind) {
    case 'text':
    case 'attribute':
      if (node.scalar.type === 'list') return Array.isArray(value);
      return typeof value !== 'object' || bytesOf(value) !== undefined;
    case 'object':
      return typeof value === 'object' && !Array.isArray(value);
    case 'list':
      return Array.isArray(value);
    default:
      return node.kind !== 'markup' || typeof value === 'string';
  }
}

/**
 * Handles a value that does not match its declared type. If this returns, the caller writes the
 * value as untyped content.
 *
 * @throws if there is no listener, except for a scalar where a class with no properties is declared
 */
export function reportMismatch(out: WriteState, node: Node, value: unknown, where: string): void {
  const failure = (): WriteFailure =>
    mismatch(describe(node), value, 'scalar' in node ? TYPE_HINT : '');
  if (out.listeners.onTypeMismatch) out.listeners.onTypeMismatch(where, failure);
  else if (!isValueType(node) || typeof value === 'object') throw failure();
}

function describe(node: Node): string {
  if ('scalar' in node) return describeType(node.scalar);
  if (node.kind === 'union') return 'a union of other types';
  return node.kind === 'markup' ? 'a string of XML' : node.kind === 'list' ? 'a list' : 'an object';
}

function describeType({ type }: Scalar): string {
  return type === 'list' ? 'a list' : type === 'union' ? 'a scalar' : `the type ${type}`;
}
