// Random schemas, each with an arbitrary for the values that fit it.
import * as fc from 'fast-check';

export const SEEDED = {
  seed: Number(process.env.SEED ?? 2031),
  numRuns: Number(process.env.RUNS ?? 300),
};

const HOSTILE = [
  '<',
  '>',
  '&',
  '"',
  "'",
  ']]>',
  '<!--',
  '&amp;',
  '\r',
  '\n',
  '\r\n',
  '\t',
  ' ',
  'é',
  '電',
  '😀',
  '\u0085',
  '\u2028',
  '\uFEFF',
  '007',
  'true',
  '?>',
];
const text = fc
  .array(fc.oneof(fc.constantFrom(...HOSTILE), fc.string({ maxLength: 4 })), { maxLength: 5 })
  .map((parts) => parts.join(''));
const key = fc.oneof(
  fc.constantFrom(
    '__proto__',
    'constructor',
    'toString',
    'entry',
    'key',
    'item',
    'xmlns',
    'xml:lang',
    'a',
    'A',
    'b',
    '',
    '1',
  ),
  text,
);
const NAMESPACES = [
  {},
  {},
  {},
  { namespace: 'urn:a' },
  { namespace: 'urn:a', prefix: 'a' },
  { namespace: 'http://b.example/?a&b', prefix: 'b' },
  { 'x-unqualified': true },
  {
    'x-schemaLocation': 'urn:a a.xsd?b&c',
    'x-elementSchemaLocation': 'urn:b b.xsd?b&c',
    'x-instructions': { note: '<a & b?' },
  },
];

type Typed = { schema: any; values: fc.Arbitrary<any> };

const scalar: fc.Arbitrary<Typed> = fc.constantFrom<Typed[]>(
  { schema: { type: 'string' }, values: text },
  {
    schema: { type: 'string', minLength: 1, maxLength: 3, pattern: '^[a-c]+$' },
    values: fc.stringMatching(/^[a-c]{1,3}$/),
  },
  { schema: { type: 'string', enum: ['a b', '<', '1'] }, values: fc.constantFrom('a b', '<', '1') },
  {
    schema: { type: 'string', format: 'date-time' },
    values: fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }),
  },
  {
    schema: { type: 'string', format: 'byte' },
    values: fc.uint8Array({ maxLength: 5 }).map((bytes) => Buffer.from(bytes).toString('base64')),
  },
  { schema: { type: 'number' }, values: fc.double({ noNaN: true, noDefaultInfinity: true }) },
  {
    schema: { type: 'number', minimum: 0, maximum: 1e4, xml: { 'x-fractionDigits': 2 } },
    values: fc.nat(1e7).map((n) => n / 1000),
  },
  { schema: { type: 'integer' }, values: fc.maxSafeInteger() },
  { schema: { type: 'boolean' }, values: fc.boolean() },
  { schema: { type: 'boolean', xml: { 'x-booleans': ['<Y', 'true'] } }, values: fc.boolean() },
  ...['rfc822', "dd.MM.yyyy 'at' HH:mm:ss"].map((form) => ({
    schema: { type: 'string', format: 'date-time', xml: { 'x-dateFormat': form } },
    values: fc.integer({ min: -2e9, max: 2e9 }).map((seconds) => new Date(seconds * 1000)),
  })),
  ...[undefined, 'yyMMddHHmmssSSSXXX'].map((form) => ({
    schema: {
      type: 'string',
      format: 'date-time',
      xml: { 'x-dateFormat': form, 'x-timeZone': 'America/St_Johns' },
    },
    values: fc.date({ min: new Date(0), max: new Date(2e12), noInvalidDate: true }),
  })),
  {
    schema: { type: 'number', xml: { 'x-fractionDigits': 2, 'x-roundingMode': 'halfEven' } },
    values: fc.integer().map((cents) => cents / 100),
  },
  {
    schema: { type: 'array', items: { type: 'integer' }, xml: { 'x-list': '&' } },
    values: fc.array(fc.integer(), { maxLength: 3 }),
  },
  {
    schema: { type: 'string', format: 'date', xml: { 'x-dateFormat': 'yyyyMMdd' } },
    values: fc.nat(1e5).map((days) => new Date(days * 864e5).toISOString().slice(0, 10)),
  },
);

const withXml = ({ schema, values }: Typed, xml): Typed => ({
  schema: { ...schema, xml: { ...schema.xml, ...xml } },
  values,
});
const define = (entries) => Object.fromEntries(entries.filter(([, value]) => value !== undefined));

function element(depth): fc.Arbitrary<Typed> {
  const cdata = fc.constant({ schema: { type: 'string', xml: { 'x-cdata': true } }, values: text });
  const plain =
    depth === 0
      ? scalar
      : fc.oneof(scalar, cdata, object(depth - 1), list(depth - 1, true), map(depth - 1), union);
  return fc
    .tuple(plain, fc.constantFrom(...NAMESPACES), fc.nat(4))
    .map(([typed, namespace, dice]) => {
      const { schema, values } = withXml(typed, namespace);
      const isNullable = dice === 0 && !schema.oneOf;
      return isNullable
        ? { schema: { ...schema, nullable: true }, values: fc.option(values) }
        : { schema, values };
    });
}

function list(depth, wrapped): fc.Arbitrary<Typed> {
  return element(depth).map(({ schema, values }) => ({
    schema: { type: 'array', items: schema, xml: { wrapped } },
    values: fc.array(values, { maxLength: 3 }),
  }));
}

function map(depth): fc.Arbitrary<Typed> {
  return fc
    .tuple(depth === 0 ? scalar : fc.oneof(scalar, object(depth - 1)), fc.boolean())
    .map(([typed, isKeyed]) => ({
      schema: {
        type: 'object',
        additionalProperties: withXml(typed, isKeyed ? { name: 'spec', 'x-key': 'id' } : {}).schema,
      },
      values: fc.array(fc.tuple(key, typed.values), { maxLength: 3 }).map(define),
    }));
}

const union = scalar.map(({ schema, values }) => {
  const member = (tag, size) => ({
    type: 'object',
    required: ['kind', 'size'],
    properties: { kind: { type: 'string', enum: [tag], xml: { attribute: true } }, size },
  });
  return {
    schema: {
      oneOf: [member('x', schema), member('y', { type: 'string' })],
      discriminator: { propertyName: 'kind' },
    },
    values: fc.oneof(
      fc.record({ kind: fc.constant('x'), size: values }),
      fc.record({ kind: fc.constant('y'), size: text }),
    ),
  };
});

const flag = fc.constant({
  schema: { type: 'boolean', xml: { 'x-booleans': 'presence' } },
  values: fc.boolean(),
});

function object(depth): fc.Arbitrary<Typed> {
  const attribute = fc
    .tuple(scalar, fc.constantFrom({}, NAMESPACES[4]))
    .map(([typed, namespace]) => withXml(typed, { attribute: true, ...namespace }));
  const property = fc.tuple(
    key,
    fc.oneof(
      {
        arbitrary: fc.oneof(element(depth), element(depth), attribute, list(depth, false)),
        weight: 9,
      },
      flag,
    ),
    fc.boolean(),
  );
  return fc.uniqueArray(property, { selector: ([name]) => name, maxLength: 4 }).map((all) => {
    const properties = all.map(([name, typed, isRequired], at) => {
      const isUnwrapped = typed.schema.xml?.wrapped === false;
      const { schema, values } = typed.schema.xml?.attribute
        ? withXml(typed, { name: `at${at}` })
        : typed;
      // XML cannot tell an empty unwrapped list from an absent one.
      const named = isUnwrapped
        ? { ...schema, items: { ...schema.items, xml: { ...schema.items.xml, name: `li${at}` } } }
        : schema;
      // Nor can it tell a flag that is false from an absent one.
      const isFlag = schema.xml?.['x-booleans'] === 'presence';
      return { name, schema: named, isRequired: isRequired || isUnwrapped || isFlag, values };
    });
    return {
      schema: {
        type: 'object',
        properties: Object.fromEntries(properties.map(({ name, schema }) => [name, schema])),
        required: properties.filter(({ isRequired }) => isRequired).map(({ name }) => name),
        additionalProperties: false,
      },
      values: fc
        .tuple(
          ...properties.map(({ name, values, isRequired }) =>
            fc.tuple(
              fc.constant(name),
              isRequired ? values : fc.option(values, { nil: undefined }),
            ),
          ),
        )
        .map((entries) => define(entries.reverse())),
    };
  });
}

export const schemaWithValue = fc
  .tuple(object(2), fc.constantFrom(...NAMESPACES))
  .map(([typed, namespace]) => withXml(typed, { name: 'root', ...namespace }))
  .chain(({ schema, values }) => values.map((value) => ({ schema, value })));

export const anyText = fc.oneof(
  text,
  fc.string({ unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)), maxLength: 4 }),
);
export const anyJson = fc.anything({
  key: fc.oneof(key, anyText),
  values: [anyText, fc.double(), fc.boolean(), fc.constant(null)],
  maxDepth: 3,
});
