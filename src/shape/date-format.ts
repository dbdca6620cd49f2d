// Resolves the options `dateFormat` and `timeZone` of one date.
import { setupError } from '../common/setup-error.js';
import { parseDatePattern, type DatePattern } from './date-pattern.js';
import type { XmlObject } from './schema.js';
import { zoneOf, type Zone } from './time-zone.js';
import { isToken } from './token.js';

export interface DateFormat {
  /** It is `iso` where only a `timeZone` is given. */
  readonly form: 'iso' | 'rfc822' | DatePattern;
  /** The option, as it was given. */
  readonly timeZone: string | undefined;
  /** Dates are written in it, and text with no offset is read in it. */
  readonly zone: Zone;
  /** Whether the value is a day, as for `format: 'date'`. */
  readonly isDay: boolean;
}

/** @param own what a union's member or a list's item has said for itself, which wins */
export function dateFormatOf(
  xml: XmlObject,
  own: DateFormat | undefined,
  isDay: boolean,
  where: string,
): DateFormat | undefined {
  const { 'x-dateFormat': given, 'x-timeZone': givenZone } = xml;
  if (given === undefined && givenZone === undefined) return own;
  const outer = formOf(given, where);
  const form = own && own.form !== 'iso' ? own.form : outer;
  const timeZone = own?.timeZone ?? givenZone;
  // A day is that day in any zone, so an offset in its pattern does not move it.
  const stated = typeof form === 'object' && !isDay ? form.offset : undefined;
  const zone = timeZone === undefined ? (stated ?? 0) : zoneOf(timeZone, where);
  if (stated !== undefined && stated !== zone)
    throw setupError(
      where,
      `dateFormat "${(form as DatePattern).source}" states an offset of its own, which is not that of timeZone "${timeZone}". Put XXX in its place.`,
    );
  return { form, timeZone, zone, isDay };
}

function formOf(form: unknown, where: string): DateFormat['form'] {
  if (form === undefined) return 'iso';
  if (form === 'rfc822') return form;
  if (typeof form === 'string' && isToken(form.replaceAll("'", '')))
    return parseDatePattern(form, where);
  throw setupError(
    where,
    `dateFormat must be 'rfc822' or a pattern whose only white space is single spaces inside it, not ${JSON.stringify(form)}.`,
  );
}
