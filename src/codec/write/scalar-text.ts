import type { Scalar } from '../../shape/nodes.js';
import { isSpelled, leavesOf } from '../../shape/spelling.js';
import { UTC_TIMESTAMP } from '../dates/grammar.js';
import {
  hasExtraDecimals,
  MAX_EXPONENT,
  padFraction,
  plainDecimal,
  roundFraction,
  withoutExponent,
} from '../decimal.js';
import { jsonValue } from '../json-value.js';
import { joinBy, joinByBlanks } from './join-list.js';
import { spelledText } from './spelled-text.js';
import { mismatch, succeeds, WriteFailure } from './write-failure.js';
import type { WriteState } from './write-state.js';

/** Whether strings, and numbers below 1e21, are written just as they are. */
export function isPlain(scalar: Scalar): boolean {
  return (
    scalar.members.length === 0 &&
    scalar.format !== 'date' &&
    scalar.format !== 'qname' &&
    !isDecimal(scalar) &&
    !isSpelled(scalar)
  );
}

function isDecimal({ format, fractionDigits }: Scalar): boolean {
  return format === 'decimal' || fractionDigits !== undefined;
}

/** Whether the schema has a type in which a number, or a string, cannot have an exponent. */
function bansExponent(scalar: Scalar, isString: boolean): boolean {
  const { type, members } = scalar;
  if (type !== 'union') return isDecimal(scalar) || (type === 'integer' && !isString);
  // Where any text is allowed, "1e5" may be a code and not a number.
  const isText = (member: Scalar): boolean =>
    member.type === 'string' && !member.enum && member.format !== 'decimal';
  return (
    !(isString && members.some(isText)) && members.some((member) => bansExponent(member, isString))
  );
}

/** Decimal libraries give their small and large values to JSON as strings with an exponent. */
function decimalText(text: string): string {
  const plain = withoutExponent(text);
  if (plain !== undefined) return plain;
  throw new WriteFailure(
    'invalid-value',
    `a decimal is written without an exponent, and a number with an exponent past ${MAX_EXPONENT} is too long to write out.`,
  );
}

/** The member of a union whose `fractionDigits` apply to the value. */
function memberWithDigits(union: Scalar, isString: boolean): Scalar {
  const suits = ({ type, fractionDigits }: Scalar): boolean =>
    fractionDigits !== undefined && type !== 'boolean' && (type === 'string') === isString;
  return leavesOf(union).find(suits) ?? union.members[0];
}

function withFraction(scalar: Scalar, text: string, isString: boolean, out?: WriteState): string {
  const {
    fractionDigits: digits,
    roundingMode,
    where = '',
  } = scalar.type === 'union' ? memberWithDigits(scalar, isString) : scalar;
  if (digits === undefined) return text;
  // A JSON body that is converted to XML for its XSD is not rounded: it must be checked as it was
  // sent.
  if (roundingMode && !out?.options.isReadBack) return roundFraction(text, digits, roundingMode);
  if (hasExtraDecimals(text, digits)) out?.listeners.onExtraDecimals?.(where, digits);
  return padFraction(text, digits);
}

/** The characters for a value that is not null. */
export function scalarText(scalar: Scalar, value: unknown, out?: WriteState): string {
  if (scalar.type === 'list') return listText(scalar, value, out);
  const spelled = isSpelled(scalar)
    ? spelledText(scalar, value, out?.options.isReadBack)
    : undefined;
  if (spelled !== undefined) return spelled;
  switch (typeof value) {
    case 'string':
      // A Date is already an ISO string here, and so is a date that comes from a cache.
      if (scalar.format === 'date') return UTC_TIMESTAMP.exec(value)?.[1] ?? value;
      return withFraction(
        scalar,
        bansExponent(scalar, true) ? decimalText(value) : value,
        true,
        out,
      );
    case 'number':
      return bansExponent(scalar, false)
        ? withFraction(scalar, plainDecimal(value), false, out)
        : String(value);
    case 'bigint':
      return withFraction(scalar, String(value), false, out);
    case 'boolean':
      return String(value);
    default: {
      const bytes = bytesOf(value);
      if (bytes) return Buffer.from(bytes).toString('base64');
      throw mismatch('a scalar', value);
    }
  }
}

/** The bytes of a Buffer, or of the `{ type: 'Buffer', data }` that its `toJSON` returns. */
export function bytesOf(value: unknown): Uint8Array | number[] | undefined {
  const { type, data } = value as { type?: unknown; data?: unknown };
  if (type === 'Buffer' && Array.isArray(data)) return data as number[];
  return value instanceof Uint8Array ? value : undefined;
}

function listText(
  { members: [item], separator }: Scalar,
  value: unknown,
  out?: WriteState,
): string {
  if (!Array.isArray(value)) throw mismatch('a list', value);
  const texts = Array.from(value, (member: unknown, index) => {
    const seen = jsonValue(member, index) ?? null;
    return seen === null ? null : scalarText(item, seen, out);
  });
  return separator === undefined ? joinByBlanks(texts) : joinBy(separator, texts, item);
}

/** Whether the value is a list that can be written as one text. */
export function canJoin(list: Scalar, value: unknown): boolean {
  return succeeds(() => listText(list, value));
}
