import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { closestMember, selectMember } from '../../src/codec/select-member.js';
import { buildShape } from '../../src/shape/build.js';

const unionOf = (members, more = {}): any =>
  buildShape({
    oneOf: members.map((member, at) => ({ ...member, xml: { name: `m${at}` } })),
    ...more,
  }).root;

const key = fc.constantFrom('a', 'b', 'string');
const { schema } = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      ...['string', 'number', 'integer', 'boolean'].map((type) => ({ type })),
      { type: 'string', enum: ['a'] },
      { type: 'integer', enum: [1] },
      { type: 'string', format: 'date', xml: { 'x-dateFormat': 'yyyyMMdd' } },
      {
        type: 'object',
        required: ['a'],
        properties: { a: { type: 'integer', xml: { name: 'n', 'x-alias': 'c' } } },
      },
    ),
    fc.record({ type: fc.constant('array'), items: tie('object') }),
    tie('object'),
  ),
  object: fc.record({
    type: fc.constant('object'),
    properties: fc.dictionary(key, tie('schema'), { maxKeys: 2 }),
    required: fc.uniqueArray(key),
    additionalProperties: fc.constantFrom(false, undefined),
  }),
}));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'x', '2031-04-05', undefined, 1, 2, 2.5, NaN, true, null, new Date(0)),
    fc.array(tie('value'), { maxLength: 1 }),
    fc.dictionary(fc.oneof(key, fc.constant('c')), tie('value'), { maxKeys: 3 }),
  ),
}));

it('remembers only choices that comparing all members would make again', async () => {
  const members = fc.array(
    schema.map((a) => ({ type: 'object', properties: { a } })),
    { minLength: 2, maxLength: 6 },
  );
  const values = fc.array(fc.record({ a: value }), { minLength: 100, maxLength: 100 });
  await fc.assert(
    fc.property(members, values, (some, all) => {
      const union = unionOf(some);
      const indexes = (select) => all.map((each) => union.members.indexOf(select(union, each)));
      expect(indexes(selectMember)).toEqual(indexes(closestMember));
    }),
    { seed: 1, numRuns: 150 },
  );
});

it.each([
  ['a discriminator', { discriminator: { propertyName: 'kind' } }],
  ['no discriminator', {}],
])('does not go through 200 members again for each value, with %s', (_, more) => {
  const members = Array.from({ length: 200 }, (_, at) => ({
    type: 'object',
    properties: { kind: { type: 'string', enum: [`k${at}`] }, id: { type: 'integer' } },
  }));
  const union = unionOf(members, more);
  selectMember(union, { kind: 'k199', id: 0 });
  let looks = 0;
  for (const name of ['node', 'tags']) {
    const held = union.members[0][name];
    Object.defineProperty(union.members[0], name, { get: () => (looks++, held) });
  }
  for (let id = 1; id < 50; id++)
    expect(selectMember(union, { kind: 'k199', id })).toBe(union.members[199]);
  expect(looks).toBe(0);
});
