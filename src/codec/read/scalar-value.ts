import type { DateFormat } from '../../shape/date-format.js';
import type { Scalar } from '../../shape/nodes.js';
import { isSpelled } from '../../shape/spelling.js';
import { describeDate, dropsTime, parseDate } from '../dates/date-text.js';
import { NUMBER, NUMERIC_FORMATS, plainDecimal } from '../decimal.js';
import { isBlankCode } from '../scan/byte-classes.js';

/** What `scalarValue` gives for text that is not of the type. */
export const INVALID = Symbol('invalid');

const WHOLE = /^([+-]?)(\d+)(\.0*)?$/;
/** Converting digits to a bigint takes more than linear time. */
export const MAX_DIGITS = 4096;
/** Up to this many enum values, searching the array is faster than looking up its Set. */
const FEW_MEMBERS = 8;
const BOOLEANS = new Map(Object.entries({ true: true, false: false, 1: true, 0: false }));
const TEMPORAL = new Set(['date', 'date-time', 'time', 'duration']);

/** Trims only space, tab, CR and LF. Unlike `String.trim`, it keeps a no-break space. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlankCode(text.charCodeAt(start))) start++;
  while (end > start && isBlankCode(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export function isBlank(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (!isBlankCode(text.charCodeAt(at))) return false;
  return true;
}

/** Converts by the declared type only. Blank text is `undefined` for a type that has no empty value. */
export function scalarValue(scalar: Scalar, text: string): unknown {
  switch (scalar.type) {
    case 'string':
      return scalar.dateFormat
        ? dateValue(scalar.dateFormat, trim(text))
        : stringValue(scalar, text);
    case 'list': {
      const items = isBlank(text) ? [] : split(text, scalar.separator);
      const values = items.map((item) => scalarValue(scalar.members[0], item));
      return values.includes(INVALID) || values.includes(undefined) ? INVALID : values;
    }
    case 'union':
      return unionValue(scalar.members, text);
  }
  const token = trim(text);
  if (scalar.booleans === 'presence') return token === '' || INVALID;
  if (token === '') return undefined;
  if (scalar.type !== 'boolean') return numberValue(scalar, token);
  if (scalar.booleans)
    return scalar.booleans.includes(token) ? token === scalar.booleans[0] : INVALID;
  return BOOLEANS.get(token.toLowerCase()) ?? INVALID;
}

function split(text: string, separator: string | undefined): string[] {
  return separator === undefined ? trim(text).split(/[ \t\r\n]+/) : text.split(separator);
}

function dateValue(dateFormat: DateFormat, token: string): unknown {
  return token === '' ? undefined : (parseDate(dateFormat, token) ?? INVALID);
}

/** Whether a value was read through `booleans` or a `dateFormat`, which few texts fit by chance. */
export function isSpelledAs(scalar: Scalar, value: unknown, text: string): boolean {
  if (!isSpelled(scalar) || value === undefined || value === INVALID) return false;
  if (scalar.type !== 'union') return true;
  return scalar.members.some((member) => isSpelled(member) && scalarValue(member, text) === value);
}

const enumSets = new WeakMap<readonly unknown[], ReadonlySet<unknown>>();

/** Uses a Set for a long enum: a code list can have thousands of values, and so can a document. */
export function isAmong(members: readonly unknown[], value: unknown): boolean {
  if (members.length <= FEW_MEMBERS) return members.includes(value);
  let set = enumSets.get(members);
  if (!set) enumSets.set(members, (set = new Set(members)));
  return set.has(value);
}

/** Blanks around an enum value are ignored, unless the enum has a value with those blanks. */
function stringValue({ format, enum: members, byLowerCase }: Scalar, text: string): unknown {
  if (members && !isAmong(members, text)) {
    const token = trim(text);
    if (isAmong(members, token)) return token;
    const member = byLowerCase?.get(token.toLowerCase());
    if (member !== undefined || token === '') return member;
  }
  return format === undefined ? text : formatted(format, text);
}

function formatted(format: string, text: string): unknown {
  if (format === 'byte') return text.replace(/[ \t\r\n]+/g, '');
  const syntax = NUMERIC_FORMATS.get(format);
  if (!syntax && !TEMPORAL.has(format)) return text;
  const token = trim(text);
  return token === '' ? undefined : syntax && !syntax.test(token) ? INVALID : token;
}

function numberValue(scalar: Scalar, token: string): unknown {
  if (!NUMBER.test(token)) return INVALID;
  const value = Number(token) + 0;
  const isInteger = scalar.type === 'integer';
  // A double may round a long fraction away.
  if (isInteger && /\.0*[1-9]\d*$/.test(token)) return INVALID;
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER)
    return isInteger && !Number.isInteger(value) ? INVALID : value;

  const whole = token.length <= MAX_DIGITS ? WHOLE.exec(token) : null;
  if (!whole) return Number.isFinite(value) && !isInteger ? value : INVALID;
  // A number that prints as the very same digits has lost none of them.
  const exact = BigInt(whole[1] + whole[2]);
  if (scalar.format === 'int64') return exact;
  if (plainDecimal(value) === String(exact)) return value;
  // A handler that declares a number could not use a bigint.
  return isInteger && scalar.format !== 'int32' ? exact : INVALID;
}

/** Text is a number or boolean only if that is how the number or boolean would be written. */
function unionValue(members: readonly Scalar[], text: string): unknown {
  const values = members
    .map((member) => ({ member, value: scalarValue(member, text) }))
    .filter(({ value }) => value !== INVALID);
  const allowed = values.filter(({ member, value }) => !member.enum || isAmong(member.enum, value));
  const spelled = allowed.filter(({ member, value }) => isSpelledAs(member, value, text));
  if (spelled.length > 0)
    return (spelled.find(({ member }) => keepsTime(member, text)) ?? spelled[0]).value;
  const pool = (allowed.length > 0 ? allowed : values).map(({ value }) => value);
  if (pool.length === 0) return INVALID;
  return (
    pool.find((value) => typeof value !== 'string' && String(value) === text) ??
    pool.find((value) => value === text) ??
    pool[0]
  );
}

function keepsTime({ dateFormat }: Scalar, text: string): boolean {
  return !dateFormat || !dropsTime(dateFormat, trim(text));
}

export function describeScalar(scalar: Scalar): string {
  switch (scalar.type) {
    case 'integer':
      return 'an integer';
    case 'number':
      return 'a number';
    case 'boolean':
      if (scalar.booleans === 'presence') return 'an empty element (leave it out for false)';
      return `a boolean (${scalar.booleans?.join(' or ') ?? 'true, false, 1 or 0'})`;
    case 'union':
      return scalar.members.map(describeScalar).join(' or ');
    case 'list':
      return `a list${scalar.separator ? ` separated by "${scalar.separator}"` : ''}, each item ${describeScalar(scalar.members[0])}`;
    default:
      if (scalar.dateFormat) return describeDate(scalar.dateFormat);
      return scalar.format ? `a value in the format ${scalar.format}` : 'a string';
  }
}
