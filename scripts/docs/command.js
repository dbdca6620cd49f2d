import { readFileSync } from 'node:fs';

const SOURCE = 'src/cli/main.ts';

/** What `nestjs-xml --help` prints. It is read from the source, so that no build is needed. */
export function commandHelp() {
  const source = readFileSync(SOURCE, 'utf8');
  const [, help] = /const USAGE = `([^`]+)`/.exec(source);
  for (const [, flag] of source.matchAll(/^ +'?([\w-]+)'?: \{ type: '(?:string|boolean)'/gm))
    if (!new RegExp(`^ +(-\\w, )?--${flag} `, 'm').test(help))
      throw new Error(`${SOURCE}: the help text does not describe --${flag}.`);
  return help;
}
