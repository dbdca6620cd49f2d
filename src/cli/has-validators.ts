import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

type Manifest = Partial<Record<string, Record<string, string>>>;

export const WITHOUT_VALIDATORS =
  'The classes have no validators, so ValidationPipe({ whitelist: true }) will empty every body. Install class-validator and class-transformer, and pass --validators.';

/** Whether the nearest package.json, from this folder up, lists both packages. */
export function hasValidators(folder: string): boolean {
  const file = resolve(folder, 'package.json');
  if (!existsSync(file)) {
    const parent = join(dirname(file), '..');
    return parent !== dirname(file) && hasValidators(parent);
  }
  const { dependencies, devDependencies, peerDependencies } = manifest(file);
  const listed = { ...dependencies, ...devDependencies, ...peerDependencies };
  return 'class-validator' in listed && 'class-transformer' in listed;
}

function manifest(file: string): Manifest {
  try {
    return JSON.parse(readFileSync(file, 'utf8').trimStart()) as Manifest;
  } catch (cause) {
    const advice = 'Pass --validators or --no-validators';
    throw new Error(`cannot read ${file}: ${(cause as Error).message}. ${advice}.`, { cause });
  }
}
