import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const COMMAND = fileURLToPath(new URL('./cli/main.js', import.meta.resolve('nestjs-xml')));
/** Inside the package, so that the classes can import it by name. */
export const OUT = new URL('./imported/', import.meta.url);
/** Other people's files, which are not part of the project. docs/conformance.md says where to get them. */
export const DATA = resolve(process.env.CONFORMANCE_DATA ?? '../shared/data');

export function runImport(...args: string[]): void {
  const run = spawnSync(process.execPath, [COMMAND, 'import', ...args]);
  assert.equal(run.status, 0, String(run.stderr));
}

/** Has the command write the classes of some schemas, and gives the compiled module. */
export async function compileClasses(schemas: string[]): Promise<URL> {
  const source = join(fileURLToPath(OUT), `${basename(schemas[0], '.xsd')}.ts`);
  runImport(...schemas, '--out', source);
  const { default: ts } = await import('typescript');
  const options = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    strict: true,
    noCheck: true,
    target: ts.ScriptTarget.ES2025,
    module: ts.ModuleKind.NodeNext,
    rootDir: fileURLToPath(OUT),
  };
  ts.createProgram([source], options).emit();
  return pathToFileURL(source.replace(/ts$/, 'js'));
}
