import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/importer.js';
import { scratch } from '../support/scratch.js';

const EARLIER = readFileSync('test/import/earlier/shipping-notice.generated.ts', 'utf8');
const sample = join(scratch({ 'fresh.xml': '<fresh>1</fresh>' }), 'fresh.xml');

it.each([{}, { 'a.ts': '' }, { 'a.ts': EARLIER }])('suggests a forgotten --out (%#)', (files) => {
  expect(cli('import', sample, join(scratch(files), 'a.ts'))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\.ts is not a file to import.*put --out before it/),
  });
});

it('still takes XML in a .ts file for a sample', () => {
  const folder = scratch({ 'good.ts': '<TS/>', 'bad.ts': '<TS>' });
  expect(cli('import', join(folder, 'good.ts')).status).toBe(0);
  expect(cli('import', join(folder, 'bad.ts')).stderr).toContain('not well-formed');
});
