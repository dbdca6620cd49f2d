import { dateSyntax } from '../../codec/dates/date-text.js';
import { plainDecimal } from '../../codec/decimal.js';
import { scalarText } from '../../codec/write/scalar-text.js';
import type { Bound, Scalar } from '../../shape/nodes.js';
import { isSpelled } from '../../shape/spelling.js';
import { xs, type Lines } from './markup.js';
import { toXsdPattern } from './pattern.js';

const STRING_FORMATS: ReadonlyMap<string | undefined, string> = new Map([
  ['date', 'date'],
  ['date-time', 'dateTime'],
  ['byte', 'base64Binary'],
  ['decimal', 'decimal'],
  ['integer', 'integer'],
  ['int64', 'integer'],
]);

export const EMPTY_STRING: Scalar = { type: 'string', members: [], maxLength: 0 };

/** The name of a built-in type, or else the content of an `xs:simpleType`. */
export function simpleType(scalar: Scalar): string | Lines {
  if (scalar.type === 'union' || scalar.type === 'list')
    return xs(scalar.type, {}, ...scalar.members.map(anonymous));
  const base = baseOf(scalar);
  const facets = facetsOf(scalar, base);
  return facets.length === 0 ? `xs:${base}` : xs('restriction', { base: `xs:${base}` }, ...facets);
}

function anonymous(scalar: Scalar): Lines {
  const type = simpleType(scalar);
  return xs('simpleType', {}, typeof type === 'string' ? xs('restriction', { base: type }) : type);
}

function baseOf(scalar: Scalar): string {
  const { type, format, fractionDigits, minimum, maximum } = scalar;
  if (isSpelled(scalar)) return 'token';
  if (type === 'string') return STRING_FORMATS.get(format) ?? 'string';
  if (type === 'boolean') return type;
  if (fractionDigits !== undefined && (type === 'number' || fractionDigits > 0)) return 'decimal';
  // JavaScript writes very large and very small numbers with an exponent, which a decimal cannot have.
  if (type === 'number') return format === 'decimal' ? 'decimal' : 'double';
  return format === 'int32' && !minimum && !maximum ? 'int' : 'integer';
}

function facetsOf(scalar: Scalar, base: string): Lines[] {
  const facet = (name: string, value: string | number | undefined): Lines[] =>
    value === undefined ? [] : [xs(name, { value })];
  if (scalar.dateFormat) return facet('pattern', dateSyntax(scalar.dateFormat));
  const values = scalar.enum ?? (scalar.booleans && [true, false]);
  if (values?.length && base !== 'boolean') {
    return values.flatMap((value) => facet('enumeration', scalarText(scalar, value)));
  }
  if (base === 'string') {
    const { minLength, maxLength, pattern } = scalar;
    return [
      ...facet('minLength', minLength),
      ...facet('maxLength', maxLength),
      ...facet('pattern', pattern && toXsdPattern(pattern)),
    ];
  }
  if (!['decimal', 'double', 'integer'].includes(base)) return [];
  const bound = (side: 'min' | 'max', limit: Bound | undefined): Lines[] => {
    if (!limit || !Number.isFinite(limit.value)) return [];
    const whole = side === 'min' ? Math.ceil(limit.value) : Math.floor(limit.value);
    const value = base === 'integer' ? whole : limit.value;
    return facet(
      `${side}${limit.exclusive && value === limit.value ? 'Exclusive' : 'Inclusive'}`,
      plainDecimal(value),
    );
  };
  return [...bound('min', scalar.minimum), ...bound('max', scalar.maximum)];
}
