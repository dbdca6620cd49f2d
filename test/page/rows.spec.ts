// The wording of what the shapes in test/browser/every-shape.spec.ts do not have.
import { expect, it } from 'vitest';
import { childrenOf, isGroup, join } from '../../src/page/outline/row.js';
import { rowsOfShape } from '../../src/page/outline/rows.js';
import { describeGroup, describeOccurs } from '../../src/page/outline/wording.js';
import { buildShape } from '../../src/shape/build.js';

const text = { type: 'string' };
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const withXml = (xml, schema: object = text) => ({ ...schema, xml });
const flattened = (properties, xml = {}) =>
  withXml(
    { 'x-nodeType': 'none', ...xml },
    object(properties, { required: Object.keys(properties) }),
  );

/** The rows inside a root with these properties. */
function lines(properties, more = {}, direction: any = 'request') {
  const list = (rows, indent) =>
    rows.flatMap((row) => [
      indent +
        [
          isGroup(row) ? describeGroup(row).name : row.name,
          describeOccurs(row.occurs),
          isGroup(row) && describeGroup(row).meaning,
          join(row.details, ', ')
            .map((part) => [part].flat().join(' '))
            .join(''),
          row.description,
        ]
          .filter(Boolean)
          .join(' | '),
      ...list(childrenOf(row), `${indent}  `),
    ]);
  const shape = buildShape(withXml({ name: 'r' }, object(properties, more)), { openapi: '3.1.0' });
  return list(childrenOf(rowsOfShape(shape, direction)[0]), '');
}

it.each([
  [{ type: 'integer', minimum: 1, maximum: 99 }, 'integer, 1 to 99'],
  [{ type: 'integer', minimum: 0, maximum: Number.MAX_SAFE_INTEGER }, 'integer, at least 0'],
  [
    { type: 'array', items: text, minItems: 2, maxItems: 2, xml: { 'x-list': true } },
    'space-separated list of string, 2 items',
  ],
  [
    { type: 'number', exclusiveMinimum: 0, maximum: 1e21 },
    `number, more than 0 and at most 1${'0'.repeat(21)}`,
  ],
  [{ type: 'number', minimum: 0, multipleOf: 0.5 }, 'number, at least 0, multiple of 0.5'],
  [{ type: 'string', minLength: 2, maxLength: 2 }, 'string, 2 characters'],
  [{ type: 'string', minLength: 1, pattern: '^a' }, 'string, at least 1 character, pattern ^a'],
  [{ type: 'string', format: 'decimal' }, 'decimal'],
  [{ oneOf: [{ type: 'integer' }, { enum: ['none'] }] }, 'integer or string (always none)'],
  [
    withXml({ 'x-fractionDigits': 2 }, { type: 'number', enum: [1, 2.5] }),
    'number, 2 decimals, one of 1.00 2.50',
  ],
  [
    withXml({ 'x-booleans': ['Y', 'N'] }, { type: 'boolean', default: false }),
    'boolean, one of Y N, default N',
  ],
  [{ type: 'string', default: { a: 1 } }, 'string, default {"a":1}'],
  [withXml({ 'x-default': 'EUR' }), 'string, empty means EUR'],
  [{ type: 'string', deprecated: true }, 'string, deprecated'],
])('describes %j', (schema, words) => {
  expect(lines({ a: schema })).toEqual([`<a> | 0..1 | ${words}`]);
});

it('has what is sent in one direction, as required as it is there', () => {
  const properties = {
    id: withXml({ attribute: true }, { ...text, readOnly: true }),
    secret: { ...text, writeOnly: true },
    hidden: withXml({ 'x-ignore': true }),
  };
  const required = Object.keys(properties);
  expect(lines(properties, { required })).toEqual(['<secret> | 1 | string']);
  expect(lines(properties, { required }, 'response')).toEqual(['@id | 1 | string']);
});

it('makes optional what null leaves out', () => {
  const properties = {
    a: withXml({ attribute: true }, { type: ['string', 'null'] }),
    b: { type: ['array', 'null'], minItems: 1, items: text, description: 'Some' },
  };
  expect(lines(properties, { required: ['a', 'b'] })).toEqual([
    '@a | 0..1 | string',
    '<b> | 0..* | string | Some',
  ]);
});

it('groups the sides of a choice, and what belongs together in one side', () => {
  const side = { 'x-choice': 'c' };
  expect(lines({ a: withXml(side), b: flattened({ c: text, d: text }, side), e: text })).toEqual([
    'choice | 0..1 | at most one of these',
    '  <a> | 1 | string',
    '  sequence | 1 | these together, in order',
    '    <c> | 1 | string',
    '    <d> | 1 | string',
    '<e> | 0..1 | string',
  ]);
});

it('keeps the order of sides that are apart, and says what each excludes', () => {
  const side = { 'x-choice': 'c' };
  expect(
    lines({
      a: withXml(side),
      b: text,
      c: withXml(side),
      d: withXml({ ...side, attribute: true }),
    }),
  ).toEqual([
    '@d | 0..1 | string, not together with <a> <c>',
    '<a> | 0..1 | string, not together with <c> @d',
    '<b> | 0..1 | string',
    '<c> | 0..1 | string, not together with <a> @d',
  ]);
});

it('shows a group that repeats, and a tuple', () => {
  const pairs = { type: 'array', maxItems: 3, items: flattened({ k: text, v: text }) };
  const point = {
    type: 'array',
    minItems: 1,
    prefixItems: [text, { type: 'number' }],
    items: false,
  };
  expect(lines({ pairs, point }, { required: ['point'] })).toEqual([
    'sequence | 0..3 | these together, in order',
    '  <k> | 1 | string',
    '  <v> | 1 | string',
    '<point> | 1 | string',
    '<point> | 0..1 | number',
  ]);
});

it('shows what is left open, and a key that is no name', () => {
  const others = withXml(
    { 'x-anyAttribute': true },
    { type: 'object', additionalProperties: text },
  );
  expect(lines({ others, 'a b': text, data: {} }, { additionalProperties: true })).toEqual([
    '@* | 0..* | any other attribute',
    '<entry key="a b"> | 0..1 | string',
    '<data> | 0..* | any text or elements',
    '<*> | 0..* | any other element',
  ]);
});
