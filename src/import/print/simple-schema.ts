import { wordPairs } from '../types/boolean-spellings.js';
import { Code, expression } from '../code/code.js';
import type { Constants } from '../code/constants.js';
import type { OpenApiType } from '../types/openapi-type.js';
import { xmlObject } from '../code/open-content.js';
import { digitPatterns } from '../types/number-text.js';
import { allOf } from '../patterns/to-javascript.js';

/** A simple type as the options of `@ApiProperty`, apart from its own XML Object. */
export function simpleSchema(simple: OpenApiType, constants: Constants): object {
  const { type, format, item, members, values, minLength, maxLength, example } = simple;
  const inner = (part: OpenApiType, hints = simpleHints(part)): object => ({
    ...simpleSchema(part, constants),
    xml: hints && xmlObject(hints),
  });
  if (members) return { anyOf: members.map((member) => inner(member)) };
  const pairs = wordPairs(simple);
  if (pairs.length > 1) {
    const plain = { ...simple, spellings: undefined };
    return { anyOf: pairs.map((words) => inner(plain, { 'x-booleans': words })) };
  }
  if (item)
    return {
      type: 'array',
      items: inner(item),
      minItems: minLength,
      maxItems: maxLength,
    };
  if (values) {
    const named = constants.enumeration(values);
    return { type, format, enum: named ? [new Code(`...${named.values}`)] : values.values };
  }
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = simple;
  const pattern =
    type === 'string' ? allOf([...digitPatterns(simple), ...simple.patterns]) : undefined;
  return {
    type,
    format,
    pattern,
    minLength,
    maxLength,
    minimum,
    exclusiveMinimum,
    maximum,
    exclusiveMaximum,
    example,
  };
}

/** What a simple type needs in its XML Object. */
export function simpleHints(simple: OpenApiType): object | undefined {
  const pairs = wordPairs(simple);
  return pairs.length === 1 ? { 'x-booleans': pairs[0] } : undefined;
}

export function simpleTypeName(
  { type, item, members, values }: OpenApiType,
  constants: Constants,
): string {
  if (members)
    return [...new Set(members.map((member) => simpleTypeName(member, constants)))].join(' | ');
  if (item) return listOf(simpleTypeName(item, constants));
  if (values)
    return (
      constants.enumeration(values)?.type ??
      values.values.map((value) => expression(value)).join(' | ')
    );
  return type === 'integer' ? 'number' : type;
}

export function listOf(type: string): string {
  return /^[^ ]+$/.test(type) ? `${type}[]` : `(${type})[]`;
}
