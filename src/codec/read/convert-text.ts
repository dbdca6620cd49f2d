import type { Field, Scalar } from '../../shape/nodes.js';
import { holdsQNames } from '../../shape/qnames.js';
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
  const isLong = ['number', 'integer'].includes(scalar.type) && /^[+-]?\d+$/.test(trim(text));
  const hint = isLong ? ', which has too many digits to be read exactly' : '';
  throw current.error(
    'wrong-type',
    `Expected ${describeScalar(scalar)}, but ${found}${hint}`,
    attribute ? `/@${clip(attribute)}` : '',
  );
}
