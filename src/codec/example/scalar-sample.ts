import type { Scalar } from '../../shape/nodes.js';
import { violationOf } from '../constraints.js';
import { plainDecimal } from '../decimal.js';
import { samplePattern } from './pattern-sample.js';
import { toRegExp } from '../patterns.js';
import { NUMERIC_FORMATS } from '../read/scalar-value.js';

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

/** A value within the scalar's constraints, the same on every run. `turn` varies it along a list. */
export function sampleScalar(scalar: Scalar, turn: number): unknown {
  if (scalar.enum?.length) return scalar.enum[turn % scalar.enum.length];
  switch (scalar.type) {
    // In turns, because a tuple in OpenAPI 3.0 is a list of the union of its positions.
    case 'union':
      return sampleScalar(scalar.members[turn % scalar.members.length], turn);
    case 'list':
      return [sampleScalar(scalar.members[0], turn)];
    case 'boolean':
      return turn % 2 === 0;
    case 'string':
      return sampleString(scalar, turn);
    default:
      return sampleNumber(scalar, scalar.type === 'integer', turn);
  }
}

function sampleString(scalar: Scalar, turn: number): string {
  const { format, pattern, minLength = 0, maxLength = Infinity } = scalar;
  const usual = NUMERIC_FORMATS.has(format)
    ? plainDecimal(sampleNumber(scalar, format !== 'decimal', turn))
    : (BY_FORMAT.get(format) ??
      `string${turn ? turn + 1 : ''}`.padEnd(minLength, 'x').slice(0, maxLength));
  const fits = (text: string): boolean => violationOf(scalar, text) === undefined;
  if (fits(usual)) return usual;
  const regExp = pattern === undefined ? undefined : toRegExp(pattern);
  const resized = [
    usual.padEnd(minLength, 'x'),
    'QUJD'.repeat(Math.max(1, Math.ceil(minLength / 4))),
  ].find(fits);
  return (regExp && samplePattern(regExp, fits, minLength)) ?? resized ?? usual;
}

function sampleNumber(scalar: Scalar, isWhole: boolean, turn: number): number {
  const { minimum, maximum, multipleOf: step = 1 } = scalar;
  const onStep = (value: number, steps: number): number =>
    Number(((Math.floor(value / step) + steps) * step).toPrecision(15));
  const candidates = [
    onStep(0, 1 + turn),
    ...(minimum ? [onStep(minimum.value, turn), minimum.value, onStep(minimum.value, 1)] : []),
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
