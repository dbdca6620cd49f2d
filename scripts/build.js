// Builds dist/esm and dist/cjs. The CommonJS build compiles a copy of src/ that sits under a
// CommonJS package.json, because only then does tsc leave `import()` as it is, and libxml2-wasm
// cannot be loaded with `require`.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const compile = (project) => promisify(execFile)(process.execPath, [tsc, '-p', project]);
const commonJs = '{ "type": "commonjs" }\n';

for (const folder of ['dist', 'build/cjs']) rmSync(folder, { recursive: true, force: true });
cpSync('src', 'build/cjs/src', { recursive: true });
writeFileSync('build/cjs/package.json', commonJs);
writeFileSync(
  'build/cjs/tsconfig.json',
  JSON.stringify({
    extends: '../../tsconfig.json',
    compilerOptions: { rootDir: 'src', outDir: '../../dist/cjs' },
    include: ['src'],
    exclude: ['src/cli', 'src/import'],
  }),
);

try {
  await Promise.all([compile('.'), compile('build/cjs')]);
} catch (error) {
  console.error(error.stdout || error);
  process.exit(1);
}
writeFileSync('dist/cjs/package.json', commonJs);
chmodSync('dist/esm/cli/main.js', 0o755);
