import { resolve } from 'node:path';
import ts from 'typescript';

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

/** Takes the package's types from src/, so that it need not be built. */
export const AGAINST_SOURCE: ts.CompilerOptions = {
  paths: { 'nestjs-xml': [resolve('src/index.ts')] },
};

const parsed = new Map<string, ts.SourceFile>();

/** Parsing Node's and Nest's types is most of a small program's time, so programs share them. */
export function createProgram(files: string[], options: ts.CompilerOptions = {}): ts.Program {
  const all = { ...COMPILER_OPTIONS, rootDir: resolve('.'), ...options };
  const host = ts.createCompilerHost(all);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (files.includes(name)) return getSourceFile(name, ...rest);
    if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest));
    return parsed.get(name);
  };
  return ts.createProgram(files, all, host);
}

/** Compiles these files only, under strict mode and beside their sources. Throws on any diagnostic. */
export function compile(files: string[], options: ts.CompilerOptions = {}): void {
  const program = createProgram(files, options);
  const problems = files
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [
      ...ts.getPreEmitDiagnostics(program, file),
      ...program.emit(file).diagnostics,
    ]);
  if (problems.length > 0)
    throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost({})));
}
