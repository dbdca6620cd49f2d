import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { z } from 'zod';

const Strict = z.strictObject({ a: z.string() });
const Size = z.enum(['s', 'm']);

it.each(
  Object.entries({
    tuple: z.tuple([z.string(), z.number(), z.boolean()]),
    'tuple that starts with a number': z.tuple([z.number(), z.string()]),
    'tuple with a rest': z.tuple([z.string(), z.number()], z.boolean()),
    'tuple with an object': z.tuple([z.number(), Strict]),
    'tuple with an id': z.tuple([z.string(), z.number()]).meta({ id: 'Pair' }),
    'record by an enum': z.record(Size, z.number()),
    'record of unknowns by an enum': z.record(Size, z.unknown()),
    'partial record by an enum': z.partialRecord(Size, z.number()),
    'record by a pattern': z.record(z.string().regex(/^[A-Z]{2}$/), z.number()),
    'strict object': Strict,
  }),
)('the example of a %s passes its schema', (_, value) => {
  for (const schema of [value, z.object({ value })]) {
    const codec = createXmlCodec(schema);
    expect(schema.safeParse(codec.read(codec.example())).error).toBeUndefined();
  }
});

it.each([Strict, Strict.meta({ id: 'Strict' })])(
  'a strict object sees what it must refuse',
  (inner) => {
    const schema = z.object({ inner });
    const codec = createXmlCodec(schema, { root: 'r', declaration: false });
    for (const xml of ['<inner><a>1</a><b>2</b></inner>', '<inner b="2"><a>1</a></inner>']) {
      const { error } = schema.safeParse(codec.read(`<r>${xml}</r>`));
      expect(error?.issues).toMatchObject([{ code: 'unrecognized_keys', keys: ['b'] }]);
    }
    expect(codec.write({ inner: { a: '1', b: '2' } })).toBe('<r><inner><a>1</a></inner></r>');
  },
);
