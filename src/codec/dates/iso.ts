import type { Zone } from '../../shape/time-zone.js';
import { DAY_MS, instantOf, parseOffset, timeOf, type ClockTime } from './clock.js';
import { ISO_DATE_TIME } from './grammar.js';

export interface IsoTime extends ClockTime {
  /** All the digits after the seconds, of which `time` has three. */
  readonly fraction: string;
}

/** `24:00:00` is the end of its day. A day with no time is that day in any zone, so its offset is left out. */
export function parseIso(text: string): IsoTime | undefined {
  const usual = text.replace(/T24(?=:00:00(\.0+)?([Z+-]|$))/, 'T00');
  const match = ISO_DATE_TIME.exec(usual);
  if (!match) return undefined;
  const { 4: hour, 7: fraction = '', 8: zone } = match;
  const fields = [...match.slice(1, 7), fraction.slice(0, 3).padEnd(3, '0')];
  const time = timeOf(fields.map((digits) => Number(digits ?? 0)));
  const offset = hour && zone ? parseOffset(zone) : undefined;
  if (time === undefined || Number.isNaN(offset)) return undefined;
  return { time: usual === text ? time : time + DAY_MS, offset, span: hour ? 0 : DAY_MS, fraction };
}

/** To the millisecond. Text with no offset is in `zone`. */
export function parseTimestamp(text: string, zone: Zone): Date | undefined {
  const clock = parseIso(text);
  const instant = clock && instantOf(clock, zone);
  return instant === undefined ? undefined : new Date(instant);
}

/** Whether the month has the day, for text that starts with a date of any year. */
export function isOnCalendar(text: string): boolean {
  // Leap years repeat every 400 years, so the last four digits decide.
  const [, year, month, day] = /(\d{4})-(\d\d)-(\d\d)/.exec(text) ?? [];
  return Number(day) <= 28 || timeOf([year, month, day].map(Number)) !== undefined;
}
