// Finds the offset from UTC that the fixed text of a date pattern states.
import { ZONES } from './zones.js';

/** The clearest first. A dash also separates fields, so `yyyy-MM-01` and `HH-mm-10` match none. */
const OFFSETS: readonly RegExp[] = [
  // GMT-3, UTC+5:30
  /(?:GMT|UTC?)([+-])(\d\d?)(?::?([0-5]\d))?(?![\d:])/g,
  // -03:00, +8:00
  /([+-])(\d\d?):([0-5]\d)(?![\d:])/g,
  // [-5:EST] and [-5], as in OFX
  /\[([+-])(\d\d?)(?::[A-Za-z]+)?\]/g,
  // +02 and +0200, or -03 and -0300 after a space
  /(\+|(?<= )-)(\d\d)([0-5]\d)?(?![\d:])/g,
  // -0300 straight after the time
  /(?:HH|mm|ss|SSS)[\d:.,]*(-)(\d\d)([0-5]\d)(?![\d:])/g,
  // -03 straight after a time that has no dashes of its own
  /HH(?:mm|ss|SSS|[\d:.,])+(-)(\d\d)(?![\d:])/g,
];
const MAX_HOURS = 14;
/** RFC 822 and feeds agree on these, but elsewhere CST is also China's time, and PST the Philippines'. */
const AMBIGUOUS: readonly string[] = ['EST', 'EDT', 'CST', 'CDT', 'MST', 'PST', 'BST'];

/** Minutes ahead of UTC, unless the pattern states no offset and names no zone beyond doubt. */
export function literalOffset(pattern: string): number | undefined {
  const unquoted = pattern.replaceAll("'", '');
  for (const form of OFFSETS) {
    const match = [...unquoted.matchAll(form)].findLast(([, , hours]) => +hours <= MAX_HOURS);
    if (!match) continue;
    const [, sign, hours, minutes = '0'] = match;
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  }
  const words = pattern.match(/'[^']+'/g)?.flatMap((quoted) => quoted.split(/[^A-Za-z]+/)) ?? [];
  const name = words.find((word) => ZONES.has(word) && !AMBIGUOUS.includes(word));
  return name === undefined ? undefined : (ZONES.get(name) as number) * 60;
}
