import { setupError } from '../common/setup-error.js';
import { loadSchemaSet } from './load/load.js';
import type { SchemaDocument } from './schema-set.js';

/** The files of an `xsd` option. @throws an error that names `where`, if one cannot be read. */
export function loadContract(file: string | URL, where: string): readonly SchemaDocument[] {
  try {
    return loadSchemaSet([file]);
  } catch (error) {
    throw loadFailure(where, error);
  }
}

/** The error for an `xsd` option whose files could not be read or compiled. */
export function loadFailure(where: string, error: unknown): Error {
  const { message, cause } = error as Error;
  const { code, path } = (cause ?? {}) as NodeJS.ErrnoException;
  const advice =
    code === 'ENOENT'
      ? ` There is no file at ${path}. A relative path starts from the working directory, and "nest build" copies XSD files only if "assets" in nest-cli.json names them.`
      : '';
  return setupError(where, `its XSD did not load: ${message}${advice}`);
}
