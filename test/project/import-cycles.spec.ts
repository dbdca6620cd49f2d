import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';

/** Each file, with the files that it imports. */
type Imports = Map<string, string[]>;

const SRC = new URL('../../src/', import.meta.url);

/** Counts every form: type-only imports, re-exports, `import()` and `require()`. */
function importsOf(file: string, source: string): string[] {
  return ts
    .preProcessFile(source, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => posix.join(posix.dirname(file), fileName).replace(/js$/, 'ts'));
}

/** At least one circle for each group of files that import each other. */
function circlesIn(imports: Imports): string[] {
  const circles = new Set<string>();
  const finished = new Set<string>();
  const visit = (file: string, importers: string[]): void => {
    if (finished.has(file)) return;
    const start = importers.indexOf(file);
    if (start >= 0) return void circles.add([...importers.slice(start), file].join(' -> '));
    for (const imported of imports.get(file) ?? []) visit(imported, [...importers, file]);
    finished.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return [...circles];
}

describe('circles of imports', () => {
  it('are not in src', () => {
    const files = readdirSync(SRC, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.[cm]?ts$/.test(file))
      .map((file) => file.replaceAll(sep, '/'));
    const imports: Imports = new Map(
      files.map((file) => [file, importsOf(file, readFileSync(new URL(file, SRC), 'utf8'))]),
    );

    expect(imports.get('index.ts')).toContain('xml.module.ts');
    expect(circlesIn(imports)).toEqual([]);
  });

  it('are found through type-only imports, re-exports and lazy imports', () => {
    const sources = {
      'a.ts': `import type { B } from './inner/b.js'; import './d.js';`,
      'inner/b.ts': `export { c } from '../c.js';`,
      'c.ts': `import './d.js'; export const c = () => import('./a.js');`,
      'd.ts': `import 'node:fs';`,
    };
    const imports: Imports = new Map(
      Object.entries(sources).map(([file, source]) => [file, importsOf(file, source)]),
    );

    expect(circlesIn(imports)).toEqual(['a.ts -> inner/b.ts -> c.ts -> a.ts']);
  });
});
