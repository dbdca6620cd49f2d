// Puts a scalar's type and limits into words.
import { NUMERIC_FORMATS, plainDecimal } from '../../codec/decimal.js';
import { scalarText } from '../../codec/write/scalar-text.js';
import type { Bound, Facts, Scalar } from '../../shape/nodes.js';
import { join, type Phrase } from './row.js';

/** The type first, then its format and limits. Values are spelled as the XML has them. */
export function describeScalar(scalar: Scalar): Phrase[] {
  const members = scalar.members.map(describeScalar);
  if (scalar.type === 'list') {
    const count = countOf(scalar.minItems, scalar.maxItems, 'item');
    const { separator } = scalar;
    const list: Phrase[] =
      separator === undefined
        ? [['space-separated list of ', ...inOnePhrase(members[0])]]
        : [
            ['list of ', ...inOnePhrase(members[0])],
            ['separated by ', [separator]],
          ];
    return count ? [...list, [count]] : list;
  }
  if (scalar.type === 'union') return [join(members.map(inOnePhrase), ' or ')];
  if (scalar.booleans === 'presence') return [['empty'], ['true if present, false if absent']];
  const phrases = [...typeOf(scalar), ...limitsOf(scalar)].flatMap((words): Phrase[] =>
    words === undefined ? [] : [[words]],
  );
  const { pattern, dateFormat, booleans } = scalar;
  if (typeof dateFormat?.form === 'object') phrases.push(['written as ', [dateFormat.form.source]]);
  if (dateFormat?.timeZone !== undefined) phrases.push(['time zone ', [dateFormat.timeZone]]);
  // The pattern of a date is that of the value in JSON.
  if (pattern !== undefined && !dateFormat) phrases.push(['pattern ', [pattern]]);
  const values = scalar.enum?.map((value) => spelled(scalar, value)) ?? booleans ?? [];
  if (values.length > 0) phrases.push([values.length > 1 ? 'one of ' : 'always ', values]);
  return phrases;
}

export function describeDefault(scalar: Scalar, { default: value }: Facts): Phrase[] {
  return value === undefined || value === null ? [] : [['default ', [spelled(scalar, value)]]];
}

function inOnePhrase([type, ...rest]: Phrase[]): Phrase {
  return rest.length > 0 ? [...type, ' (', ...join(rest, ', '), ')'] : type;
}

function spelled(scalar: Scalar, value: unknown): string {
  try {
    return scalarText(scalar, value);
  } catch {
    // Swagger accepts a default or an enum that does not suit the type.
    return JSON.stringify(value);
  }
}

function typeOf({ type, format, dateFormat }: Scalar): (string | undefined)[] {
  if (dateFormat?.form === 'rfc822') return [type, 'RFC 822 date'];
  // JSON has such a number in a string, to keep its digits. In XML it is a number like any other.
  if (type === 'string' && NUMERIC_FORMATS.has(format)) return [format];
  return [type, format === 'byte' ? 'base64' : format];
}

function limitsOf(scalar: Scalar): (string | undefined)[] {
  const { minLength, maxLength, multipleOf, fractionDigits } = scalar;
  // Zod gives every integer these bounds.
  const stated = (bound?: Bound): Bound | undefined =>
    bound && Math.abs(bound.value) === Number.MAX_SAFE_INTEGER ? undefined : bound;
  return [
    rangeOf(stated(scalar.minimum), stated(scalar.maximum)),
    scalar.dateFormat ? undefined : countOf(minLength, maxLength, 'character'),
    multipleOf === undefined ? undefined : `multiple of ${plainDecimal(multipleOf)}`,
    fractionDigits ? `${fractionDigits} ${fractionDigits > 1 ? 'decimals' : 'decimal'}` : undefined,
  ];
}

function countOf(
  min: number | undefined,
  max: number | undefined,
  noun: string,
): string | undefined {
  const bound = (value?: number): Bound | undefined =>
    value === undefined ? undefined : { value, exclusive: false };
  const range = rangeOf(bound(min), bound(max));
  return range && `${range} ${noun}${(max ?? min) === 1 ? '' : 's'}`;
}

function rangeOf(low?: Bound, high?: Bound): string | undefined {
  const [from, to] = [low, high].map((bound) => bound && plainDecimal(bound.value));
  if (low && high && !low.exclusive && !high.exclusive)
    return from === to ? from : `${from} to ${to}`;
  const sides = [
    low && `${low.exclusive ? 'more than' : 'at least'} ${from}`,
    high && `${high.exclusive ? 'less than' : 'at most'} ${to}`,
  ];
  return sides.filter(Boolean).join(' and ') || undefined;
}
