// The options that spell a value otherwise than JSON does: `booleans`, `dateFormat` and `timeZone`.
import { setupError } from '../common/setup-error.js';
import { dateFormatOf } from './date-format.js';
import type { Scalar } from './nodes.js';
import type { XmlObject } from './schema.js';
import { isToken } from './token.js';

export function hasSpelling(xml: XmlObject): boolean {
  return (
    xml['x-booleans'] !== undefined ||
    xml['x-dateFormat'] !== undefined ||
    xml['x-timeZone'] !== undefined
  );
}

export function withoutSpelling(xml: XmlObject): XmlObject {
  return { ...xml, 'x-booleans': undefined, 'x-dateFormat': undefined, 'x-timeZone': undefined };
}

/** Those of a union's options that suit one of its members, when that is a node of its own. */
export function spellingFor(member: Scalar | undefined, xml: XmlObject): XmlObject {
  const leaves = member ? leavesOf(member) : [];
  const takesWords = leaves.some(({ type, booleans }) => type === 'boolean' && !booleans);
  const dates = leaves.filter((leaf) => isDate(leaf) && !leaf.enum);
  const takesForm = dates.some((date) => !hasOwnForm(date));
  const takesZone = dates.some(({ dateFormat }) => dateFormat?.timeZone === undefined);
  return {
    ...(takesWords && { 'x-booleans': xml['x-booleans'] }),
    ...(takesForm && { 'x-dateFormat': xml['x-dateFormat'] }),
    ...(takesZone && { 'x-timeZone': xml['x-timeZone'] }),
  };
}

export function isSpelled({ booleans, dateFormat, members }: Scalar): boolean {
  return (
    booleans !== undefined ||
    dateFormat !== undefined ||
    (members.length > 0 && members.some(isSpelled))
  );
}

/** The scalars that a union or a list is made of, or else the scalar itself. */
export function leavesOf(scalar: Scalar): Scalar[] {
  return scalar.members.length > 0 ? scalar.members.flatMap(leavesOf) : [scalar];
}

/** Gives the options to the scalar, or to those of its members that can take them. */
export function spell(scalar: Scalar, xml: XmlObject, where: string): Scalar {
  if (!hasSpelling(xml)) return scalar;
  const words = xml['x-booleans'];
  const booleans = words === undefined ? undefined : wordsOf(words, where);
  // Beside a member that is declared a date, a plain string is any other text.
  const hasDate = leavesOf(scalar).some(isDate);
  const visit = (each: Scalar): Scalar => {
    if (each.members.length > 0) return { ...each, members: each.members.map(visit) };
    if (each.type === 'boolean') return { ...each, booleans: each.booleans ?? booleans };
    const takes = isDate(each) || (each.type === 'string' && !hasDate && !each.format);
    if (!takes || each.enum) return each;
    const dateFormat = dateFormatOf(xml, each.dateFormat, each.format === 'date', where);
    return dateFormat ? { ...each, format: each.format ?? 'date-time', dateFormat } : each;
  };
  return visit(scalar);
}

function hasOwnForm({ dateFormat }: Scalar): boolean {
  return dateFormat !== undefined && dateFormat.form !== 'iso';
}

function isDate({ type, format }: Scalar): boolean {
  return type === 'string' && (format === 'date' || format === 'date-time');
}

function wordsOf(words: unknown, where: string): Scalar['booleans'] {
  if (words === 'presence') return words;
  const isWord = (word: unknown): boolean => typeof word === 'string' && isToken(word);
  if (Array.isArray(words) && words.length === 2 && words.every(isWord) && words[0] !== words[1])
    return words as [string, string];
  throw setupError(
    where,
    `booleans must be 'presence', or two different words with no spaces around them, as in ['Y', 'N'], not ${JSON.stringify(words)}.`,
  );
}

/** Throws for an option that none of the scalars took. */
export function requireSpelled(scalars: readonly Scalar[], xml: XmlObject, where: string): void {
  const leaves = scalars.flatMap(leavesOf);
  if (xml['x-booleans'] !== undefined && !leaves.some(({ booleans }) => booleans))
    throw setupError(
      where,
      'booleans is for a boolean. If this is one, say so with @ApiProperty({ type: Boolean }).',
    );
  const option = (['dateFormat', 'timeZone'] as const).find(
    (name) => xml[`x-${name}`] !== undefined,
  );
  if (option && !leaves.some(({ dateFormat }) => dateFormat))
    throw setupError(
      where,
      `${option} is for a Date, or a string with no enum and no format but date or date-time. If this is one, say so with @ApiProperty({ type: Date }).`,
    );
}
