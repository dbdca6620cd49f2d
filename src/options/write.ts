import { isCharset } from '../common/charset-names.js';
import { FLAG, oneOf, rule, type Rules } from './check.js';

/**
 * These options set details that a partner may insist on. The module, `@ApiXmlResponse` and
 * `createXmlCodec` take them. The value on a route replaces that of the module, and the value for
 * its success also applies to its errors. A codec follows what its schema publishes, unless you
 * give it the option.
 */
export interface Dialect {
  /**
   * The charset to write, such as `'ISO-8859-1'`. It can be any charset that a request body may
   * have. It is named in the XML declaration and in `Content-Type`. `'UTF-16'` starts with a
   * byte-order mark. XML from `rawXml` is not converted.
   *
   * A character that the charset lacks is written as a reference, such as `&#8364;`, also in CDATA.
   * A name, a comment or a processing instruction cannot hold a reference, so there it is an
   * `XmlWriteError`. For a name that a class declares, that error comes at start-up.
   *
   * @defaultValue `'UTF-8'`
   */
  encoding?: string;
  /**
   * `true` adds `standalone="yes"` to the XML declaration, and `false` adds `standalone="no"`.
   *
   * @defaultValue none
   */
  standalone?: boolean;
  /**
   * With `false`, an empty element is written as `<a></a>` and not as `<a/>`. Raw XML stays as it
   * is.
   *
   * @defaultValue `true`
   */
  selfClosing?: boolean;
}

export const DIALECT_OPTIONS: Rules<Dialect> = {
  encoding: rule('name a known charset, such as "ISO-8859-1"', isCharset),
  standalone: FLAG,
  selfClosing: FLAG,
};

/** These options say how XML is written. The module and `createXmlCodec` take them. */
export interface WriteOptions extends Dialect {
  /**
   * Indents the XML. Examples are always indented.
   *
   * @defaultValue `false`
   */
  pretty?: boolean;
  /**
   * Starts the document with the XML declaration, `<?xml version="1.0" encoding="UTF-8"?>`. Even
   * with `false`, it is written if you set `standalone`, or if a parser needs it to know the
   * `encoding`. That is so for every charset but UTF-8, ASCII and those with a byte-order mark.
   *
   * @defaultValue `true`
   */
  declaration?: boolean;
  /**
   * What happens to a character that XML cannot hold, such as U+0000. `'replace'` writes U+FFFD in
   * its place. `'throw'` throws an `XmlWriteError`, which is a 500 on a route.
   *
   * @defaultValue `'replace'`
   */
  invalidCharacters?: 'replace' | 'throw';
}

export const WRITE_OPTIONS: Rules<WriteOptions> = {
  pretty: FLAG,
  declaration: FLAG,
  invalidCharacters: oneOf('replace', 'throw'),
  ...DIALECT_OPTIONS,
};
