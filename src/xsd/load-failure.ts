import { isAbsolute } from 'node:path';
import { setupError } from '../common/setup-error.js';
import { loadSchemaSet } from './load/load.js';
import type { SchemaDocument } from './schema-set.js';

/** The files of an `xsd` option. @throws an error that names `where`, if one cannot be read. */
export function loadContract(file: string | URL, where: string): readonly SchemaDocument[] {
  try {
    return loadSchemaSet([file]);
  } catch (error) {
    throw loadFailure(file, where, error);
  }
}

/** The error for an `xsd` option whose files could not be read or compiled. */
export function loadFailure(file: string | URL, where: string, error: unknown): Error {
  const { message, cause } = error as Error;
  const { code, path } = (cause ?? {}) as NodeJS.ErrnoException;
  const place = code === 'ENOENT' ? ` There is no file at ${path}.` : '';
  const isRelative = place && typeof file === 'string' && !isAbsolute(file);
  const advice = [
    place,
    isRelative ? ' A relative path starts from the working directory.' : '',
    // A file that another includes is reported with no code.
    place || message.includes('cannot read')
      ? ' "nest build" copies XSD files only if "assets" in nest-cli.json names them, and a bundle needs them copied beside it.'
      : '',
  ].join('');
  return setupError(where, `its XSD did not load: ${message}${advice}`);
}
