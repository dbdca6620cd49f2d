import { ZONES } from '../../shape/zones.js';
import { momentOf, offsetOf } from './iso.js';

/** For text whose blanks are collapsed, in the syntax that JavaScript and XSD share. */
export const RFC822_SYNTAX: string =
  '([A-Za-z]{3,9} ?,? ?)?([0-9]{1,2})[ \\-]([A-Za-z]{3,9})[ \\-]([0-9]{4}|[0-9]{2}),? ' +
  '([0-9]{1,2}):([0-9]{2})(:[0-9]{2})? ?' +
  '([A-Za-z]{1,4}|(GMT|UTC?)?([+\\-][0-9]{2}(:?[0-9]{2})?))( ?\\([^()]*\\))?';
const RFC822 = new RegExp(`^${RFC822_SYNTAX}$`);

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

export function parseRfc822(text: string): Date | undefined {
  const match = RFC822.exec(text.replace(/[ \t\r\n]+/g, ' '));
  if (!match) return undefined;
  const [, weekday, day, month, year, hour, minute, second = ':00', zone, , offset] = match;
  // Feeds often get the weekday wrong, so any weekday is accepted.
  if (weekday && indexIn(WEEKDAYS, weekday.replace(/[ ,]/g, '')) < 0) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 50 ? 2000 : 1900;
  const time = [hour, minute, second.slice(1)].map(Number);
  return momentOf(
    [century + Number(year), indexIn(MONTHS, month) + 1, Number(day), ...time],
    offset ? offsetOf(offset) : (ZONES.get(zone.toUpperCase()) ?? NaN) * 60,
  );
}

function indexIn(names: readonly string[], start: string): number {
  return names.findIndex((name) => name.startsWith(start.toLowerCase()));
}
