import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { codeTable } from './codes.js';
import { reference } from './reference.js';

const ERRORS = 'src/codec/errors.ts';
const WARNINGS = 'src/options/warning-codes.ts';

/** The text of each generated page, by its path. Throws if something public has no description. */
export async function generatePages() {
  const pages = {
    'docs/reference.md': await reference(),
    'docs/errors.md': withTables('docs/errors.md', ERRORS, ['What happened']),
    'docs/warnings.md': withTables('docs/warnings.md', WARNINGS, ['What happened', 'What to do']),
  };
  for (const [filepath, text] of Object.entries(pages))
    pages[filepath] = await format(text, { ...(await resolveConfig(filepath)), filepath });
  return pages;
}

/** Replaces the table under each marker, which names a list of codes. The rest is written by hand. */
function withTables(page, source, columns) {
  return readFileSync(page, 'utf8').replace(
    /^(<!-- npm run docs makes this table from (\w+) -->)\n+(\|.*\n)*/gm,
    (_, marker, list) => `${marker}\n\n${codeTable(source, list, columns)}\n`,
  );
}
