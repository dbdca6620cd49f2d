import type { Bound, Scalar } from '../shape/nodes.js';
import { compareDecimal, isMultipleOf, NUMERIC_FORMATS } from './decimal.js';
import { SENT_CLOCK_ZONE, SENT_DATE, SENT_TIME_OF_DAY } from './dates/grammar.js';
import { isOnCalendar } from './dates/iso.js';
import { clip, quote } from './errors.js';
import { toRegExp } from './patterns.js';
import { isAmong } from './read/scalar-value.js';

const FORMATS: ReadonlyMap<string | undefined, RegExp> = new Map([
  ['date', new RegExp(`^${SENT_DATE}${SENT_CLOCK_ZONE}$`)],
  ['date-time', new RegExp(`^${SENT_DATE}T${SENT_TIME_OF_DAY}${SENT_CLOCK_ZONE}$`, 'i')],
  ['byte', /^[A-Za-z0-9+/]*={0,2}$/],
  ['uuid', /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i],
]);

/** A code list may have thousands of values. */
const MAX_LISTED = 20;

/**
 * The first of the schema's constraints that a value of the right type breaks.
 *
 * @param checksPatterns false for another's text, on which a pattern may backtrack for hours
 */
export function violationOf(
  scalar: Scalar,
  value: unknown,
  checksPatterns = true,
): string | undefined {
  if (scalar.type === 'union') {
    const problems = scalar.members.map((member) => violationOf(member, value, checksPatterns));
    return problems.includes(undefined) ? undefined : problems[0];
  }
  if (scalar.type === 'list') {
    if (!Array.isArray(value)) return 'The value is not a list';
    const items: unknown[] = value;
    return (
      countViolation(scalar, items.length) ??
      items.map((item) => violationOf(scalar.members[0], item, checksPatterns)).find(Boolean)
    );
  }
  const problem = singleViolation(scalar, value, checksPatterns);
  return problem && `${describeValue(value)} ${problem}`;
}

/** An object from a document may have its own `toString`, so it is never converted. */
function describeValue(value: unknown): string {
  if (typeof value === 'object' && value !== null) return 'The value';
  return typeof value === 'string' ? quote(value) : clip(String(value));
}

export function countViolation(
  { minItems = 0, maxItems = Infinity }: Pick<Scalar, 'minItems' | 'maxItems'>,
  count: number,
): string | undefined {
  if (count < minItems) return `Expected at least ${minItems} items, but found ${count}`;
  return count > maxItems ? `Expected at most ${maxItems} items, but found ${count}` : undefined;
}

function singleViolation(
  scalar: Scalar,
  value: unknown,
  checksPatterns: boolean,
): string | undefined {
  const kind = typeof value === 'bigint' ? 'number' : typeof value;
  if (kind !== (scalar.type === 'integer' ? 'number' : scalar.type))
    return `is not of the type ${scalar.type}`;
  if (scalar.enum && !isAmong(scalar.enum, value)) {
    const more = scalar.enum.length - MAX_LISTED;
    const listed = scalar.enum.slice(0, MAX_LISTED).join(', ');
    return `is not one of ${listed}${more > 0 ? ` and ${more} more` : ''}`;
  }
  return (
    (typeof value === 'string' ? textViolation(scalar, value, checksPatterns) : undefined) ??
    (kind === 'number' || NUMERIC_FORMATS.has(scalar.format)
      ? numberViolation(scalar, value as number | bigint | string)
      : undefined)
  );
}

function textViolation(
  { minLength = 0, maxLength = Infinity, pattern, format }: Scalar,
  text: string,
  checksPatterns: boolean,
): string | undefined {
  // A character takes one or two code units, so few texts need theirs counted.
  if (text.length < 2 * minLength && [...text].length < minLength)
    return `is shorter than ${minLength} characters`;
  if (text.length > maxLength && (text.length > 2 * maxLength || [...text].length > maxLength))
    return `is longer than ${maxLength} characters`;
  if (checksPatterns && pattern !== undefined && toRegExp(pattern)?.test(text) === false)
    return `does not match /${pattern}/`;
  const syntax = FORMATS.get(format) ?? NUMERIC_FORMATS.get(format);
  if (syntax?.test(text) === false) return `is not in the format ${format}`;
  const isDate = format === 'date' || format === 'date-time';
  return isDate && !isOnCalendar(text) ? 'is not a date of the calendar' : undefined;
}

function numberViolation(
  { minimum, maximum, multipleOf }: Scalar,
  value: number | bigint | string,
): string | undefined {
  const isPast = (bound: Bound, outward: 1 | -1): boolean => {
    const excess = outward * compareDecimal(value, bound.value);
    return excess > 0 || (bound.exclusive && excess === 0);
  };
  if (minimum && isPast(minimum, -1)) {
    return `is ${minimum.exclusive ? 'not above' : 'below the minimum of'} ${minimum.value}`;
  }
  if (maximum && isPast(maximum, 1)) {
    return `is ${maximum.exclusive ? 'not below' : 'above the maximum of'} ${maximum.value}`;
  }
  return multipleOf && !isMultipleOf(value, multipleOf)
    ? `is not a multiple of ${multipleOf}`
    : undefined;
}
