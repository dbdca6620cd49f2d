import { dateSyntax } from '../../codec/dates/date-text.js';
import { plainDecimal } from '../../codec/decimal.js';
import { scalarText } from '../../codec/write/scalar-text.js';
import type { Bound, Scalar } from '../../shape/nodes.js';
import { isSpelled } from '../../shape/spelling.js';
import { xs, type Lines } from '../xml-builder.js';
import { toXsdPattern } from './pattern.js';
import type { SchemaFile } from './schema-files.js';
import { separatedPattern } from './separated-list.js';

const STRING_FORMATS: ReadonlyMap<string | undefined, string> = new Map([
  ['date', 'date'],
  ['date-time', 'dateTime'],
  ['byte', 'base64Binary'],
  ['decimal', 'decimal'],
  ['double', 'double'],
  ['integer', 'integer'],
  ['qname', 'QName'],
]);

/** The built-in type of each size of integer, and the first number that is too large for it. */
const SIZES: ReadonlyMap<string | undefined, [type: string, limit: number]> = new Map([
  ['int32', ['int', 2 ** 31]],
  ['int64', ['long', 2 ** 63]],
]);

export const EMPTY_STRING: Scalar = { type: 'string', members: [], maxLength: 0 };

/** The name of a type, or else the content of an `xs:simpleType`. Code generators make an enum only of a named type. */
export function simpleType(scalar: Scalar, file: SchemaFile): string | Lines {
  if (scalar.separator !== undefined) {
    // XSD has no list with a separator of its own.
    const value = separatedPattern(scalar.members[0], scalar.separator);
    return value === undefined
      ? 'xs:string'
      : xs('restriction', { base: 'xs:string' }, xs('pattern', { value }));
  }
  const members = scalar.members.map((member) => namedSimpleType(member, file));
  if (scalar.type === 'list') return xs('list', { itemType: members[0] });
  if (scalar.type === 'union') return xs('union', { memberTypes: [...new Set(members)].join(' ') });
  const base = baseOf(scalar);
  const facets = facetsOf(scalar, base);
  if (facets.length === 0) return `xs:${base}`;
  const content = xs('restriction', { base: `xs:${base}` }, ...facets);
  const { booleans } = scalar;
  const name = booleans === 'presence' ? 'empty flag' : (booleans?.join(' or ') ?? scalar.enumName);
  return name === undefined ? content : declare(name, content, file);
}

/** For places where XSD allows only a named type, or where xsd.exe understands nothing else. */
export function namedSimpleType(scalar: Scalar, file: SchemaFile): string {
  const type = simpleType(scalar, file);
  return typeof type === 'string' ? type : declare(`${scalar.type} text`, type, file);
}

function declare(words: string, content: Lines, file: SchemaFile): string {
  const wanted = words.replace(/(?:^|[^\p{L}\p{N}_]+)(.?)/gu, (_, next: string) =>
    next.toUpperCase(),
  );
  return file.refer(
    file,
    file.add('simpleType', wanted, () => content),
  );
}

function baseOf(scalar: Scalar): string {
  const { type, format, fractionDigits } = scalar;
  if (isSpelled(scalar) && scalar.dateFormat?.form !== 'iso') return 'token';
  if (type === 'string' && format === 'int64') return wholeBase(scalar);
  if (type === 'string') return STRING_FORMATS.get(format) ?? 'string';
  if (type === 'boolean') return type;
  if (fractionDigits !== undefined && (type === 'number' || fractionDigits > 0)) return 'decimal';
  // JavaScript writes very large and very small numbers with an exponent, which a decimal cannot have.
  if (type === 'number') return format === 'decimal' ? 'decimal' : 'double';
  return wholeBase(scalar);
}

/** A facet outside its base's range would make the XSD invalid. */
function wholeBase({ format, minimum, maximum, enum: values = [] }: Scalar): string {
  const [type, limit] = SIZES.get(format) ?? ['integer', Infinity];
  const fits = (value: unknown): boolean => Math.abs(Number(value ?? 0)) < limit;
  return [minimum?.value, maximum?.value, ...values].every(fits) ? type : 'integer';
}

function facetsOf(scalar: Scalar, base: string): Lines[] {
  const facet = (name: string, value: string | number | undefined): Lines[] =>
    value === undefined ? [] : [xs(name, { value })];
  if (scalar.dateFormat) return facet('pattern', dateSyntax(scalar.dateFormat));
  if (scalar.booleans === 'presence') return facet('maxLength', 0);
  // The value of a qualified name holds its namespace, which no facet's text does.
  if (base === 'QName') return [];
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
  const isWhole = ['int', 'long', 'integer'].includes(base);
  if (!isWhole && base !== 'decimal' && base !== 'double') return [];
  const bound = (side: 'min' | 'max', limit: Bound | undefined): Lines[] => {
    if (!limit || !Number.isFinite(limit.value)) return [];
    const whole = side === 'min' ? Math.ceil(limit.value) : Math.floor(limit.value);
    const value = isWhole ? whole : limit.value;
    return facet(
      `${side}${limit.exclusive && value === limit.value ? 'Exclusive' : 'Inclusive'}`,
      plainDecimal(value),
    );
  };
  return [...bound('min', scalar.minimum), ...bound('max', scalar.maximum)];
}
