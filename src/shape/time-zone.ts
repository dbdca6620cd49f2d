// The option `timeZone`. The rules of each zone come from `Intl`.
import { setupError } from '../common/setup-error.js';

/** An IANA name, or a fixed number of minutes ahead of UTC. */
export type Zone = string | number;

const OFFSET = /^([+-])(\d\d)(?::?([0-5]\d))?$/;
/** XML Schema allows no larger offset. */
export const MAX_OFFSET_MINUTES = 14 * 60;
/** `Intl` also takes short names that are not IANA's, and its BST is the time of Bangladesh. */
const SHORT_NAMES = /^(CET|EET|EST|HST|MET|MST|PRC|ROC|ROK|UCT|WET)$/i;

export function zoneOf(timeZone: unknown, where: string): Zone {
  const zone = typeof timeZone === 'string' ? (offsetIn(timeZone) ?? named(timeZone)) : undefined;
  if (zone !== undefined) return zone;
  throw setupError(
    where,
    `timeZone must be an IANA name such as 'Europe/Warsaw', or an offset of up to 14 hours such as '-03:00', not ${JSON.stringify(timeZone)}.`,
  );
}

function offsetIn(text: string): number | undefined {
  if (/^(Etc\/)?(UTC|GMT)$/i.test(text)) return 0;
  const [, sign, hours, minutes = '0'] = OFFSET.exec(text) ?? [];
  const size = Number(hours) * 60 + Number(minutes);
  return size <= MAX_OFFSET_MINUTES ? (sign === '-' ? 0 - size : size) : undefined;
}

function named(name: string): string | undefined {
  if (!/^[A-Za-z]/.test(name) || (name.length === 3 && !SHORT_NAMES.test(name))) return undefined;
  try {
    formatterFor(name);
    return name;
  } catch {
    return undefined;
  }
}

/** Only schemas name zones, so this does not grow with requests. */
const formatters = new Map<string, Intl.DateTimeFormat>();

function formatterFor(timeZone: string): Intl.DateTimeFormat {
  let formatter = formatters.get(timeZone);
  if (!formatter) {
    // Without a field of its own it would format the whole date, which is slower.
    const options = { timeZone, timeZoneName: 'longOffset', second: 'numeric' } as const;
    formatters.set(timeZone, (formatter = new Intl.DateTimeFormat('en-US', options)));
  }
  return formatter;
}

/** The milliseconds by which the zone is ahead of UTC at an instant. Old offsets have seconds. */
export function offsetAt(zone: Zone, instant: number): number {
  if (typeof zone === 'number') return zone * 60 * 1000;
  const text = formatterFor(zone).format(instant);
  const match = /GMT(?:([+\-\u2212])(\d\d):(\d\d)(?::(\d\d))?)?(?![\d:+\-\u2212])/.exec(text);
  if (!match) throw new Error(`nestjs-xml: Intl gave no offset for ${zone}, but "${text}".`);
  const [, sign = '+', hours = 0, minutes = 0, seconds = 0] = match;
  const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  return sign === '+' ? size : 0 - size;
}
