import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { object, string } from '../../support/mixed-codec.js';

describe('a union of many members with one name', () => {
  const union = (member, rest = {}) =>
    createXmlCodec({
      type: 'array',
      xml: { name: 'r', wrapped: true },
      items: {
        oneOf: Array.from({ length: 200 }, (_, at) => ({ ...member(at), xml: { name: 'e' } })),
        ...rest,
      },
    });
  const size = (at) => ({ type: at % 2 ? 'string' : 'integer' });
  const tagged = (at) => object({ size: size(at), kind: { ...string, enum: [`k${at}`] } });

  it.each([
    ['its discriminator', union(tagged, { discriminator: { propertyName: 'kind' } })],
    ['a constant', union(tagged)],
  ])('goes by %s', (_, codec) => {
    const items = [199, 0, 198, 199].map((at) => ({ size: at % 2 ? '1' : 1, kind: `k${at}` }));
    expect(codec.read(codec.write(items))).toStrictEqual(items);
  });

  it('goes by its properties', () => {
    const codec = union((at) => object({ [`p${at}`]: size(at) }, { required: [`p${at}`] }));
    expect(codec.read('<r><e><p199>1</p199></e><e><p198>1</p198></e></r>')).toStrictEqual([
      { p199: '1' },
      { p198: 1 },
    ]);
  });
});
