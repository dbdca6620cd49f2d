import type { Scalar } from '../shape/nodes.js';
import { NUMERIC_FORMATS } from './decimal.js';
import { SENT_DATE, SENT_TIME_DIGITS, SENT_ZONE } from './dates/grammar.js';
import { quote } from './errors.js';
import { toRegExp } from './patterns.js';

const FORMATS: ReadonlyMap<string | undefined, RegExp> = new Map([
  ['date', new RegExp(`^${SENT_DATE}${SENT_ZONE}$`)],
  ['date-time', new RegExp(`^${SENT_DATE}T${SENT_TIME_DIGITS}${SENT_ZONE}$`, 'i')],
  ['byte', /^[A-Za-z0-9+/]*={0,2}$/],
  ['uuid', /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i],
]);

/** The first of the schema's constraints that a value of the right type breaks. */
export function violationOf(scalar: Scalar, value: unknown): string | undefined {
  if (scalar.type === 'union' || scalar.type === 'list') {
    const problems =
      scalar.type === 'list'
        ? (value as unknown[]).map((item) => violationOf(scalar.members[0], item))
        : scalar.members.map((member) => violationOf(member, value));
    return scalar.type === 'union' && problems.includes(undefined)
      ? undefined
      : problems.find(Boolean);
  }
  const shown = typeof value === 'string' ? quote(value) : String(value);
  const kind = typeof value === 'bigint' ? 'number' : typeof value;
  if (kind !== (scalar.type === 'integer' ? 'number' : scalar.type))
    return `${shown} is not of the type ${scalar.type}`;
  if (scalar.enum && !scalar.enum.includes(value))
    return `${shown} is not one of ${scalar.enum.join(', ')}`;
  const problem =
    (typeof value === 'string' ? textViolation(scalar, value) : undefined) ??
    (kind === 'number' || NUMERIC_FORMATS.has(scalar.format)
      ? numberViolation(scalar, Number(value))
      : undefined);
  return problem && `${shown} ${problem}`;
}

function textViolation(
  { minLength = 0, maxLength = Infinity, pattern, format }: Scalar,
  text: string,
): string | undefined {
  const { length } = [...text];
  if (length < minLength) return `is shorter than ${minLength} characters`;
  if (length > maxLength) return `is longer than ${maxLength} characters`;
  if (pattern !== undefined && toRegExp(pattern)?.test(text) === false)
    return `does not match /${pattern}/`;
  const syntax = FORMATS.get(format) ?? NUMERIC_FORMATS.get(format);
  return syntax?.test(text) === false ? `is not in the format ${format}` : undefined;
}

function numberViolation(
  { minimum, maximum, multipleOf }: Scalar,
  value: number,
): string | undefined {
  if (minimum && (value < minimum.value || (minimum.exclusive && value === minimum.value))) {
    return `is ${minimum.exclusive ? 'not above' : 'below the minimum of'} ${minimum.value}`;
  }
  if (maximum && (value > maximum.value || (maximum.exclusive && value === maximum.value))) {
    return `is ${maximum.exclusive ? 'not below' : 'above the maximum of'} ${maximum.value}`;
  }
  const times = multipleOf ? value / multipleOf : 0;
  return Math.abs(times - Math.round(times)) > 1e-6
    ? `is not a multiple of ${multipleOf}`
    : undefined;
}
