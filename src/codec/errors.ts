/** Why a value cannot be written. A code never changes. Its comment goes into docs/errors.md. */
export const WRITE_ERROR_CODES = [
  /**
   * The value does not match its declared type. A route usually logs the warning of the same name
   * instead, and writes the value without its XML decorators.
   */
  'wrong-type',
  /**
   * The value cannot be written in the declared form, such as a text that is no date under a
   * `dateFormat`.
   */
  'invalid-value',
  /** The value has a character that XML cannot hold, and that is not to be replaced. */
  'invalid-character',
  /**
   * The name of an undeclared attribute, or a value that is a name with a prefix, is not valid or
   * lacks its namespace.
   */
  'invalid-name',
  /** A name has a character that the `encoding` lacks. */
  'not-in-charset',
  /** The discriminator selects no member of the union. */
  'unknown-member',
  /** A `raw` string or an xml2js document is not well-formed XML. */
  'not-well-formed',
  /** Raw XML, an attribute or a key would be read back as another property. */
  'name-taken',
  /** The value contains itself. */
  'cycle',
  /** The value is nested too deep. */
  'too-deep',
  /** The value would be far larger as XML than as JSON. */
  'too-large',
] as const;

/** Why a document is refused. A code never changes. Its comment goes into docs/errors.md. */
export const READ_ERROR_CODES = [
  /** The document is empty, or has only white space. */
  'empty-document',
  /** The document breaks the syntax of XML. */
  'not-well-formed',
  /** The DOCTYPE has declarations inside it. */
  'internal-subset',
  /** The document names a charset that cannot be read. */
  'unknown-encoding',
  /** The document has bytes that are not valid in its charset. */
  'wrong-encoding',
  /** Elements nest deeper than `limits.depth`. */
  'too-deep',
  /** An element has more attributes than `limits.attributes`. */
  'too-many-attributes',
  /**
   * The document is larger than `limits.bodySize` or `limits.streamSize`. Or the XML that is kept
   * as strings would need too many copies of its namespace declarations.
   */
  'too-large',
  /** The root element has another name or namespace than the type declares. */
  'wrong-root',
  /** A value is not of the declared type. */
  'wrong-type',
  /** There is an element inside a simple value, or an item of a list has another name. */
  'unexpected-element',
  /** There is text where only elements are declared. */
  'unexpected-text',
  /** A text has an undeclared element inside it, as in `Do <b>not</b> ship`. */
  'markup-in-text',
  /**
   * A property is missing, and something else seems meant for it, such as an element in place of an
   * attribute.
   */
  'near-miss',
  /** A single value, or a key of a map, is given twice. */
  'duplicate',
  /** An entry of a map lacks its key attribute. */
  'missing-key',
  /** The discriminator selects no member of the union. */
  'unknown-member',
  /** An element with `xsi:nil="true"` has content. */
  'nil-not-empty',
  /**
   * An attribute or element is not declared, and `undeclared` is `'reject'`. `codec.parse` also
   * refuses one that `additionalProperties: false` forbids, or that would replace a member of the
   * class.
   */
  'undeclared',
  /** A required property is absent. Only `codec.parse` checks this. */
  'missing-value',
  /**
   * A value breaks an enum, a bound, a length or a format, or fails a Standard Schema. Only
   * `codec.parse` checks this.
   */
  'invalid-value',
  /** The document is not valid against the codec's `xsd`. Only `codec.parse` checks this. */
  'xsd-violation',
] as const;

export type WriteErrorCode = (typeof WRITE_ERROR_CODES)[number];
export type ReadErrorCode = (typeof READ_ERROR_CODES)[number];

/**
 * Any string, so that an app can use its own codes, in a form that lets an editor still suggest
 * ours.
 */
type OtherCode = string & {};

/**
 * The error for a value that cannot be written as XML. On a route it becomes a 500, and your
 * exception filter gets this error itself.
 *
 * @example
 * ```ts
 *   import { createXmlCodec, XmlWriteError } from 'nestjs-xml';
 *
 *   try {
 *     createXmlCodec({ type: 'number' }, { root: 'price' }).write({ amount: 5 });
 *   } catch (error) {
 *     if (error instanceof XmlWriteError) console.log(error.code); // wrong-type
 *   }
 * ```
 */
export class XmlWriteError extends Error {
  override readonly name: string = 'XmlWriteError';

  constructor(
    problem: string,
    /** The place in the value, such as `order.lines[2].price`. */
    readonly path: string,
    /**
     * The cause, such as `'wrong-type'`. The message may change between versions, but the code does
     * not.
     */
    readonly code: WriteErrorCode | OtherCode = 'other',
  ) {
    super(`Cannot write ${path} as XML: ${problem}`);
  }
}

/**
 * The error for an XML document that is refused. On a route it becomes a 400, or a 415 for an
 * unknown charset, or a 413 for a streamed body that is too large. Your exception filter finds it
 * in the `cause` of the exception.
 *
 * @example
 * ```ts
 *   import { createXmlCodec, XmlReadError } from 'nestjs-xml';
 *
 *   try {
 *     createXmlCodec({ type: 'number' }, { root: 'price' }).read('<cost>5</cost>');
 *   } catch (error) {
 *     if (error instanceof XmlReadError) console.log(error.code); // wrong-root
 *   }
 * ```
 */
export class XmlReadError extends Error {
  override readonly name: string = 'XmlReadError';

  constructor(
    problem: string,
    /** The line of the fault, counted from 1. */
    readonly line: number = 1,
    /** The column of the fault, counted from 1. */
    readonly column: number = 1,
    /**
     * The place in the document, such as `/order/line[3]/@qty`. It is empty outside the root
     * element.
     */
    readonly path: string = '',
    /**
     * The cause, such as `'wrong-root'`. The message may change between versions, but the code does
     * not.
     */
    readonly code: ReadErrorCode | OtherCode = 'other',
  ) {
    super(`${problem} (${path && `${path}, `}line ${line}, column ${column})`);
  }
}

/** An encoding that we cannot decode. On a route it becomes a 415. */
export class UnknownEncodingError extends XmlReadError {
  constructor(problem: string) {
    super(problem, 1, 1, '', 'unknown-encoding');
  }
}

/** A document that is over `bodySize` or `streamSize`. On a route it becomes a 413. */
export class SizeLimitError extends XmlReadError {
  /** @param subject what is too large, such as `The document` */
  constructor(subject: string, limit: number, line = 1, column = 1, path = '') {
    super(`${subject} is larger than the limit of ${limit} bytes`, line, column, path, 'too-large');
  }
}

/** A client's text, shortened and escaped for a message or a log line. */
export function quote(text: string): string {
  return JSON.stringify(clip(text));
}

export function clip(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
