import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { positionAt } from '../../../src/codec/scan/position.js';
import { SEEDED } from '../../support/arbitraries.js';

it('counts lines and columns as a string has them', async () => {
  const unit = fc.constantFrom('\n', '\r', '\r\n', '\t', 'a', 'plain text', 'é', '卓', '💡');
  await fc.assert(
    fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
      const lines = text.split(/\r\n?|\n/);
      expect(positionAt(Buffer.from(`${text}<a>`), Buffer.byteLength(text))).toEqual({
        line: lines.length,
        column: lines.at(-1).length + 1,
      });
    }),
    SEEDED,
  );
});
