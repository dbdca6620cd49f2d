import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('./cli/main.js', import.meta.resolve('nestjs-xml')));
/** Inside the package, so that the classes can import it by name. */
export const OUT = new URL('./imported/', import.meta.url);

export function runImport(...args: string[]): void {
  const run = spawnSync(process.execPath, [COMMAND, 'import', ...args]);
  assert.equal(run.status, 0, String(run.stderr));
}
