import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectFolder } from './project-folder.js';

type Manifest = Partial<Record<string, Record<string, string>>>;

const PACKAGES: readonly string[] = ['class-validator', 'class-transformer'];

/** Whether the nearest package.json, from this folder up, lists both packages. */
export function hasValidators(folder: string): boolean {
  return missingPackages(folder).length === 0;
}

/** Says what classes without validators mean, and what is left to do to get them. */
export function noteWithoutValidators(folder: string): string {
  let install: string;
  try {
    const missing = missingPackages(folder).join(' and ');
    install = missing && `install ${missing}. Then `;
  } catch {
    // With --no-validators, a broken package.json must not stop the command.
    install = `make sure that ${PACKAGES.join(' and ')} are installed. Then `;
  }
  return `The classes have no validators, so ValidationPipe({ whitelist: true }) will empty every body. To add them, ${install}run the command in the file's first comment, but replace --no-validators with --validators.`;
}

function missingPackages(folder: string): readonly string[] {
  const project = projectFolder(folder);
  if (project === undefined) return PACKAGES;
  const file = join(project, 'package.json');
  const { dependencies, devDependencies, peerDependencies } = manifest(file);
  const listed = { ...dependencies, ...devDependencies, ...peerDependencies };
  return PACKAGES.filter((name) => !(name in listed));
}

function manifest(file: string): Manifest {
  try {
    return JSON.parse(readFileSync(file, 'utf8').trimStart()) as Manifest;
  } catch (cause) {
    const advice = 'Pass --validators or --no-validators';
    throw new Error(`cannot read ${file}: ${(cause as Error).message}. ${advice}.`, { cause });
  }
}
