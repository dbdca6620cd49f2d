import type { DateFormat } from '../../shape/date-format.js';
import type { Scalar } from '../../shape/nodes.js';
import { isSpelled, leavesOf } from '../../shape/spelling.js';
import { ambiguityOf, describeDate, formatDate, isSkipped } from '../dates/date-text.js';
import { quote } from '../errors.js';
import { jsonValue } from '../json-value.js';
import { mismatch, succeeds, WriteFailure } from './write-failure.js';

/**
 * The text of a scalar that has `booleans`, a `dateFormat` or a `timeZone`. `undefined` if the value
 * belongs to a union's member that has none.
 *
 * @param isReadBack whether a handler gets the value that is read from this text
 */
export function spelledText(
  scalar: Scalar,
  value: unknown,
  isReadBack = false,
): string | undefined {
  const leaves = leavesOf(scalar);
  const isDay = typeof value === 'string' && !value.includes(':');
  // If a union has both a date and a date-time, the one that the value looks like is tried first.
  const rank = ({ format }: Scalar): number => Number((format === 'date') !== isDay);
  for (const { booleans, dateFormat } of leaves.sort((a, b) => rank(a) - rank(b))) {
    if (booleans && typeof value === 'boolean')
      return booleans === 'presence' ? '' : booleans[value ? 0 : 1];
    if (!dateFormat || typeof value !== 'string') continue;
    const ambiguity = isReadBack ? ambiguityOf(dateFormat, value) : undefined;
    if (ambiguity) throw unfitDate(dateFormat, value, ambiguity);
    const text = formatDate(dateFormat, value);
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
  const reason = isSkipped({ ...form, form: 'iso', isDay }, value)
    ? `The clocks skip that time in ${form.timeZone}.`
    : `It must be a Date or ISO 8601, in the years 0 to 9999${form.timeZone ? ` in ${form.timeZone}` : ''}.`;
  throw unfitDate(form, value, reason);
}

function unfitDate(form: DateFormat, value: string, reason: string): WriteFailure {
  return new WriteFailure(
    'invalid-value',
    `${quote(value)} cannot be written as ${describeDate(form)}. ${reason}`,
  );
}

/** Whether the scalar's `booleans` and `dateFormat`, if it has any, can write a value or each of a list's. */
export function canSpell(scalar: Scalar, value: unknown): boolean {
  if (!isSpelled(scalar)) return true;
  return succeeds(() => [value].flat().map((item) => spelledText(scalar, jsonValue(item, ''))));
}
