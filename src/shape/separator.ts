// The option `list`, which writes the items of a list as one text.
import { setupError } from '../common/setup-error.js';
import { hasInvalidCharacter } from './names.js';
import type { Scalar } from './nodes.js';
import type { XmlObject } from './schema.js';
import { leavesOf } from './spelling.js';

/** The characters that stand between the parts of any value in a format. */
const PUNCTUATION: ReadonlyMap<string | undefined, string> = new Map(
  Object.entries({
    date: '-',
    'date-time': 'TZ+-:.',
    time: ':',
    uuid: '-',
    email: '@',
    uri: ':',
    ipv4: '.',
    ipv6: ':',
  }),
);

/** `undefined` for a list that is separated by blanks. */
export function separatorOf({ 'x-list': list }: XmlObject, where: string): string | undefined {
  if (typeof (list ?? false) === 'boolean' || list === ' ') return undefined;
  if (typeof list === 'string' && /[^ \t\r\n]/.test(list) && !hasInvalidCharacter(list))
    return list;
  throw setupError(
    where,
    `list must be true, for spaces, or a separator such as ',', not ${JSON.stringify(list)}.`,
  );
}

/** Throws if a separator has no list of scalars to apply to. */
export function requireList(scalar: Scalar | undefined, xml: XmlObject, where: string): void {
  if (separatorOf(xml, where) === undefined || (scalar?.type === 'list' && !xml['x-raw'])) return;
  throw setupError(
    where,
    'list is for a list of simple values, such as strings or numbers. If this is one, say so, as in @ApiProperty({ type: [String] }).',
  );
}

/** Throws if the way in which the items are spelled would put the separator inside them. */
export function requireSeparable(list: Scalar, where: string): void {
  const { separator = ' ' } = list;
  for (const item of leavesOf(list)) {
    const member = list.separator && item.enum?.find((value) => String(value).includes(separator));
    if (member)
      throw setupError(
        where,
        `the list is separated by ${JSON.stringify(separator)}, which its value ${JSON.stringify(member)} has too. Choose another separator in "list".`,
      );
    if (fixedTextsOf(item).some((text) => text.includes(separator))) {
      const option = item.booleans ? 'booleans' : item.dateFormat ? 'dateFormat' : 'items';
      throw setupError(
        where,
        `the list is separated by ${list.separator ? JSON.stringify(separator) : 'spaces'}, so its ${option} cannot have any. Choose another separator in "list".`,
      );
    }
  }
}

/** The text that every item of this type has, and the words for booleans. */
function fixedTextsOf({ booleans, dateFormat, format, fractionDigits }: Scalar): readonly string[] {
  const form = dateFormat?.form;
  if (booleans) return [booleans].flat();
  if (form === 'rfc822') return [', ', ':', '+', '-'];
  if (typeof form === 'object')
    return form.parts.flatMap((part) =>
      typeof part === 'string' ? part : part.field === 'XXX' ? 'Z+-:' : [],
    );
  return [PUNCTUATION.get(format) ?? (fractionDigits ? '.' : '')];
}
