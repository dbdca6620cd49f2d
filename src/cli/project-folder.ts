import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The nearest folder that has a package.json, from this one up. */
export function projectFolder(start: string): string | undefined {
  const folder = resolve(start);
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(folder) === folder ? undefined : projectFolder(dirname(folder));
}
