import { isArrayBuffer, isPromise, isUint8Array } from 'node:util/types';
import { parseMediaType } from '../common/media-type.js';
import { quote, SizeLimitError, XmlReadError } from './errors.js';
import { asBuffer, decode } from './read/decode.js';

/** What a codec needs of a fetch `Response`, so that those of undici and node-fetch fit too. */
export interface FetchResponse {
  readonly headers: { get(name: string): string | null };
  readonly body: unknown;
  readonly bodyUsed: boolean;
  readonly status?: number;
}

export type WholeInput = string | Uint8Array | ArrayBuffer;
export type Input = WholeInput | AsyncIterable<Uint8Array | string> | FetchResponse;

export interface InputOptions {
  /**
   * The `charset` parameter of the `Content-Type`. It outranks the XML declaration, but not a
   * byte-order mark. A string is decoded already, so it has no effect on one.
   */
  charset?: string;
}

/** A document as it arrives. Strings are text that has been decoded already. */
export interface Chunks {
  readonly chunks: Iterable<unknown> | AsyncIterable<unknown>;
  readonly charset: string | undefined;
}

/** @param charset overrides that of a response */
export function chunksOf(input: Input, charset?: string): Chunks {
  if (isWhole(input)) return { chunks: [input], charset };
  if (isAsyncIterable(input)) return { chunks: input, charset };
  if (typeof input?.headers?.get !== 'function' || !('bodyUsed' in input))
    throw new TypeError(
      `nestjs-xml: expected a string, bytes, a stream or a fetch Response, but got ${kindOf(input)}.`,
    );
  if (input.bodyUsed)
    throw new TypeError(
      "nestjs-xml: the response's body has been read already. Pass the response before anything reads it, or pass the text that was read.",
    );
  const type = parseMediaType(input.headers.get('content-type') ?? '');
  return {
    chunks: isAsyncIterable(input.body) ? input.body : [input.body ?? ''],
    charset: charset ?? type?.parameters.get('charset'),
  };
}

/** A document that is at hand, as valid UTF-8. */
export function wholeDocument(input: WholeInput, charset?: string, limit = Infinity): Buffer {
  const document = textOrBytes(input);
  if (limit < Infinity && Buffer.byteLength(document) > limit) throw tooLarge(limit);
  return decode(document, charset);
}

/** Waits for all of a document, and gives it as valid UTF-8. At the limit it releases the source. */
export async function receiveDocument(
  input: Input,
  givenCharset?: string,
  limit = Infinity,
): Promise<Buffer> {
  if (isWhole(input)) return wholeDocument(input, givenCharset, limit);
  const { chunks, charset } = chunksOf(input, givenCharset);
  const parts: Buffer[] = [];
  let text = '';
  let size = 0;
  for await (const given of chunks) {
    const chunk = textOrBytes(given);
    if ((size += Buffer.byteLength(chunk)) > limit) throw tooLarge(limit);
    if (typeof chunk === 'string') text += chunk;
    // It makes a copy, as a source may use its memory again for the next chunk.
    else if (chunk.length > 0) parts.push(Buffer.from(chunk));
    if (text !== '' && parts.length > 0)
      throw new TypeError('nestjs-xml: a stream must have only strings or only bytes.');
  }
  return decode(text || Buffer.concat(parts), charset);
}

/** Adds the status of a failed response to the error for its body, which is often a proxy's HTML. */
export function withStatusOf(input: Input, error: unknown): unknown {
  const { status, headers } = Object(input) as Partial<FetchResponse>;
  if (error instanceof XmlReadError && typeof status === 'number' && status >= 300) {
    const type = headers?.get?.('content-type');
    error.message += `. The response has the status ${status}${type ? `, and the Content-Type ${quote(type)}` : ''}`;
  }
  return error;
}

function tooLarge(limit: number): SizeLimitError {
  return new SizeLimitError('The document', limit);
}

/** @throws TypeError for anything but text or bytes */
export function textOrBytes(input: unknown): string | Buffer {
  if (!isWhole(input))
    throw new TypeError(`nestjs-xml: expected a string or bytes, but got ${kindOf(input)}.`);
  if (typeof input === 'string') return input;
  return isUint8Array(input) ? asBuffer(input) : Buffer.from(input);
}

/** `instanceof` would fail under Jest, where a test has its own global classes. */
function isWhole(input: unknown): input is WholeInput {
  return typeof input === 'string' || isUint8Array(input) || isArrayBuffer(input);
}

function isAsyncIterable(input: unknown): input is AsyncIterable<Uint8Array | string> {
  return typeof input === 'object' && input !== null && Symbol.asyncIterator in input;
}

function kindOf(input: unknown): string {
  if (isPromise(input)) return 'a promise. Await it first';
  if (input === null || input === undefined) return String(input);
  return typeof input === 'object' ? 'another object' : `a ${typeof input}`;
}
