import { setupError } from '../common/setup-error.js';
import { literalOffset } from './literal-offset.js';

/** The letters of a pattern, as Unicode and Java have them. */
const FIELDS = ['yyyy', 'yy', 'MM', 'dd', 'HH', 'mm', 'ss', 'SSS', 'XXX'] as const;

export type DateField = (typeof FIELDS)[number];

export interface DatePattern {
  readonly source: string;
  /** Fixed text, and fields. */
  readonly parts: readonly (string | { readonly field: DateField })[];
  /** The minutes ahead of UTC that its fixed text states, as `-03:00` does. */
  readonly offset: number | undefined;
}

export function hasField({ parts }: Pick<DatePattern, 'parts'>, ...fields: DateField[]): boolean {
  return parts.some((part) => typeof part !== 'string' && fields.includes(part.field));
}

export function parseDatePattern(source: string, where: string): DatePattern {
  const wrong = (problem: string): Error =>
    setupError(
      where,
      `dateFormat "${source}" ${problem}. It takes 'rfc822', or a pattern of ${FIELDS.join(' ')} with other letters in single quotes.`,
    );
  const parts: DatePattern['parts'][number][] = [];
  const has = (...fields: DateField[]): boolean => hasField({ parts }, ...fields);
  for (const [token, quoted, letter] of source.matchAll(/'([^']+)'|([A-Za-z'])\2*|[^A-Za-z']+/g)) {
    const field = FIELDS.find((each) => each === token);
    if (letter && !field) throw wrong(`has the unknown "${token}"`);
    if (field && has(field)) throw wrong(`repeats "${token}"`);
    parts.push(field ? { field } : (quoted ?? token));
  }
  if (!has('yyyy', 'yy', 'MM', 'dd', 'HH', 'mm', 'ss')) throw wrong('has no part of a date');
  if (has('yyyy') && has('yy')) throw wrong('has the year twice');
  if (has('MM') && has('dd') && !has('yyyy', 'yy'))
    throw wrong('has no year, without which February 29 could not be read');
  // With no hour to take up the offset, it would move the day.
  return { source, parts, offset: has('HH') && !has('XXX') ? literalOffset(source) : undefined };
}
