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
