import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as swagger from '@nestjs/swagger';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as library from 'nestjs-xml';
import ts from 'typescript';
import { transpileSource } from './builds.js';
import { AGAINST_SOURCE, compile, COMPILER_OPTIONS } from './compiler.js';
import { scratch } from './scratch.js';

const main = join(transpileSource(), 'cli/main.js');

export const cli = (...args: string[]) =>
  spawnSync(process.execPath, [main, ...args], { encoding: 'utf8' });

const MODULES = {
  '@nestjs/swagger': swagger,
  'class-transformer': transformer,
  'class-validator': validator,
  'nestjs-xml': library,
};

/** The exports of generated source, without the time that checking its types takes. */
export function load(source: string, options: ts.CompilerOptions = {}): any {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { ...COMPILER_OPTIONS, module: ts.ModuleKind.CommonJS, ...options },
  });
  const exports = {};
  new Function('exports', 'require', outputText)(exports, (name) => MODULES[name]);
  return exports;
}

/** Runs the command on an XSD, compiles what it writes, and loads the classes. */
export async function importSchema(xsd: string, ...flags: string[]) {
  const out = join(scratch(), 'dtos.ts');
  const { status, stderr } = cli('import', xsd, '--out', out, ...flags);
  if (status !== 0) throw new Error(stderr);
  compile([out], { ...AGAINST_SOURCE, noUnusedLocals: true });
  return {
    classes: await import(out.replace(/ts$/, 'js')),
    source: readFileSync(out, 'utf8'),
    warnings: stderr,
  };
}
