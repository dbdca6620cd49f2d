// What an editor shows on hover, asked of TypeScript's language service with the built package.
//
// In JSDoc, an `@` that starts a line or follows a space starts a new tag, even in a fenced block,
// and `\@` is shown with its backslash. One form survives and still compiles: a space after the `@`,
// on a line that is indented further than the fence. So examples have `@ Get()`, which a formatter
// turns into `@Get()`.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { buildPackage } from '../support/builds.js';
import { compile, COMPILER_OPTIONS } from '../support/compiler.js';
import { scratch } from '../support/scratch.js';

buildPackage();

const ENTRIES = { 'nestjs-xml': 'src/index.ts', 'nestjs-xml/testing': 'src/testing/index.ts' };

const imports = Object.entries(ENTRIES).flatMap(([entry, path]) =>
  [...readFileSync(path, 'utf8').matchAll(/\{([^}]*)\}/g)]
    .flatMap(([, names]) => names.replaceAll('type ', '').match(/\w+/g))
    .map((name) => ({ name, line: `import type { ${name} } from '${entry}';` })),
);
const source = imports.map(({ line }) => line).join('\n');
const file = join(scratch({ 'user.ts': source }), 'user.ts');
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  getCompilationSettings: () => ({ ...COMPILER_OPTIONS, rootDir: process.cwd() }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [file],
  getScriptVersion: () => '1',
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
});

const positionOf = (name) => source.indexOf(`{ ${name} }`) + 2;
const hoverOf = (name) => service.getQuickInfoAtPosition(file, positionOf(name));

function exampleOf(name) {
  const { text } = hoverOf(name).tags.find((tag) => tag.name === 'example');
  return /^```ts\n([^]*)\n```$/.exec(ts.displayPartsToString(text))?.[1];
}

it.each(imports)('$name shows a description and one whole example', ({ name }) => {
  const { documentation, tags } = hoverOf(name);
  expect(service.getDefinitionAtPosition(file, positionOf(name))[0].fileName).toMatch(
    /\/dist\/esm\/.*\.d\.ts$/,
  );
  expect(ts.displayPartsToString(documentation)).toMatch(/\w[^]*[.\w]$/);
  expect(tags.map((tag) => tag.name)).toEqual(['example']);
  expect(exampleOf(name)).toContain(name);
});

it('compiles each example by itself, as it is shown, with tsc and with SWC', () => {
  const examples = Object.fromEntries(imports.map(({ name }) => [`${name}.ts`, exampleOf(name)]));
  const folder = scratch(examples);
  const files = Object.keys(examples).map((name) => join(folder, name));
  expect(files.length).toBeGreaterThan(30);
  expect(() => compile(files, { noEmit: true })).not.toThrow();
  for (const example of Object.values(examples))
    expect(() =>
      transformSync(example, { jsc: { parser: { syntax: 'typescript', decorators: true } } }),
    ).not.toThrow();
});

it.each(['XmlReadError', 'XmlWriteError'])('the example of %s prints what it says', (name) => {
  const example = exampleOf(name);
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', example]);
  expect(example).toContain(`console.log(error.code); // ${printed.toString().trim()}\n`);
});

it('has no comment on an option that a stray @ cuts short', () => {
  const tags = new Set();
  const visit = (node) => {
    for (const { tagName } of ts.getJSDocTags(node)) tags.add(tagName.text);
    ts.forEachChild(node, visit);
  };
  for (const name of readdirSync('dist/esm/options')) {
    const text = readFileSync(`dist/esm/options/${name}`, 'utf8');
    visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
  }
  expect([...tags].sort()).toEqual(['defaultValue', 'example', 'param', 'throws']);
});
