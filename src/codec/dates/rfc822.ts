import { ZONES } from '../../shape/zones.js';
import { formatOffset, fullYear, parseOffset, timeOf, type ClockTime } from './clock.js';

const DATE_AND_TIME =
  '([A-Za-z]{3,9} ?,? ?)?([0-9]{1,2})[ \\-]([A-Za-z]{3,9})[ \\-]([0-9]{4}|[0-9]{2}),? ' +
  '([0-9]{1,2}):([0-9]{2})(:[0-9]{2})? ?';
const ZONE = '([A-Za-z]{1,4}|(GMT|UTC?)?([+\\-][0-9]{2}(:?[0-9]{2})?))';
const COMMENT = '( ?\\([^()]*\\))?';

/** For text whose blanks are collapsed, in the syntax that JavaScript and XSD share. */
export function rfc822Syntax(needsZone: boolean): string {
  return DATE_AND_TIME + (needsZone ? ZONE + COMMENT : `(${ZONE}${COMMENT})?`);
}

const RFC822 = new RegExp(`^${DATE_AND_TIME}(?:${ZONE}${COMMENT})?$`);

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

export function formatRfc822({ time, offset = 0 }: ClockTime): string {
  const text = new Date(time).toUTCString();
  return offset === 0 ? text : text.replace('GMT', formatOffset(offset).replace(':', ''));
}

export function parseRfc822(text: string, needsZone: boolean): ClockTime | undefined {
  const match = RFC822.exec(text.replace(/[ \t\r\n]+/g, ' '));
  if (!match) return undefined;
  const [, weekday, day, month, year, hour, minute, second = ':00', zone, , offset] = match;
  // Feeds often get the weekday wrong, so any weekday is accepted.
  if (weekday && indexIn(WEEKDAYS, weekday.replace(/[ ,]/g, '')) < 0) return undefined;
  const time = timeOf([
    year.length === 4 ? Number(year) : fullYear(Number(year)),
    indexIn(MONTHS, month) + 1,
    ...[day, hour, minute, second.slice(1)].map(Number),
  ]);
  if (time === undefined) return undefined;
  if (!zone) return needsZone ? undefined : { time };
  const minutes = offset ? parseOffset(offset) : (ZONES.get(zone.toUpperCase()) ?? NaN) * 60;
  return Number.isNaN(minutes) ? undefined : { time, offset: minutes };
}

function indexIn(names: readonly string[], start: string): number {
  return names.findIndex((name) => name.startsWith(start.toLowerCase()));
}
