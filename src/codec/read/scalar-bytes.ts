import type { Scalar } from '../../shape/nodes.js';
import { holdsQNames } from '../../shape/qnames.js';
import { NOT_BLANK } from '../scan/byte-classes.js';
import type { Source } from '../scan/source.js';
import type { TextContext } from '../scan/unescape.js';
import { INVALID, scalarValue } from './scalar-value.js';

/** How to read a scalar. A plain string, number or boolean is read straight from the bytes. */
export interface ScalarPlan {
  readonly kind: 'string' | 'number' | 'integer' | 'boolean' | 'qname' | 'other';
  readonly scalar: Scalar;
}

const [MINUS, POINT, ZERO] = Buffer.from('-.0');
/** With up to 15 digits, both sides of the division are exact, and so its result is the nearest double. */
const POWERS = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

export function scalarPlanOf(scalar: Scalar): ScalarPlan {
  const { type, format } = scalar;
  if (holdsQNames(scalar)) return { kind: 'qname', scalar };
  const isPlain =
    type === 'string' ? format === undefined && !scalar.enum : type !== 'union' && type !== 'list';
  return { kind: isPlain && !scalar.booleans ? (type as ScalarPlan['kind']) : 'other', scalar };
}

/**
 * The value of the text between two offsets. `undefined` if it is empty or invalid, and the caller
 * must then use `convertText`, which handles those cases.
 */
export function valueAt(
  { kind, scalar }: ScalarPlan,
  source: Source,
  start: number,
  end: number,
  flags: number,
  context: TextContext,
): unknown {
  if (kind === 'string') return source.string(start, end, flags, context);
  // Only the caller knows the namespaces in force.
  if (kind === 'qname') return undefined;
  if (kind === 'boolean') {
    if (end - start === 4 && source.startsWith('true', start)) return true;
    if (end - start === 5 && source.startsWith('false', start)) return false;
  } else if (kind !== 'other' && flags === NOT_BLANK) {
    const value = shortNumber(source.bytes, start, end, kind === 'number');
    if (!Number.isNaN(value)) return value;
  }
  const value = scalarValue(scalar, source.string(start, end, flags, context));
  return value === INVALID ? undefined : value;
}

function shortNumber(bytes: Buffer, start: number, end: number, mayHavePoint: boolean): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end - first >= POWERS.length) return NaN;
  let digits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === POINT && point < 0 && mayHavePoint) point = at;
    else return NaN;
  }
  if (end - first === (point < 0 ? 0 : 1)) return NaN;
  const value = point < 0 ? digits : digits / POWERS[end - point - 1];
  return first > start ? 0 - value : value;
}
