// The options that spell a value otherwise than JSON does: `booleans` and `dateFormat`.
import { parseDatePattern } from './date-pattern.js';
import { setupError } from '../common/setup-error.js';
import type { DateFormat, Scalar } from './nodes.js';
import type { XmlObject } from './schema.js';

/** Readers trim and XSD collapses blanks, so only single spaces inside a text survive. */
const TOKEN = /^[^\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+( [^\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+)*$/u;

export function hasSpelling(xml: XmlObject): boolean {
  return xml['x-booleans'] !== undefined || xml['x-dateFormat'] !== undefined;
}

export function withoutSpelling(xml: XmlObject): XmlObject {
  return { ...xml, 'x-booleans': undefined, 'x-dateFormat': undefined };
}

/** Those of a union's options that suit one of its members, when that is a node of its own. */
export function spellingFor(member: Scalar | undefined, xml: XmlObject): XmlObject {
  const leaves = member ? leavesOf(member) : [];
  const takesWords = leaves.some(({ type, booleans }) => type === 'boolean' && !booleans);
  const takesForm = leaves.some((leaf) => isDate(leaf) && !leaf.enum && !leaf.dateFormat);
  return {
    ...(takesWords && { 'x-booleans': xml['x-booleans'] }),
    ...(takesForm && { 'x-dateFormat': xml['x-dateFormat'] }),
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
  const { 'x-booleans': words, 'x-dateFormat': form } = xml;
  const booleans = words === undefined ? undefined : wordsOf(words, where);
  const dateFormat = form === undefined ? undefined : dateFormatOf(form, where);
  // Beside a member that is declared a date, a plain string is any other text.
  const hasDate = leavesOf(scalar).some(isDate);
  const visit = (each: Scalar): Scalar => {
    if (each.members.length > 0) return { ...each, members: each.members.map(visit) };
    if (each.type === 'boolean') return { ...each, booleans: each.booleans ?? booleans };
    const takes = isDate(each) || (each.type === 'string' && !hasDate && !each.format);
    return dateFormat && takes && !each.enum && !each.dateFormat
      ? { ...each, format: each.format ?? 'date-time', dateFormat: formFor(each, dateFormat) }
      : each;
  };
  return visit(scalar);
}

/** A day is that day in any zone, so an offset does not move it. */
function formFor({ format }: Scalar, form: DateFormat): DateFormat {
  return format === 'date' && form !== 'rfc822' ? { ...form, offset: 0 } : form;
}

function isDate({ type, format }: Scalar): boolean {
  return type === 'string' && (format === 'date' || format === 'date-time');
}

function wordsOf(words: unknown, where: string): readonly [string, string] {
  const isWord = (word: unknown): boolean => typeof word === 'string' && TOKEN.test(word);
  if (Array.isArray(words) && words.length === 2 && words.every(isWord) && words[0] !== words[1])
    return words as [string, string];
  throw setupError(
    where,
    `booleans must be two different words with no blanks around them, as in ['Y', 'N'], not ${JSON.stringify(words)}.`,
  );
}

function dateFormatOf(form: unknown, where: string): Scalar['dateFormat'] {
  if (form === 'rfc822') return form;
  if (typeof form === 'string' && TOKEN.test(form.replaceAll("'", '')))
    return parseDatePattern(form, where);
  throw setupError(
    where,
    `dateFormat must be 'rfc822' or a pattern whose only blanks are single spaces inside it, not ${JSON.stringify(form)}.`,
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
  if (xml['x-dateFormat'] !== undefined && !leaves.some(({ dateFormat }) => dateFormat))
    throw setupError(
      where,
      'dateFormat is for a Date, or a string with no enum and no format but date or date-time. If this is one, say so with @ApiProperty({ type: Date }).',
    );
}

/** Throws if the items of a space-separated list would have spaces of their own. */
export function requireUnspaced(list: Scalar, where: string): void {
  for (const { booleans = [], dateFormat } of leavesOf(list)) {
    if (dateFormat === 'rfc822' || [...booleans, dateFormat?.source].join('').includes(' '))
      throw setupError(
        where,
        `the list is separated by spaces, so its ${dateFormat ? 'dateFormat' : 'booleans'} cannot have any.`,
      );
  }
}
