// Writes and reads a clock's time by a `dateFormat` pattern.
import { hasField, type DateField, type DatePattern } from '../../shape/date-pattern.js';
import {
  DAY_MS,
  formatOffset,
  fullYear,
  HOUR_MS,
  parseOffset,
  timeOf,
  type ClockTime,
} from './clock.js';
import { DAY, HOUR, MINUTE, MONTH, SECOND, YEAR } from './grammar.js';

/** Where each field's digits are in ISO 8601, counted from the year. */
const PLACES = { yyyy: 0, yy: 0, MM: 1, dd: 2, HH: 3, mm: 4, ss: 5, SSS: 6 };
const OFFSET = `(Z|[+\\-]${HOUR}:${MINUTE})`;
const LEADING_OFFSET = new RegExp(`^${OFFSET}`);
const SYNTAX: Record<DateField, string> = {
  yyyy: YEAR,
  yy: '\\d{2}',
  MM: MONTH,
  dd: DAY,
  HH: HOUR,
  mm: MINUTE,
  ss: SECOND,
  SSS: '\\d{3}',
  XXX: OFFSET,
};

export function formatPattern({ parts }: DatePattern, { time, offset = 0 }: ClockTime): string {
  const digits = new Date(time).toISOString().split(/\D/);
  const textOf = (field: DateField): string =>
    field === 'XXX' ? formatOffset(offset) : digits[PLACES[field]].slice(-field.length);
  return parts.map((part) => (typeof part === 'string' ? part : textOf(part.field))).join('');
}

export function parsePattern(pattern: DatePattern, text: string): ClockTime | undefined {
  const fields = [1970, 1, 1];
  let offset: number | undefined;
  let at = 0;
  for (const part of pattern.parts) {
    if (typeof part === 'string') {
      if (!text.startsWith(part, at)) return undefined;
      at += part.length;
    } else if (part.field === 'XXX') {
      const [piece] = LEADING_OFFSET.exec(text.slice(at)) ?? [];
      if (!piece) return undefined;
      offset = parseOffset(piece);
      at += piece.length;
    } else {
      const piece = text.slice(at, (at += part.field.length));
      if (!/^\d+$/.test(piece)) return undefined;
      fields[PLACES[part.field]] = part.field === 'yy' ? fullYear(Number(piece)) : Number(piece);
    }
  }
  const time = at === text.length ? timeOf(fields) : undefined;
  const span = hasField(pattern, 'mm') ? 0 : hasField(pattern, 'HH') ? HOUR_MS : DAY_MS;
  return time === undefined ? undefined : { time, offset, span };
}

/** The value of an `xs:pattern`, where `\d` would match the digits of any script. */
export function patternSyntax({ parts }: DatePattern): string {
  return parts
    .map((part) =>
      typeof part === 'string' ? xsdLiteral(part) : SYNTAX[part.field].replaceAll('\\d', '[0-9]'),
    )
    .join('');
}

/** An `xs:pattern` that matches just this text. */
export function xsdLiteral(text: string): string {
  return text.replace(/[\\|.?*+(){}[\]^-]/g, '\\$&');
}
