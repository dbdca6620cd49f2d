import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { buildPackage } from '../support/builds.js';
import { FIRST_USE_STEPS, firstUseScript, ON_DEMAND } from '../support/first-use.js';
import { scratch } from '../support/scratch.js';

buildPackage();

function run(format: string, script: string, ...flags: string[]): string {
  const name = format === 'esm' ? 'main.mjs' : 'main.cjs';
  const file = join(scratch({ [name]: script }), name);
  return execFileSync(process.execPath, [...flags, file], { encoding: 'utf8' });
}

const CACHE = "process.getBuiltinModule('module').createRequire(process.execPath).cache";
const LOADED = `Object.entries(${JSON.stringify(ON_DEMAND)})
  .filter(([, file]) => Object.keys(${CACHE}).some((path) => path.replaceAll('\\\\', '/').endsWith(file)))
  .map(([name]) => name)`;

describe.each(['esm', 'cjs'] as const)('the %s build', (format) => {
  it("loads the XSD code, xml2js, entities and iconv-lite's tables each on first use", () => {
    // Jest cannot require an ES module, so the ES build must not need to.
    const flags = format === 'esm' ? ['--no-experimental-require-module'] : [];
    expect(JSON.parse(run(format, firstUseScript(format, LOADED), ...flags))).toEqual(
      FIRST_USE_STEPS,
    );
  });

  it('has the XSD code in xsd.js alone, and one copy of each module', () => {
    // Rolldown names each module in a comment.
    const modulesIn = (file) =>
      [...readFileSync(`dist/${file}`, 'utf8').matchAll(/^\/\/ ([\w/.-]+\.js)$/gm)].map(
        ([, id]) => id,
      );
    const atImport = [`${format}/index.js`, `${format}/testing/index.js`, 'cjs/codec.js'].flatMap(
      modulesIn,
    );
    expect(atImport).toContain('codec/errors.js');
    expect(atImport.filter((id) => id.startsWith('xsd/'))).toEqual([]);
    const all = [...atImport, ...modulesIn('cjs/xsd.js')];
    expect(all).toContain('xsd/validator.js');
    expect(all).toEqual([...new Set(all)]);
  });

  it('has a Swagger UI plugin that runs from its text alone', () => {
    const load = format === 'esm' ? 'await import' : 'require';
    const text = run(format, `console.log(String((${load}('nestjs-xml')).swaggerUiPlugin));`);
    expect(() => runInNewContext(`(${text})().afterLoad({ fn: {} })`)).toThrow(
      'needs Swagger UI 5',
    );
    expect(text).not.toContain('__name');
  });
});

it('runs in strict mode as CommonJS too', () => {
  for (const file of ['index.js', 'testing/index.js', 'codec.js', 'xsd.js'])
    expect(readFileSync(`dist/cjs/${file}`, 'utf8')).toMatch(/^"use strict";/);
});
