import { isCharset } from '../common/charset-names.js';
import { FLAG, oneOf, rule, type Rules } from './check.js';

/** The details of the XML that a partner may insist on. They can differ from route to route. */
export interface Dialect {
  /** The charset, such as `'ISO-8859-1'`. A character that it lacks becomes a reference. Default `'UTF-8'`. */
  encoding?: string;
  /** Adds `standalone="yes"` or `"no"` to the declaration. */
  standalone?: boolean;
  /** `false` writes `<a></a>` for `<a/>`. Default `true`. */
  selfClosing?: boolean;
}

export const DIALECT_OPTIONS: Rules<Dialect> = {
  encoding: rule('name a known charset, such as "ISO-8859-1"', isCharset),
  standalone: FLAG,
  selfClosing: FLAG,
};

export interface WriteOptions extends Dialect {
  /** Indent the output. Default `false`. */
  pretty?: boolean;
  /** Begin with `<?xml version="1.0" encoding="UTF-8"?>`. Default `true`. It stays where `encoding` or `standalone` needs it. */
  declaration?: boolean;
  /** What to do with a character that XML cannot hold: write U+FFFD (the default) or throw. */
  invalidCharacters?: 'replace' | 'throw';
}

export const WRITE_OPTIONS: Rules<WriteOptions> = {
  pretty: FLAG,
  declaration: FLAG,
  invalidCharacters: oneOf('replace', 'throw'),
  ...DIALECT_OPTIONS,
};
