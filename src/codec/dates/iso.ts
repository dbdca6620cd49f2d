import { ISO_DATE_TIME } from './grammar.js';

/** Minutes ahead of UTC for `+02`, `+0200` or `+02:00`. NaN if there is no such offset. */
export function offsetOf(zone: string): number {
  const [hours, minutes] = [zone.slice(1, 3), zone.slice(3).replace(':', '')].map(Number);
  return hours < 24 && minutes < 60 ? (zone[0] === '-' ? -1 : 1) * (hours * 60 + minutes) : NaN;
}

/**
 * Gives `undefined` for a time that the calendar lacks, where `Date` would roll over, and for a
 * year of more than four digits.
 */
export function momentOf(fields: readonly number[], offset: number = 0): Date | undefined {
  const [year, month, day, hour, minute, second] = fields;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 59) return undefined;
  date.setUTCHours(hour, minute - offset, second);
  return date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999 ? date : undefined;
}

/** To the millisecond. A time with no offset is in UTC, and `24:00:00` is the end of its day. */
export function parseTimestamp(text: string): Date | undefined {
  const usual = text.replace(/T24(?=:00:00(\.0+)?([Z+-]|$))/, 'T00');
  const match = ISO_DATE_TIME.exec(usual);
  if (!match) return undefined;
  // The offset is applied last, as it may take the usual "no end", 9999-12-31, into the year 10000.
  const date = momentOf(fieldsOf(match));
  const offset = (offsetIn(match) ?? 0) * 60 * 1000;
  const fraction = /[.,](\d{1,3})/.exec(text)?.[1] ?? '';
  const rest = usual === text ? Number(fraction.padEnd(3, '0')) : 24 * 60 * 60 * 1000;
  const moment = date && new Date(date.getTime() + rest - offset);
  return moment && !Number.isNaN(moment.getTime()) ? moment : undefined;
}

/**
 * To the second. A time with no offset, and a day with no time, keep their fields in any zone.
 *
 * @param ahead minutes to add to a time, so that the result's UTC fields are those of another zone
 */
export function parseIso(text: string, ahead: number = 0): Date | undefined {
  const match = ISO_DATE_TIME.exec(text);
  if (!match) return undefined;
  const offset = offsetIn(match);
  return momentOf(fieldsOf(match), offset === undefined ? 0 : offset - ahead);
}

function fieldsOf(match: RegExpExecArray): number[] {
  return match.slice(1, 7).map((digits) => Number(digits ?? 0));
}

/** `undefined` for a time with no offset, and for a day with no time. */
function offsetIn({ 4: hour, 7: zone }: RegExpExecArray): number | undefined {
  if (!hour || !zone) return undefined;
  return zone.toUpperCase() === 'Z' ? 0 : offsetOf(zone);
}

/** Whether the month has the day, for text that starts with a date of any year. */
export function isOnCalendar(text: string): boolean {
  // Leap years repeat every 400 years, so the last four digits decide.
  const [, year, month, day] = /(\d{4})-(\d\d)-(\d\d)/.exec(text) ?? [];
  return Number(day) <= 28 || momentOf([year, month, day, 0, 0, 0].map(Number)) !== undefined;
}
