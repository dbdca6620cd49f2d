// Runs other people's tools. A missing one fails the test, and names its Debian package.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { scratch } from '../support/scratch.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Gives a function that runs the command and gives its output, while the test's app goes on serving. */
export const tool =
  (command, debianPackage) =>
  async (args: string[], cwd?: string): Promise<string> => {
    // The apps are on loopback, so no proxy is asked for them.
    const env = { ...process.env, no_proxy: '127.0.0.1', LC_ALL: 'C.UTF-8' };
    try {
      return (await promisify(execFile)(command, args, { cwd, env, timeout: 100_000 })).stdout;
    } catch (error) {
      const hint = `${command} failed. It needs Debian's package ${debianPackage}.`;
      throw new Error(`${hint}\n${error.message}\n${error.stdout ?? ''}`, { cause: error });
    }
  };

// Debian's Python packages are for its own interpreter, which may not be the first on the PATH.
export const pythonWithZeep = tool('/usr/bin/python3', 'python3-zeep');
const mcs = tool('mcs', 'mono-devel');
const mono = tool('mono', 'mono-devel');

/** Compiles C# files, and gives a function that runs the program. */
export async function compileCSharp(files: string[], references: string[] = []) {
  const program = join(scratch(), 'program.exe');
  await mcs([
    `-out:${program}`,
    '-codepage:utf8',
    ...references.map((name) => `-r:${name}`),
    ...files,
  ]);
  return (...args: string[]) => mono([program, ...args]);
}
