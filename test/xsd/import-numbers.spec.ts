import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SEEDED } from '../support/arbitraries.js';
import { documentOf, facet, importType, restricted, serveEcho } from '../support/imported-type.js';

const ZEROS = '0'.repeat(1_000_000);

describe('digits', () => {
  const type = (total, fraction) =>
    restricted('decimal', facet('totalDigits', total), facet('fractionDigits', fraction));

  it('are counted in a value that has a million zeros', async () => {
    const api = await serveEcho(importType(type(18, 5)).R);
    const status = async (text) => (await api.post('/', documentOf(text))).status;
    expect(await status(ZEROS + '1'.repeat(19))).toBe(400);
    expect(await status(ZEROS + '1'.repeat(18))).toBe(201);
    expect(await status(`1.${ZEROS}1`)).toBe(400);
    expect(await status(`1.${ZEROS}`)).toBe(201);
  });

  it('are counted as libxml2 counts them', () => {
    const { passes, isValid } = importType(type(3, 2));
    fc.assert(
      fc.property(fc.stringMatching(/^[+-]?[01]{1,5}(\.[01]{0,4})?$/), (text) => {
        expect(passes(text)).toBe(isValid(documentOf(text)));
      }),
      SEEDED,
    );
  });
});

it.each(['0', '31.5', '-31.5'])('compares with the bound %s past what a double holds', (bound) => {
  const { passes } = importType(restricted('decimal', facet('maxInclusive', bound)));
  const tiny = `${'0'.repeat(400)}1`;
  const sizes = ['0', '.0', `0.${tiny}`, '031.50', `31.5${tiny}`, `31.4${'9'.repeat(400)}`];
  for (const text of sizes.flatMap((size) => [size, `+${size}`, `-${size}`]))
    expect(passes(text), text).toBe(new Decimal(text).lte(bound));
});
