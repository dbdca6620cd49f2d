// A time as a clock shows it, and the instant that it means in a zone.
import { offsetAt, type Zone } from '../../shape/time-zone.js';

export const MINUTE_MS = 60 * 1000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export interface ClockTime {
  /** Milliseconds since 1970, counted as if the clock were in UTC. */
  readonly time: number;
  /** Minutes ahead of UTC, if the text says. */
  readonly offset?: number;
  /** For text that names a whole day or a whole hour: its length. */
  readonly span?: number;
}

/** From the year down to the millisecond. `undefined` for a time that the calendar lacks, where `Date` would roll over. */
export function timeOf(fields: readonly number[]): number | undefined {
  const [year, month, day, hour = 0, minute = 0, second = 0, millisecond = 0] = fields;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 59) return undefined;
  return date.setUTCHours(hour, minute, second, millisecond);
}

/** A time that a clock change repeats is the earlier one. One that it skips is `undefined`. */
export function instantOf({ time, offset, span = 0 }: ClockTime, zone: Zone): number | undefined {
  if (offset !== undefined || typeof zone === 'number')
    return time - offsetAt(offset ?? zone, time);
  const before = offsetAt(zone, time - DAY_MS);
  const after = offsetAt(zone, time + DAY_MS);
  const found = [Math.max(before, after), Math.min(before, after)].find(
    (each) => offsetAt(zone, time - each) === each,
  );
  if (found !== undefined) return time - found;
  // A day whose first hour is skipped begins when the clocks change.
  return after - before < span ? time - before : undefined;
}

/** Whether the year is from `first` to 9999, so that it has four digits. */
export function isInYears(time: number, first: number = 0): boolean {
  const year = new Date(time).getUTCFullYear();
  return year >= first && year <= 9999;
}

/** The years 1950 to 2049, as RFC 5322 and X.509 have it. */
export function fullYear(twoDigits: number): number {
  return twoDigits + (twoDigits < 50 ? 2000 : 1900);
}

/** Minutes ahead of UTC for `Z`, `+02`, `+0200` or `+02:00`. NaN if there is no such offset. */
export function parseOffset(text: string): number {
  if (text.toUpperCase() === 'Z') return 0;
  const [hours, minutes] = [text.slice(1, 3), text.slice(3).replace(':', '')].map(Number);
  return hours < 24 && minutes < 60 ? (text[0] === '-' ? -1 : 1) * (hours * 60 + minutes) : NaN;
}

/** `Z`, or the likes of `-03:00`. */
export function formatOffset(minutes: number): string {
  if (minutes === 0) return 'Z';
  const size = new Date(Math.abs(minutes) * MINUTE_MS).toISOString().slice(11, 16);
  return (minutes < 0 ? '-' : '+') + size;
}
