/** Why a value cannot be written. docs/errors.md explains each code. They never change. */
export const WRITE_ERROR_CODES = [
  'wrong-type',
  'invalid-value',
  'invalid-character',
  'invalid-name',
  'not-in-charset',
  'unknown-member',
  'not-well-formed',
  'name-taken',
  'cycle',
  'too-deep',
  'too-large',
] as const;

/** Why a document is refused. docs/errors.md explains each code. They never change. */
export const READ_ERROR_CODES = [
  'empty-document',
  'not-well-formed',
  'internal-subset',
  'unknown-encoding',
  'wrong-encoding',
  'too-deep',
  'too-many-attributes',
  'too-large',
  'wrong-root',
  'wrong-type',
  'unexpected-element',
  'unexpected-text',
  'markup-in-text',
  'near-miss',
  'duplicate',
  'missing-key',
  'unknown-member',
  'nil-not-empty',
  'undeclared',
  'missing-value',
  'invalid-value',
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
 * A value that cannot be written as its schema declares. On a route it becomes a 500.
 *
 * @example
 * try {
 *   codec.write(order);
 * } catch (error) {
 *   if (error instanceof XmlWriteError) console.log(error.path); // order.lines[2].price
 * }
 */
export class XmlWriteError extends Error {
  override readonly name: string = 'XmlWriteError';

  constructor(
    problem: string,
    /** Where in the value, such as `order.lines[2].price`. */
    readonly path: string,
    /** The cause, such as `'wrong-type'`. Unlike the message, it never changes. */
    readonly code: WriteErrorCode | OtherCode = 'other',
  ) {
    super(`Cannot write ${path} as XML: ${problem}`);
  }
}

/**
 * A document that is refused. On a route it becomes a 400.
 *
 * @example
 * try {
 *   codec.read(xml);
 * } catch (error) {
 *   if (error instanceof XmlReadError) console.log(error.code, error.path, error.line, error.column);
 * }
 */
export class XmlReadError extends Error {
  override readonly name: string = 'XmlReadError';

  constructor(
    problem: string,
    /** Counted from 1. */
    readonly line: number = 1,
    /** Counted from 1. */
    readonly column: number = 1,
    /** Where in the document, such as `/order/line[3]/@qty`. Empty outside the root element. */
    readonly path: string = '',
    /** The cause, such as `'wrong-root'`. Unlike the message, it never changes. */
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
