import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { buildPackage } from '../support/builds.js';
import { compile } from '../support/compiler.js';
import { codeIn } from '../support/page-example.js';
import { scratch } from '../support/scratch.js';

buildPackage();

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, 'utf8');

// The tutorial shows several files, which test/install/tutorial.spec.ts builds in a real app.
const oneModulePages = pages.filter((page) => page !== 'docs/tutorial.md');

it("compiles each page's TypeScript blocks, as one module, against the built package", () => {
  const modules = oneModulePages.flatMap((page) => {
    const blocks = codeIn(page, 'ts');
    return blocks.length > 0 ? [[`${page.replace(/\W/g, '-')}.ts`, blocks.join('\n')]] : [];
  });
  const folder = scratch(Object.fromEntries(modules));
  expect(modules.length).toBeGreaterThan(5);
  expect(() =>
    compile(
      modules.map(([name]) => join(folder, name)),
      { noEmit: true },
    ),
  ).not.toThrow();
});

/** As GitHub names a page's headings. */
const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(pages)('%s links only to files and headings that exist', (page) => {
  const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
