import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import type { ImportOptions } from '../import/import-xsd.js';
import { projectFolder } from './project-folder.js';
import { shellWord } from './shell-word.js';

/**
 * A comment with the command that makes the same file again. Its paths start at the project's
 * folder, so it does not depend on where the project is kept or where the command was run.
 */
export function commandComment(
  files: readonly string[],
  out: string | undefined,
  { catalogs = [], names, validators, renames = [] }: ImportOptions,
): string {
  const project = projectFolder(dirname(out ?? '.'));
  const path = (given: string): string => shellWord(pathFrom(project ?? process.cwd(), given));
  const words = [
    ...files.map(path),
    ...(out === undefined ? [] : ['--out', path(out)]),
    ...catalogs.flatMap((catalog) => ['--catalog', path(catalog)]),
    ...(names === 'xml' ? ['--names', names] : []),
    // Always stated, as the default changes with package.json.
    validators ? '--validators' : '--no-validators',
    ...renames.flatMap((rename) => ['--rename', shellWord(rename)]),
  ];
  const verb = out === undefined ? 'print' : 'make';
  const place = project ? 'the folder of package.json' : 'the same folder as before';
  return `// To ${verb} it again, run this in ${place}:\n// npx nestjs-xml import ${words.join(' ')}`;
}

function pathFrom(folder: string, given: string): string {
  const target = resolve(given);
  let path = relative(folder, target);
  if (path.startsWith(`..${sep}`)) {
    // `..` leaves the real folder, and not a link to it.
    const real = realpathSync(folder);
    // A place such as /usr/share does not move with the project.
    const isApart = isAbsolute(given) && target.split(sep)[1] !== real.split(sep)[1];
    path = isApart ? target : relative(real, target);
  }
  return (path.startsWith('-') ? `./${path}` : path).replaceAll(sep, '/');
}
