import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { z } from 'zod';

const either = (a, b) => z.union([z.object(a), z.object(b)]);

it.each([
  [
    'a nested object',
    either({ data: z.object({ name: z.string() }) }, { data: z.object({ code: z.number() }) }),
    { data: { code: 5 } },
  ],
  [
    "a list's items",
    either({ a: z.array(z.string()) }, { a: z.array(z.object({ y: z.number() })) }),
    { a: [{ y: 1 }] },
  ],
  [
    'a key that one would drop',
    z.union([z.object({ a: z.string().optional() }), z.record(z.string(), z.string())]),
    { k: 'x' },
  ],
  [
    'two unions at once',
    z.intersection(
      either({ a: z.number() }, { b: z.number() }),
      either({ c: z.number() }, { d: z.number() }),
    ),
    { b: 1, c: 2 },
  ],
])('tells members apart by %s', (_, schema, value) => {
  const codec = createXmlCodec(schema);
  expect(codec.read(codec.write(value))).toEqual(value);
});
