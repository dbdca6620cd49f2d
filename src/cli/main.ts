#!/usr/bin/env node
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { importXsd, UsageError } from '../import/import-xsd.js';
import { hasValidators, WITHOUT_VALIDATORS } from './has-validators.js';

const USAGE = `Usage: nestjs-xml import FILE.xsd --out FILE.ts
       nestjs-xml import FILE... [options]

Writes decorated DTO classes, with one class for each root element. The files are XML Schemas
and WSDLs, or else sample documents. A file's root element tells which it is.

Nothing is fetched. An include or import that is not where it says is looked up in the catalogs,
and then by file name or namespace among the files given, beside them and in folders below.

Options:
  -o, --out FILE.ts  The file to write. Without it, the code goes to standard output.
  --catalog FILE     An OASIS XML catalog. May be repeated. A catalog.xml beside the files is
                     used without it.
  --validators       Add class-validator and class-transformer decorators. This is the default
                     if the package.json nearest to the output lists both packages.
  --no-validators    Leave them out.
  --names xml        Spell properties as the XML does, and not in camel case.
  -h, --help         Show this text.

What the classes cannot express is listed on standard error, with file and line.
Exit status: 0 if the classes were written, 1 if an input is broken, 2 for wrong usage.`;

async function run(args: string[]): Promise<void> {
  const options = {
    out: { type: 'string', short: 'o' },
    catalog: { type: 'string', multiple: true },
    validators: { type: 'boolean' },
    'no-validators': { type: 'boolean' },
    names: { type: 'string', default: 'camel' },
    help: { type: 'boolean', short: 'h' },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [command, ...files] = positionals;
  const { out, help } = values;
  if (help) return console.log(USAGE);
  if (command !== 'import')
    throw new UsageError(
      command ? `There is no command ${JSON.stringify(command)}.` : 'Name a command.',
    );
  if (files.length === 0) throw new UsageError('Name a file to import.');
  if (out !== undefined && !/\.[cm]?ts$/.test(out))
    throw new UsageError('--out must name a .ts file.');
  if (values.validators && values['no-validators'])
    throw new UsageError('Pass either --validators or --no-validators.');
  const validators =
    values.validators ?? (!values['no-validators'] && hasValidators(dirname(out ?? '.')));
  const { names } = values;
  if (names !== 'camel' && names !== 'xml') throw new UsageError('--names must be camel or xml.');

  const { source, roots, notes, checkExamples } = importXsd(files, {
    catalogs: values.catalog,
    names,
    validators,
  });
  for (const note of [...notes, ...(await checkExamples())]) console.error(`warning: ${note}`);
  // Without --out, standard output must hold only the code.
  if (!validators) console[out === undefined ? 'error' : 'log'](WITHOUT_VALIDATORS);
  if (out === undefined) return void process.stdout.write(source);
  replaceFile(out, source);
  const named =
    roots.length > 10 ? [...roots.slice(0, 10), `and ${roots.length - 10} more`] : roots;
  console.log(`Wrote ${out}. Root classes: ${named.join(', ') || 'none'}.`);
}

/** Writes through a temporary file, so that a failure leaves the existing file as it was. */
function replaceFile(path: string, text: string): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  const isUsage = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS');
  console.error(`nestjs-xml: ${message}${isUsage ? `\n\n${USAGE}` : ''}`);
  process.exitCode = isUsage ? 2 : 1;
}
