// Converts between a value in ISO 8601 and the text that its `dateFormat` and `timeZone` ask for.
import type { DateFormat } from '../../shape/date-format.js';
import { hasField } from '../../shape/date-pattern.js';
import { MAX_OFFSET_MINUTES, offsetAt, type Zone } from '../../shape/time-zone.js';
import {
  DAY_MS,
  formatOffset,
  fullYear,
  instantOf,
  isInYears,
  MINUTE_MS,
  type ClockTime,
} from './clock.js';
import { parseIso } from './iso.js';
import { formatPattern, parsePattern, patternSyntax } from './pattern.js';
import { formatRfc822, parseRfc822, rfc822Syntax } from './rfc822.js';

/** Nothing for text that is not a date in ISO 8601, or is a local time that the zone skips. */
export function formatDate(format: DateFormat, iso: string): string | undefined {
  const given = parseIso(iso);
  const clock = given && clockFor(format, given);
  if (!clock || !isInYears(clock.time)) return undefined;
  const { form, isDay } = format;
  if (form === 'iso') return isDay ? dayOf(clock.time) : timestampOf(clock, given.fraction);
  return form === 'rfc822' ? formatRfc822(clock) : formatPattern(form, clock);
}

/** What a clock in the format's zone shows at the given time. */
function clockFor({ form, zone, isDay }: DateFormat, given: ClockTime): ClockTime | undefined {
  const showsOffset =
    typeof form === 'object' ? hasField(form, 'XXX') : form === 'rfc822' || !isDay;
  const isLocal = given.offset === undefined;
  if (isLocal && isDay && !showsOffset) return given;
  const instant = instantOf(given, zone);
  if (instant === undefined) return undefined;
  const clock = clockAt(instant, zone);
  if (showsOffset && typeof form === 'object' && !hasField(form, 'HH', 'mm', 'ss')) {
    // A day with an offset is read as its midnight, which may be before that day's clock change.
    const midnight = { time: Math.floor(clock.time / DAY_MS) * DAY_MS, span: DAY_MS };
    const start = instantOf(midnight, zone) ?? instant;
    return { time: midnight.time, offset: dayOffset(midnight.time - start) };
  }
  if (isDay) return { time: clock.time, offset: dayOffset(clock.time - instant) };
  if (isLocal || !showsOffset) return clock;
  // The text must mean the same instant, though an offset in it has no seconds.
  const time = instant + clock.offset * MINUTE_MS;
  // The usual "no start" and "no end", in the years 1 and 9999, may fit only in UTC.
  const fits = isInYears(time, 1) && Math.abs(clock.offset) <= MAX_OFFSET_MINUTES;
  return fits ? { time, offset: clock.offset } : { time: instant, offset: 0 };
}

/** In minutes. Old offsets have seconds, and rounding those up would put midnight in the day before. */
function dayOffset(milliseconds: number): number {
  return Math.floor(milliseconds / MINUTE_MS);
}

function clockAt(instant: number, zone: Zone): ClockTime & { offset: number } {
  const ahead = offsetAt(zone, instant);
  return { time: instant + ahead, offset: Math.trunc(ahead / MINUTE_MS) };
}

/** A day, or else a timestamp in UTC. Nothing for text that does not fit, or that the zone skips. */
export function parseDate(format: DateFormat, text: string): string | undefined {
  const { form, zone, timeZone, isDay } = format;
  const clock = clockIn(format, text);
  if (!clock) return undefined;
  if (isDay) {
    // A pattern states its day, unless it has a whole time that is to be seen from the `timeZone`.
    const statesDay = typeof form === 'object' && !(timeZone && hasField(form, 'HH'));
    const isLocal = clock.offset === undefined || statesDay;
    const { time } = isLocal ? clock : clockAt(instantOf(clock, zone) as number, zone);
    return isInYears(time) ? dayOf(time) : undefined;
  }
  const instant = instantOf(clock, zone);
  if (instant === undefined) return undefined;
  // A time alone is on the first day of 1970 in UTC, even if the offset takes it past midnight.
  const time = isTimeAlone(format) ? new Date(instant).setUTCFullYear(1970, 0, 1) : instant;
  const fraction = new Date(time).toISOString().slice(-4, -1) + (clock.fraction?.slice(3) ?? '');
  if (isInYears(time)) return timestampOf({ time }, fraction);
  // The usual "no end", 9999-12-31, may be in the year 10000 in UTC, which few validators take.
  const offset = Math.trunc((clock.time - instant) / MINUTE_MS);
  return isInYears(clock.time) ? timestampOf({ time: clock.time, offset }, fraction) : undefined;
}

function clockIn(
  { form, timeZone, isDay }: DateFormat,
  text: string,
): (ClockTime & { fraction?: string }) | undefined {
  if (form === 'rfc822') return parseRfc822(text, timeZone === undefined);
  if (form !== 'iso') return parsePattern(form, text);
  // As in the XSD, a timestamp is no day, which would lose its time, and a day is no timestamp.
  const clock = parseIso(text);
  return (clock?.span === DAY_MS) === isDay ? clock : undefined;
}

function isTimeAlone({ form }: DateFormat): boolean {
  return typeof form === 'object' && !hasField(form, 'yyyy', 'yy', 'MM', 'dd');
}

/** Whether the format is for a day, and the text has a time other than midnight. */
export function dropsTime(format: DateFormat, text: string): boolean {
  return format.isDay && (clockIn(format, text)?.time ?? 0) % DAY_MS !== 0;
}

function dayOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

function timestampOf({ time, offset = 0 }: ClockTime, fraction: string): string {
  const seconds = new Date(time).toISOString().slice(0, 19);
  return `${seconds}${fraction && `.${fraction}`}${formatOffset(offset)}`;
}

/** Whether the text fits the format, but is a local time that a clock change skips. */
export function isSkipped(format: DateFormat, text: string): boolean {
  const clock = clockIn(format, text);
  return clock !== undefined && instantOf(clock, format.zone) === undefined;
}

/** Why the text for a value would be read as another time, and not just as a less exact one. */
export function ambiguityOf(format: DateFormat, iso: string): string | undefined {
  const { form, zone, timeZone, isDay } = format;
  const given = parseIso(iso);
  const clock = given && clockFor(format, given);
  if (!clock) return undefined;
  if (isDay && timeZone && dayOf(clock.time) !== dayOf(given.time))
    return `That is another day in ${timeZone}. Send the day alone, with no time.`;
  if (typeof form !== 'object') return undefined;
  const year = new Date(clock.time).getUTCFullYear();
  if (hasField(form, 'yy') && fullYear(year % 100) !== year)
    return 'Two digits stand for the years 1950 to 2049.';
  const isLocalTime = !isDay && hasField(form, 'HH') && !hasField(form, 'XXX');
  if (!isLocalTime) return undefined;
  const instant = instantOf(given, zone) as number;
  if (isTimeAlone(format)) {
    const time = new Date(clock.time).setUTCFullYear(1970, 0, 1);
    return instantOf({ time }, zone) === time - offsetAt(zone, instant)
      ? undefined
      : `A time alone is read on 1970-01-01, when ${timeZone} had another offset. Send it on that day.`;
  }
  return instantOf({ time: clock.time }, zone) === instant
    ? undefined
    : `The clocks repeat that time in ${timeZone}, and this is the later one.`;
}

export function describeDate({ form, isDay }: DateFormat): string {
  if (form === 'iso')
    return isDay
      ? 'a day with no time (such as 2030-01-15)'
      : 'a date with a time (such as 2030-01-15T09:30:00)';
  return form === 'rfc822'
    ? 'an RFC 822 date (such as Tue, 15 Jan 2030 09:30:00 GMT)'
    : `a date in the form ${form.source}`;
}

/** The value of an `xs:pattern`. Nothing for ISO 8601, for which XML Schema has types. */
export function dateSyntax({ form, timeZone }: DateFormat): string | undefined {
  if (form === 'iso') return undefined;
  return form === 'rfc822' ? rfc822Syntax(timeZone === undefined) : patternSyntax(form);
}
