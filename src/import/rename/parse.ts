import { isReservedKey, isReservedName } from '../code/identifiers.js';

/** One `--rename`. */
export interface Rename {
  /** As it was given. */
  readonly text: string;
  /** For a property, the name of its class. */
  readonly owner?: string;
  readonly from: string;
  readonly to: string;
}

export class RenameError extends Error {
  constructor({ text }: Pick<Rename, 'text'>, problem: string) {
    super(`--rename ${JSON.stringify(text)}: ${problem}`);
  }
}

/** Under `--names xml` a property may have dots, so the class ends at the first. */
const FORM = /^([^.=\s]+)(?:\.([^=\s]+))?=([^=]+)$/;
/** No dollar sign: the file marks its aliases with it, and class-validator its placeholders. */
const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** @throws if the text is malformed, or the new name could be used in no file. */
export function parseRename(text: string): Rename {
  const match = FORM.exec(text);
  if (!match) throw new RenameError({ text }, 'write it as Old=New, or as Class.old=new.');
  const [, name, key, to] = match;
  const rename: Rename = key ? { text, owner: name, from: key, to } : { text, from: name, to };
  const problem = problemWith(rename);
  if (problem) throw new RenameError(rename, problem);
  return rename;
}

/** Refusing these keeps out every keyword, and the names that compilers add to their output. */
export function lacksCapital(name: string): boolean {
  return /^[\p{Ll}_]/u.test(name);
}

function problemWith({ owner, to }: Rename): string | undefined {
  if (!IDENTIFIER.test(to))
    return 'a new name has only letters, digits and underscores, and does not start with a digit.';
  if (owner !== undefined)
    return isReservedKey(to)
      ? `a property called ${to} would change how its object behaves.`
      : undefined;
  // `Renames` refuses a name with no capital, as it knows which property may be meant.
  return !lacksCapital(to) && isReservedName(to)
    ? `${to} is reserved, as an import or a global of the file.`
    : undefined;
}
