import { literalOffset } from './literal-offset.js';
import { setupError } from '../common/setup-error.js';

/** From the year down, which is the order of their digits in ISO 8601. */
export const DATE_FIELDS: readonly string[] = ['yyyy', 'MM', 'dd', 'HH', 'mm', 'ss'];

export interface DatePattern {
  readonly source: string;
  /** Literal text, and indexes into `DATE_FIELDS`. */
  readonly parts: readonly (string | number)[];
  /** The minutes by which the text is ahead of UTC. */
  readonly offset: number;
}

export function parseDatePattern(source: string, where: string): DatePattern {
  const wrong = (problem: string): Error =>
    setupError(
      where,
      `dateFormat "${source}" ${problem}. It takes 'rfc822', or a pattern of ${DATE_FIELDS.join(' ')} with other letters in single quotes.`,
    );
  const parts: (string | number)[] = [];
  for (const [token, quoted, letter] of source.matchAll(/'([^']+)'|([A-Za-z'])\2*|[^A-Za-z']+/g)) {
    const field = DATE_FIELDS.indexOf(token);
    if (letter && field < 0) throw wrong(`has the unknown "${token}"`);
    if (parts.includes(field)) throw wrong(`repeats "${token}"`);
    parts.push(letter ? field : (quoted ?? token));
  }
  if (parts.every((part) => typeof part === 'string')) throw wrong('has no part of a date');
  if (parts.includes(1) && parts.includes(2) && !parts.includes(0))
    throw wrong('has no year, without which February 29 could not be read');
  // With no hour to take up the offset, it would move the day.
  const hasHour = parts.includes(DATE_FIELDS.indexOf('HH'));
  return { source, parts, offset: hasHour ? literalOffset(source) : 0 };
}
