import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { generateExample } from '../../src/codec/example/example.js';
import { buildShape } from '../../src/shape/build.js';
import { ShapeCache } from '../../src/shape/cache.js';
import { generateXsd } from '../../src/xsd/publish/generate.js';
import { SEEDED } from '../support/arbitraries.js';

const NAMES = ['A', 'B', 'C', 'D'];
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

const namespace = fc.oneof(
  { weight: 6, arbitrary: fc.constant({}) },
  {
    weight: 8,
    arbitrary: fc
      .constantFrom(...'pqrst')
      .map((prefix) => ({ prefix, namespace: `urn:${prefix}` })),
  },
  fc.constantFrom(
    { namespace: 'urn:p' },
    { namespace: 'urn:default' },
    { prefix: 'p' },
    { prefix: 'p', namespace: 'urn:other' },
  ),
);
const reference = fc.constantFrom(...NAMES, 'AliasOfA').map(ref);
const besideReference = fc.oneof(
  { weight: 8, arbitrary: fc.constant({}) },
  fc.constantFrom({ patternProperties: { '^x': {} } }, { 'x-xml-example': '<given/>' }),
);
const element = fc
  .tuple(reference, namespace, besideReference)
  .map(([target, xml, beside]) => ({ allOf: [target], ...beside, xml: { ...xml } }));
const property = fc.oneof(
  element,
  element.map((items) => ({ type: 'array', items })),
  fc
    .tuple(element, namespace)
    .map(([items, xml]) => ({ type: 'array', items, xml: { ...xml, wrapped: true } })),
  fc.tuple(reference, reference).map((oneOf) => ({ type: 'array', items: { oneOf } })),
  fc.tuple(namespace, fc.boolean()).map(([xml, attribute]) => ({
    type: 'string',
    xml: { ...xml, attribute },
  })),
);
const components = fc
  .array(fc.array(property, { maxLength: 3 }), { minLength: 4, maxLength: 4 })
  .map((all) =>
    Object.fromEntries(
      all.map((properties, at) => [
        NAMES[at],
        {
          type: 'object',
          properties: Object.fromEntries(properties.map((each, key) => [`k${at}${key}`, each])),
        },
      ]),
    ),
  )
  .map((schemas) => ({ ...schemas, AliasOfA: ref('A') }));

function outcome(root, options) {
  try {
    const shape = buildShape(root, options);
    const prefixes = [...shape.prefixes].map(([prefix, all]) => [prefix, ...all]);
    return { prefixes, example: generateExample(shape, 'response'), xsd: generateXsd(shape) };
  } catch (error) {
    return { error: error.message };
  }
}

it('gives each root the Shape that it would have alone, whatever was built before', async () => {
  let built = 0;
  await fc.assert(
    fc.property(components, fc.array(element, { minLength: 2, maxLength: 5 }), (schemas, roots) => {
      const cache = new ShapeCache();
      for (const root of roots) {
        const alone = outcome(root, { schemas });
        expect(outcome(root, { schemas, cache })).toEqual(alone);
        if (!alone.error) built++;
      }
    }),
    SEEDED,
  );
  expect(built).toBeGreaterThan(SEEDED.numRuns);
});

const holder = (name) => ({ type: 'object', properties: { held: ref(name) } });
const text = (key) => ({ type: 'object', properties: { [key]: { type: 'string' } } });
const heldBy = (shape) => shape.root.content.fields[0].node.content;

it('builds the node of a component once for all roots', () => {
  const options = {
    schemas: { A: holder('C'), B: holder('C'), C: text('c') },
    cache: new ShapeCache(),
  };
  expect(heldBy(buildShape(ref('A'), options))).toBe(heldBy(buildShape(ref('B'), options)));
});

it('shares nothing with a root for which a name means another component', () => {
  const [A, cache] = [holder('C'), new ShapeCache()];
  const keys = ['first', 'second'].map(
    (key) => heldBy(buildShape(ref('A'), { schemas: { A, C: text(key) }, cache })).fields[0].key,
  );
  expect(keys).toEqual(['first', 'second']);
});

it('shares nothing that refers to its root', () => {
  const [inner, cache] = [
    { type: 'object', properties: { again: { $ref: '#' } } },
    new ShapeCache(),
  ];
  const names = ['first', 'second'].map((name) => {
    const root = { type: 'object', properties: { inner }, xml: { name } };
    return heldBy(buildShape(root, { cache })).fields[0].node.name.local;
  });
  expect(names).toEqual(['first', 'second']);
});

it.each([
  ['patternProperties', { patternProperties: { '^x': {} } }],
  ['x-keys', { xml: { 'x-keys': { type: 'string', enum: ['only'] } } }],
])('does not give one root the %s of another', (_, beside) => {
  const schemas = { A: { ...text('a'), additionalProperties: { type: 'integer' } } };
  const cache = new ShapeCache();
  const first = outcome({ allOf: [ref('A')], ...beside }, { schemas, cache });
  const alone = outcome({ allOf: [ref('A')] }, { schemas });
  expect(first).not.toEqual(alone);
  expect(outcome({ allOf: [ref('A')] }, { schemas, cache })).toEqual(alone);
});

it('ends the example of a recursive list at the same depth, whichever root came first', () => {
  const xml = { wrapped: true, namespace: 'urn:list' };
  const A = { type: 'object', properties: { list: { type: 'array', items: ref('A'), xml } } };
  const roots = [{}, { namespace: 'urn:list' }].map((xml) => ({ allOf: [ref('A')], xml }));
  for (const [first, second] of [roots, roots.toReversed()]) {
    const options = { schemas: { A }, cache: new ShapeCache() };
    buildShape(first, options);
    expect(outcome(second, options)).toEqual(outcome(second, { schemas: { A } }));
  }
  expect(outcome(roots[0], { schemas: { A } }).example.match(/<list\b/g)).toHaveLength(2);
});

it('gives a component and its alias one XSD type, named as that root meets them', () => {
  const schemas = { Address: text('city'), Billing: ref('Address') };
  const cache = new ShapeCache();
  for (const names of [['Address', 'Billing'], ['Billing', 'Address'], ['Billing'], ['Address']]) {
    const properties = Object.fromEntries(names.map((name) => [`to${name}`, ref(name)]));
    const xsd = generateXsd(buildShape({ type: 'object', properties }, { schemas, cache }));
    expect(JSON.stringify(xsd).match(/(?<=complexType name=\\")(Address|Billing)/g)).toEqual([
      names[0],
    ]);
  }
});

it.each(['children', 'parent'])(
  'ends the recursion of %s beside "required" in OpenAPI 3.2',
  (key) => {
    const again = { ...ref('A'), required: ['id'], xml: { name: 'again' } };
    const held = key === 'children' ? { type: 'array', items: again } : again;
    const A = { type: 'object', properties: { id: { type: 'string' }, [key]: held } };
    expect(outcome(ref('A'), { schemas: { A }, openapi: '3.2.0' }).example).toContain('<id>');
  },
);
