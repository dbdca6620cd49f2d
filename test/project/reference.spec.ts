import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { codeTable } from '../../scripts/docs/codes.js';
import { generatePages } from '../../scripts/docs/pages.js';
import { createXmlCodec } from '../../src/index.js';
import { DEFAULT_BODY_SIZE, DEFAULT_STREAM_SIZE } from '../../src/options/limits.js';
import { resolveOptions } from '../../src/options/module.js';
import { scratch } from '../support/scratch.js';

const reference = readFileSync('docs/reference.md', 'utf8');

/** The default that the page gives for the first option of that name under a heading. */
function statedDefault(option, heading = '# Reference') {
  const section = reference.slice(reference.indexOf(`${heading}\n`));
  return new RegExp(`^- \\*\\*\`${option}\`.* Default: (.*)\\.\\\\$`, 'm').exec(section)[1];
}
const valueOf = (text) => JSON.parse(text.replaceAll('`', '').replaceAll("'", '"'));

// It throws if an export, an option or a code has no description.
it('has pages that are up to date: if not, run `npm run docs`', async () => {
  const pages = await generatePages();
  expect(Object.keys(pages)).toHaveLength(3);
  for (const [path, text] of Object.entries(pages))
    expect(readFileSync(path, 'utf8'), path).toBe(text);
});

it('refuses a code that has no description', () => {
  const folder = scratch({ 'codes.ts': "const CODES = [\n/** Fine. */ 'a', 'b'] as const;" });
  expect(() => codeTable(`${folder}/codes.ts`, 'CODES', ['What happened'])).toThrow('the code b');
});

it.each(Object.entries(resolveOptions()).filter(([option]) => option !== 'limits'))(
  "states the module's default for %s",
  (option, value) => expect(valueOf(statedDefault(option))).toEqual(value),
);

it('states the default limits', () => {
  const codec = createXmlCodec({ type: 'object' }, { root: 'a' });
  const documents = {
    depth: (count) => '<a>'.repeat(count) + '</a>'.repeat(count),
    attributes: (count) => `<a ${Array.from({ length: count }, (_, i) => `a${i}=""`).join(' ')}/>`,
  };
  for (const [limit, documentOf] of Object.entries(documents)) {
    const most = valueOf(statedDefault(limit, '### Limits'));
    expect(() => codec.read(documentOf(most))).not.toThrow();
    expect(() => codec.read(documentOf(most + 1))).toThrow(String(most));
  }
  expect(statedDefault('streamSize')).toContain(`${DEFAULT_STREAM_SIZE / 2 ** 30} GB`);
  expect(reference).toContain(`\`ParseXmlPipe\` takes ${DEFAULT_BODY_SIZE / 2 ** 20} MB`);
});
