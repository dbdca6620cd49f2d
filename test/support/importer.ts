import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as swagger from '@nestjs/swagger';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as library from 'nestjs-xml';
import ts from 'typescript';
import { scratch } from './scratch.js';

export const cli = (...args: string[]) =>
  spawnSync(process.execPath, [resolve('dist/esm/cli/main.js'), ...args], { encoding: 'utf8' });

export const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  noImplicitOverride: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
};

/** Compiles files under strict mode, beside their sources, and throws on any diagnostic. */
export function compile(files: string[], options: ts.CompilerOptions = {}) {
  const program = ts.createProgram(files, {
    ...COMPILER_OPTIONS,
    rootDir: resolve('.'),
    ...options,
  });
  const problems = [...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
  if (problems.length > 0)
    throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost({})));
}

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
  compile([out], { noUnusedLocals: true });
  return {
    classes: await import(out.replace(/ts$/, 'js')),
    source: readFileSync(out, 'utf8'),
    warnings: stderr,
  };
}
