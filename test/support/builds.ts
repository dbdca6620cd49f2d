// What specs need compiled, for a process of its own. Each is made on demand, and only if its inputs
// have changed, so no spec needs a build beforehand and none tests stale code.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { transformFileSync } from '@swc/core';

const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json'];
const PACKAGE_INPUTS = ['src', 'scripts', ...SETTINGS];

/** Makes dist/, as `npm run build` does. This is slow: call it outside a test, which has a time limit. */
export function buildPackage(): void {
  keepFresh('dist', PACKAGE_INPUTS, () => node('scripts/build.js'));
}

/** Makes the package and the sample app, and gives the app's script. */
export function buildSample(): string {
  buildPackage();
  keepFresh('build/sample', ['sample', 'nest-cli.json', ...PACKAGE_INPUTS], () =>
    node('node_modules/@nestjs/cli/bin/nest.js', 'build'),
  );
  return resolve('build/sample/main.js');
}

/** Strips the types from src/, which takes a second, and gives the folder of the result. */
export function transpileSource(): string {
  const folder = 'build/transpiled';
  keepFresh(folder, ['src', 'test/support/builds.ts', ...SETTINGS], () => {
    rmSync(folder, { recursive: true, force: true });
    for (const file of filesIn('src')) {
      const out = join(folder, relative('src', file)).replace(/\.(c?)ts$/, '.$1js');
      const { code } = transformFileSync(file, {
        module: { type: file.endsWith('.cts') ? 'commonjs' : 'es6' },
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true },
        },
      });
      mkdirSync(dirname(out), { recursive: true });
      writeFileSync(out, code);
    }
  });
  return resolve(folder);
}

const node = (...args: string[]) => execFileSync(process.execPath, args, { stdio: 'inherit' });

const filesIn = (path: string): string[] =>
  statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => filesIn(join(path, name)))
    : [path];

/** The output is part of the hash, as `npm run build` may have replaced it from other sources. */
function keepFresh(output: string, inputs: string[], make: () => void): void {
  const stamp = `build/stamps/${output.replaceAll('/', '-')}`;
  const hash = () => hashOf([output, ...inputs].filter(existsSync).flatMap(filesIn));
  mkdirSync(dirname(stamp), { recursive: true });
  withLock(`${stamp}.lock`, () => {
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash()) return;
    make();
    writeFileSync(stamp, hash());
  });
}

function hashOf(files: string[]): string {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** Lets one worker at a time do the work. The lock of a run that was killed is taken over. */
function withLock(lock: string, work: () => void): void {
  while (!tryLock(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function tryLock(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
  }
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(readFileSync(lock, 'utf8')), 0);
  } catch (error) {
    if (error.code === 'ESRCH') rmSync(lock, { force: true });
  }
  return false;
}
