import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';

const listing = (...names) =>
  JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });

it.each([
  [listing(), [], 'install class-validator and class-transformer. Then '],
  [listing('class-validator'), ['--no-validators'], 'install class-transformer. Then '],
  [listing('class-validator', 'class-transformer'), ['--no-validators'], ''],
  [
    '{',
    ['--no-validators'],
    'make sure that class-validator and class-transformer are installed. Then ',
  ],
])('says how to get validators, with the package.json %s and %j', (manifest, flags, first) => {
  const folder = scratch({ 'package.json': manifest, 'a.xml': '<a/>' });
  expect(cli('import', join(folder, 'a.xml'), '-o', join(folder, 'a.ts'), ...flags)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(
      `To add them, ${first}run the command in the file's first comment, but replace --no-validators with --validators.`,
    ),
  });
});
