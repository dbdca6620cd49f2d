import type { Field, Scalar } from '../../shape/nodes.js';
import { holdsQNames } from '../../shape/qnames.js';
import { leavesOf } from '../../shape/spelling.js';
import { isSkipped } from '../dates/date-text.js';
import { clip, quote } from '../errors.js';
import type { ElementState } from './element-state.js';
import { expandQName } from './prefixed-values.js';
import { describeScalar, INVALID, scalarValue, trim } from './scalar-value.js';

/**
 * Converts the text of an element, or of its `attribute`, to the declared type.
 *
 * @returns `undefined` for an optional value that was sent empty
 * @throws XmlReadError if the text is not of that type
 */
export function convertText(
  current: ElementState,
  field: Field | undefined,
  scalar: Scalar,
  text: string,
  attribute?: string,
): unknown {
  const value = scalarValue(scalar, text);
  if (holdsQNames(scalar))
    return Array.isArray(value)
      ? value.map((item: string) => expandQName(current, item))
      : expandQName(current, text);
  if (value !== INVALID && value !== undefined) return value;
  if (value === undefined && field?.required === false) return undefined;
  if (value === undefined && field?.facts.nullable) return null;
  // Whether a string is among those allowed is for the app's pipes to say, as with JSON.
  if (value === undefined && scalar.type === 'string' && scalar.enum && !scalar.format) return text;
  const found = value === undefined ? 'it is empty' : `found ${quote(trim(text))}`;
  throw current.error(
    'wrong-type',
    `Expected ${describeScalar(scalar)}, but ${found}${hintFor(scalar, trim(text))}`,
    attribute ? `/@${clip(attribute)}` : '',
  );
}

/** Why a text that looks right is refused. */
function hintFor(scalar: Scalar, token: string): string {
  if (['number', 'integer'].includes(scalar.type) && /^[+-]?\d+$/.test(token))
    return ', which has too many digits to be read exactly';
  for (const { dateFormat } of leavesOf(scalar))
    if (dateFormat && isSkipped(dateFormat, token))
      return `, a time that the clocks skip in ${dateFormat.timeZone}`;
  return '';
}
