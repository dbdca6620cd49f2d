#!/usr/bin/env node
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { importXsd, UsageError, type ImportOptions } from '../import/import-xsd.js';
import { RenameError } from '../import/rename/parse.js';
import { commandComment } from './command-comment.js';
import { hasValidators, noteWithoutValidators } from './has-validators.js';
import { replaceFile } from './out-file.js';

const USAGE = `Usage: nestjs-xml import FILE.xsd --out FILE.ts
       nestjs-xml import FILE... [options]

Writes decorated DTO classes, with one class for each root element. The files are XML Schemas
and WSDLs, or else sample documents. A file's root element tells which it is.

Nothing is downloaded. If a schema includes or imports a file that is missing, the command looks
in the catalogs. Then it looks for the file's name or namespace among the files that you gave,
beside them, and in the folders below them.

Options:
  -o, --out FILE.ts  The file to write. Without it, the code goes to standard output.
                     An existing file is replaced, whatever it holds.
  --catalog FILE     An OASIS XML catalog, which maps the URLs of schemas to local files. May be
                     repeated. A catalog.xml beside the files is used without this flag.
  --validators       Add class-validator and class-transformer decorators. This is the default
                     if the package.json nearest to the output lists both packages.
  --no-validators    Leave those decorators out.
  --names xml        Name properties as the XML does. The default is --names camel, for camel case.
  --rename Old=New   Give a class or a type another name. May be repeated. The XML stays the same.
  --rename Class.old=new
                     Give a property another name.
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
    rename: { type: 'string', multiple: true },
    help: { type: 'boolean', short: 'h' },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [command, ...files] = positionals;
  const { out, help } = values;
  if (help) return console.log(USAGE);
  if (command !== 'import')
    throw new UsageError(
      command
        ? `There is no command ${JSON.stringify(command)}. The only command is "import".`
        : 'Name a command. The only one is "import".',
    );
  if (files.length === 0)
    throw new UsageError('Name a file to import: an XSD, a WSDL or a sample document.');
  if (out !== undefined && !/\.[cm]?ts$/.test(out))
    throw new UsageError(`--out must name a .ts file, not ${JSON.stringify(out)}.`);
  if (values.validators && values['no-validators'])
    throw new UsageError('Pass either --validators or --no-validators, but not both.');
  const folder = dirname(out ?? '.');
  const validators = values.validators ?? (!values['no-validators'] && hasValidators(folder));
  const { names } = values;
  if (names !== 'camel' && names !== 'xml')
    throw new UsageError(`--names must be camel or xml, not ${JSON.stringify(names)}.`);

  const chosen: ImportOptions = {
    catalogs: values.catalog,
    names,
    validators,
    renames: values.rename,
  };
  const comment = commandComment(files, out, chosen);
  const { source, roots, notes, checkExamples } = importXsd(files, { ...chosen, comment });
  for (const note of [...notes, ...(await checkExamples())]) console.error(`warning: ${note}`);
  // Without --out, standard output must hold only the code.
  if (!validators) console[out === undefined ? 'error' : 'log'](noteWithoutValidators(folder));
  if (out === undefined) return void process.stdout.write(source);
  replaceFile(out, source);
  const named =
    roots.length > 10 ? [...roots.slice(0, 10), `and ${roots.length - 10} more`] : roots;
  console.log(`Wrote ${out}. Root classes: ${named.join(', ') || 'none'}.`);
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  const isUsage = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS');
  // Node goes on about arguments that start with a dash, which is rarely what was meant.
  const problem =
    code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION' ? message.replace(/(?<='\.) .*/, '') : message;
  const help = `\n\n${USAGE.split('\n\n')[0]}\nRun it with --help to see the options.`;
  console.error(`nestjs-xml: ${problem}${isUsage ? help : ''}`);
  process.exitCode = isUsage || error instanceof RenameError ? 2 : 1;
}
