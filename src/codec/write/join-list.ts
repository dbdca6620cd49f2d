// Joins the texts of a list's items, unless a reader would get other items back.
import type { Scalar } from '../../shape/nodes.js';
import { WriteFailure } from './write-failure.js';

export function joinByBlanks(texts: readonly (string | null)[]): string {
  const at = texts.findIndex((text) => text === null || !/^[^ \t\r\n]+$/.test(text));
  if (at < 0) return texts.join(' ');
  throw failure(at, 'is empty or has white space, and the list is separated by spaces');
}

export function joinBy(separator: string, texts: readonly (string | null)[], item: Scalar): string {
  const whole = texts.join(separator);
  // A separator of several characters may also begin in one item and end after it.
  const readBack = whole.split(separator);
  const isAnyText = item.type === 'string' && !item.format && !item.enum;
  texts.forEach((text, at) => {
    if (text === null) throw failure(at, 'is null, which a list in one text cannot hold');
    if (text !== readBack[at])
      throw failure(at, `has ${JSON.stringify(separator)}, which separates the items of the list`);
    if (!/[^ \t\r\n]/.test(text) && (texts.length === 1 || !isAnyText))
      throw failure(at, 'is blank, and would not be read as an item');
  });
  return whole;
}

function failure(index: number, problem: string): WriteFailure {
  return new WriteFailure('invalid-value', `item ${index} ${problem}.`);
}
