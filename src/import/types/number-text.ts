// Numbers that are kept as the strings that were sent.
import type { OpenApiType } from './openapi-type.js';

const FORMATS = ['decimal', 'integer', 'int64', 'double'];

export function isNumberText({ type, format = '' }: OpenApiType): boolean {
  return type === 'string' && FORMATS.includes(format);
}

/** A number as a string with the same values. Any other type stays as it is. */
export function asNumberText(simple: OpenApiType): OpenApiType {
  const { type, format, values } = simple;
  if (type !== 'integer' && type !== 'number') return simple;
  const isInt = format === 'int32';
  return {
    ...simple,
    type: 'string',
    format: type === 'integer' ? 'integer' : 'double',
    minimum: simple.minimum ?? (isInt ? -(2 ** 31) : undefined),
    maximum: simple.maximum ?? (isInt ? 2 ** 31 - 1 : undefined),
    values: values && { ...values, values: values.values.map(String) },
  };
}

/**
 * Leading zeros, and trailing ones after the point, do not count. A match that fails must not read
 * a run of zeros again and again. So `(?!0)` takes all the leading ones at once, and trailing ones
 * begin only after the last digit that may count.
 */
export function digitPatterns({
  totalDigits: total,
  fractionDigits: fraction,
  format,
}: OpenApiType): string[] {
  const patterns: string[] = [];
  if (total !== undefined) {
    const withPoint = `(?=\\d*\\.)(?:[\\d.]{1,${total + 1}}|[\\d.]{${total + 1}}0+)`;
    patterns.push(`[+-]?0*(?!0)(?:\\d{0,${total}}|${withPoint})`);
  }
  if (fraction !== undefined && format === 'decimal')
    patterns.push(`[+-]?\\d*(\\.\\d{0,${fraction}}|\\.\\d{${fraction}}0+)?`);
  return patterns;
}
