import type { Scalar } from '../../shape/nodes.js';
import { violationOf } from '../constraints.js';
import { NUMERIC_FORMATS, plainDecimal } from '../decimal.js';
import { toRegExp } from '../patterns.js';
import { samplePattern } from './pattern-sample.js';

const MOST_ITEMS = 100;

const BY_FORMAT: ReadonlyMap<string | undefined, string> = new Map(
  Object.entries({
    date: '2030-01-15',
    'date-time': '2030-01-15T09:30:00.000Z',
    time: '09:30:00Z',
    duration: 'P1D',
    email: 'user@example.com',
    uuid: '123e4567-e89b-42d3-a456-426614174000',
    uri: 'https://example.com/',
    url: 'https://example.com/',
    'uri-reference': 'https://example.com/',
    hostname: 'example.com',
    ipv4: '192.0.2.1',
    ipv6: '2001:db8::1',
    byte: 'ZXhhbXBsZQ==',
  }),
);

/**
 * A value within the scalar's constraints, the same on every run. `variant` makes the items of a
 * list differ.
 */
export function sampleScalar(scalar: Scalar, variant: number): unknown {
  if (scalar.enum?.length) return scalar.enum[variant % scalar.enum.length];
  switch (scalar.type) {
    // Each item takes the next member, because OpenAPI 3.0 describes a tuple as a list of a union.
    case 'union':
      return sampleScalar(scalar.members[variant % scalar.members.length], variant);
    case 'list':
      return Array.from({ length: Math.min(scalar.minItems || 1, MOST_ITEMS) }, (_, at) =>
        sampleScalar(scalar.members[0], variant + at),
      );
    case 'boolean':
      return variant % 2 === 0;
    case 'string':
      return sampleString(scalar, variant);
    default:
      return sampleNumber(scalar, scalar.type === 'integer', variant);
  }
}

function sampleString(scalar: Scalar, variant: number): string {
  const { format, pattern, minLength = 0, maxLength = Infinity } = scalar;
  const usual = NUMERIC_FORMATS.has(format)
    ? plainDecimal(sampleNumber(scalar, format !== 'decimal', variant))
    : (BY_FORMAT.get(format) ??
      `string${variant ? variant + 1 : ''}`.padEnd(minLength, 'x').slice(0, maxLength));
  const fits = (text: string): boolean => violationOf(scalar, text) === undefined;
  if (fits(usual)) return usual;
  const regExp = pattern === undefined ? undefined : toRegExp(pattern);
  const resized = [
    usual.padEnd(minLength, 'x'),
    'QUJD'.repeat(Math.max(1, Math.ceil(minLength / 4))),
  ].find(fits);
  return (regExp && samplePattern(regExp, fits, minLength)) ?? resized ?? usual;
}

function sampleNumber(scalar: Scalar, isWhole: boolean, variant: number): number {
  const { minimum, maximum, multipleOf: step = 1 } = scalar;
  const onStep = (value: number, steps: number): number =>
    Number(((Math.floor(value / step) + steps) * step).toPrecision(15));
  const candidates = [
    onStep(0, 1 + variant),
    ...(minimum ? [onStep(minimum.value, variant), minimum.value, onStep(minimum.value, 1)] : []),
    ...(maximum ? [onStep(maximum.value, 0), onStep(maximum.value, -1)] : []),
    ...(minimum && maximum ? [(minimum.value + maximum.value) / 2] : []),
  ];
  const asNumber: Scalar = { ...scalar, type: 'number' };
  return (
    candidates.find(
      (value) => (!isWhole || Number.isInteger(value)) && !violationOf(asNumber, value),
    ) ?? 1
  );
}
