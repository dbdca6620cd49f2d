import * as swagger from '@nestjs/swagger';
import * as library from 'nestjs-xml';
import ts from 'typescript';
import { COMPILER_OPTIONS } from './importer.js';

/** The exports of a generated module, without the time that a type check takes. */
export function loadClasses(source: string) {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { ...COMPILER_OPTIONS, module: ts.ModuleKind.CommonJS },
  });
  const classes: any = {};
  new Function('exports', 'require', outputText)(classes, (name) =>
    name === 'nestjs-xml' ? library : swagger,
  );
  return classes;
}
