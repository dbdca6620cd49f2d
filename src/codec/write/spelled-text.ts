import type { Scalar } from '../../shape/nodes.js';
import { isSpelled, leavesOf } from '../../shape/spelling.js';
import { describeDate, formatDate } from '../dates/date-text.js';
import { quote } from '../errors.js';
import { jsonValue } from '../json-value.js';
import { mismatch, WriteFailure } from './write-failure.js';

/**
 * The text of a scalar that has `booleans` or a `dateFormat`. `undefined` if the value belongs to a
 * union's member that has neither.
 */
export function spelledText(scalar: Scalar, value: unknown): string | undefined {
  const leaves = leavesOf(scalar);
  const isDay = typeof value === 'string' && !value.includes(':');
  // If a union has both a date and a date-time, the one that the value looks like is tried first.
  const rank = ({ format }: Scalar): number => Number((format === 'date') !== isDay);
  for (const { booleans, dateFormat } of leaves.sort((a, b) => rank(a) - rank(b))) {
    if (booleans && typeof value === 'boolean') return booleans[value ? 0 : 1];
    const text = dateFormat && typeof value === 'string' && formatDate(dateFormat, value);
    if (text) return text;
  }
  const kind = typeof value === 'bigint' ? 'number' : typeof value;
  const takes = (leaf: Scalar): boolean =>
    !leaf.dateFormat &&
    (leaf.type === 'integer' ? 'number' : leaf.type) === kind &&
    (leaf.enum?.includes(value) ?? true);
  if (leaves.some(takes)) return undefined;

  const form = leaves.find(({ dateFormat }) => dateFormat)?.dateFormat;
  if (!form || typeof value !== 'string') throw mismatch(form ? 'a date' : 'a boolean', value);
  throw new WriteFailure(
    'invalid-value',
    `${quote(value)} cannot be written as ${describeDate(form)}. It must be a Date or ISO 8601, in the years 0 to 9999.`,
  );
}

/** Whether the scalar's `booleans` and `dateFormat`, if it has any, can write a value or each of a list's. */
export function canSpell(scalar: Scalar, value: unknown): boolean {
  if (!isSpelled(scalar)) return true;
  try {
    for (const item of [value].flat()) spelledText(scalar, jsonValue(item, ''));
    return true;
  } catch (error) {
    if (error instanceof WriteFailure) return false;
    throw error;
  }
}
