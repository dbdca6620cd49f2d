import { INFERRED_DATE, INFERRED_TIME } from '../../codec/dates/grammar.js';

const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;
/** Names whose digits are a code and not a number, so the next document may have a leading zero. */
const LABEL = /(?:^|[^a-z])(?:id|(?:post|zip|bar)?code|zip|(?:tele)?phone|fax|number|version)$/i;

/** Whether the text comes back the same from a number: `007`, `1.50` and `-0` do not. */
function isNumber(text: string): boolean {
  const value = Number(text);
  return (
    PLAIN_NUMBER.test(text) && String(value) === text && Math.abs(value) <= Number.MAX_SAFE_INTEGER
  );
}

function isDay(text: string): boolean {
  const time = INFERRED_DATE.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

const TYPES: readonly [name: string, fits: (text: string) => boolean][] = [
  ['boolean', (text) => text === 'true' || text === 'false'],
  ['int', (text) => isNumber(text) && (Number(text) | 0) === Number(text)],
  ['double', isNumber],
  ['date', isDay],
  ['dateTime', (text) => isDay(text.slice(0, 10)) && INFERRED_TIME.test(text.slice(10))],
];

/** The narrowest built-in type that writes each of these texts back as it is. */
export function simpleTypeOf(name: string, texts: readonly string[]): string {
  if (texts.length === 0 || LABEL.test(name.replace(/([a-z])([A-Z])/g, '$1 $2'))) return 'string';
  return TYPES.find(([, fits]) => texts.every(fits))?.[0] ?? 'string';
}
