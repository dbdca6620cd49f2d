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
 *   if (error instanceof XmlReadError) console.log(error.path, error.line, error.column);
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
  ) {
    super(`${problem} (${path && `${path}, `}line ${line}, column ${column})`);
  }
}

/** An encoding that we cannot decode. On a route it becomes a 415. */
export class UnknownEncodingError extends XmlReadError {}

/** Someone else's text, made short and safe for a message or a log line. */
export function quote(text: string): string {
  return JSON.stringify(clip(text));
}

export function clip(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
