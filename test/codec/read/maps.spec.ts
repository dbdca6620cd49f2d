import { describe, expect, it } from 'vitest';
import { read } from '../../support/mixed-codec.js';

describe("a map's entries have its type, however they are written", () => {
  it('converts them', () => {
    expect(read('<counts a="1"><b>2</b></counts><specs><x>3</x></specs>')).toStrictEqual({
      counts: { a: 1, b: 2 },
      specs: { x: 3 },
    });
  });

  it.each([
    ['<counts a="abc"/>', /Expected an integer, but found "abc" \(\/r\/counts\/@a/],
    ['<specs><x>abc</x></specs>', /Expected an integer/],
    ['<places home="abc"/>', /cannot be an entry/],
    ['<counts a="1"><a>2</a></counts>', /only once/],
  ])('refuses %s', (inside, message) => {
    expect(() => read(inside)).toThrow(message);
  });
});
