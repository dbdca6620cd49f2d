import { SENT_YEAR, SENT_ZONE } from '../../codec/dates/grammar.js';
import type { OpenApiType } from './openapi-type.js';

const text = (more: Partial<OpenApiType> = {}): OpenApiType => ({
  type: 'string',
  patterns: [],
  whiteSpace: 'collapse',
  ...more,
});
const whole = (minimum: number, maximum: number): OpenApiType =>
  text({ type: 'integer', minimum, maximum });
/** Numbers that a double cannot always hold are strings, in JSON too. */
const digits = (format: string, more: Partial<OpenApiType> = {}): OpenApiType =>
  text({ format, ...more });
const token = text({ example: 'name' });
const qualifiedName = text({ format: 'qname', example: 'name' });

/** Patterns for the texts of numbers, without anchors. */
export const INTEGER: string = '[+-]?\\d+';
export const DECIMAL: string = '[+-]?(\\d+(\\.\\d*)?|\\.\\d+)';
/** A float or a double, other than INF and NaN. */
export const FINITE_DOUBLE: string = `${DECIMAL}([eE][+-]?\\d+)?`;

/** The built-in lists, and the type of their items. */
export const BUILT_IN_LISTS: ReadonlyMap<string, string> = new Map([
  ['NMTOKENS', 'NMTOKEN'],
  ['IDREFS', 'IDREF'],
  ['ENTITIES', 'ENTITY'],
]);

export const BUILT_IN_TYPES: ReadonlyMap<string, OpenApiType> = new Map(
  Object.entries({
    anySimpleType: text({ whiteSpace: undefined }),
    string: text({ whiteSpace: undefined }),
    normalizedString: text({ whiteSpace: 'replace' }),
    token: text(),
    language: text({ example: 'en' }),
    Name: token,
    NCName: token,
    NMTOKEN: token,
    ID: token,
    IDREF: token,
    ENTITY: token,
    QName: qualifiedName,
    NOTATION: qualifiedName,
    ...Object.fromEntries([...BUILT_IN_LISTS.keys()].map((name) => [name, text({ item: token })])),
    anyURI: text({ format: 'uri-reference' }),
    boolean: text({ type: 'boolean' }),
    float: text({ type: 'number', format: 'float' }),
    double: text({ type: 'number', format: 'double' }),
    decimal: digits('decimal'),
    integer: digits('integer'),
    nonNegativeInteger: digits('integer', { minimum: 0 }),
    positiveInteger: digits('integer', { minimum: 1 }),
    nonPositiveInteger: digits('integer', { maximum: 0 }),
    negativeInteger: digits('integer', { maximum: -1 }),
    long: digits('int64'),
    unsignedLong: digits('integer', { minimum: 0 }),
    int: text({ type: 'integer', format: 'int32' }),
    short: whole(-32768, 32767),
    byte: whole(-128, 127),
    unsignedInt: whole(0, 4294967295),
    unsignedShort: whole(0, 65535),
    unsignedByte: whole(0, 255),
    date: text({ format: 'date' }),
    dateTime: text({ format: 'date-time' }),
    dateTimeStamp: text({ format: 'date-time' }),
    time: text({ format: 'time' }),
    duration: text({ format: 'duration' }),
    dayTimeDuration: text({ format: 'duration' }),
    yearMonthDuration: text({ format: 'duration', example: 'P1Y' }),
    gYear: text({ patterns: [`${SENT_YEAR}${SENT_ZONE}`], example: '2031' }),
    gYearMonth: text({ patterns: [`${SENT_YEAR}-\\d\\d${SENT_ZONE}`], example: '2031-04' }),
    gMonth: text({ patterns: [`--\\d\\d${SENT_ZONE}`], example: '--04' }),
    gMonthDay: text({ patterns: [`--\\d\\d-\\d\\d${SENT_ZONE}`], example: '--04-05' }),
    gDay: text({ patterns: [`---\\d\\d${SENT_ZONE}`], example: '---05' }),
    base64Binary: text({ format: 'byte' }),
    hexBinary: text({ patterns: ['([0-9A-Fa-f]{2})*'], isHex: true, example: '0F' }),
  }),
);
