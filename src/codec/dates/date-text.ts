import { DATE_FIELDS, type DatePattern } from '../../shape/date-pattern.js';
import type { DateFormat } from '../../shape/nodes.js';
import { DAY, HOUR, MINUTE, MONTH, SECOND, YEAR } from './grammar.js';
import { momentOf, parseIso } from './iso.js';
import { parseRfc822, RFC822_SYNTAX } from './rfc822.js';

/** What each of `DATE_FIELDS` may be in an XSD, where `\d` would match the digits of any script. */
const RANGES = [YEAR, MONTH, DAY, HOUR, MINUTE, SECOND].map((field) =>
  field.replaceAll('\\d', '[0-9]'),
);

/** Nothing for text that is not a date in ISO 8601. */
export function formatDate(form: DateFormat, iso: string): string | undefined {
  const date = parseIso(iso, form === 'rfc822' ? 0 : form.offset);
  if (!date || form === 'rfc822') return date?.toUTCString();
  const digits = date.toISOString().split(/\D/);
  return form.parts.map((part) => (typeof part === 'string' ? part : digits[part])).join('');
}

export function parseDate(form: DateFormat, text: string): Date | undefined {
  return form === 'rfc822' ? parseRfc822(text) : parsePattern(form, text);
}

function parsePattern({ parts, offset }: DatePattern, text: string): Date | undefined {
  const fields = [1970, 1, 1, 0, 0, 0];
  let at = 0;
  for (const part of parts) {
    const isLiteral = typeof part === 'string';
    const piece = text.slice(at, (at += (isLiteral ? part : DATE_FIELDS[part]).length));
    if (isLiteral ? piece !== part : !/^\d+$/.test(piece)) return undefined;
    if (!isLiteral) fields[part] = Number(piece);
  }
  const moment = at === text.length ? momentOf(fields, offset) : undefined;
  const hasDate = parts.some(
    (part) => typeof part === 'number' && part < DATE_FIELDS.indexOf('HH'),
  );
  // A time alone is on the first day of 1970 in UTC, even if the offset takes it past midnight.
  if (!hasDate) moment?.setUTCFullYear(1970, 0, 1);
  return moment;
}

export function describeDate(form: DateFormat): string {
  return form === 'rfc822'
    ? 'an RFC 822 date (such as Tue, 15 Jan 2030 09:30:00 GMT)'
    : `a date in the form ${form.source}`;
}

/** The value of an `xs:pattern`. */
export function dateSyntax(form: DateFormat): string {
  if (form === 'rfc822') return RFC822_SYNTAX;
  const escape = (literal: string): string => literal.replace(/[\\|.?*+(){}[\]^-]/g, '\\$&');
  return form.parts
    .map((part) => (typeof part === 'string' ? escape(part) : RANGES[part]))
    .join('');
}
