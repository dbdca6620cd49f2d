import { describe, expect, it } from 'vitest';
import { codec, read } from '../../support/mixed-codec.js';

describe('scalars', () => {
  it.each([
    ['<tier/>', {}],
    ['<tier>\n  gold\n</tier>', { tier: 'gold' }],
    ['<tier> padded </tier>', { tier: ' padded ' }],
    ['<tier> tin </tier>', { tier: ' tin ' }],
    ['<flag>True</flag>', { flag: true }],
    ['<flag>FALSE</flag>', { flag: false }],
    ['<long>9007199254740993</long>', { long: 9007199254740993n }],
    ['<small>-0</small><fee>-.5</fee>', { small: 0, fee: { amount: -0.5 } }],
  ])('reads %j', (inside, value) => {
    expect(read(inside)).toStrictEqual(value);
  });

  it('reads an attribute of an enumeration likewise', () => {
    expect([codec.read('<r level=""/>'), codec.read('<r level=" low "/>')]).toStrictEqual([
      {},
      { level: 'low' },
    ]);
  });

  it('gives an int32 no bigint', () => {
    expect(() => read('<small>9007199254740993</small>')).toThrow(/too many digits/);
  });
});
