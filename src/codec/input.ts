import { isArrayBuffer, isPromise, isUint8Array } from 'node:util/types';
import { parseMediaType } from '../common/media-type.js';
import { asBuffer } from './read/decode.js';

/** What a codec needs of a fetch `Response`, so that those of undici and node-fetch fit too. */
export interface FetchResponse {
  readonly headers: { get(name: string): string | null };
  readonly body: unknown;
  readonly bodyUsed: boolean;
}

export type WholeInput = string | Uint8Array | ArrayBuffer;
export type Input = WholeInput | AsyncIterable<Uint8Array | string> | FetchResponse;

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
  if (input.bodyUsed) throw new TypeError("nestjs-xml: the response's body has been read already.");
  const type = parseMediaType(input.headers.get('content-type') ?? '');
  return {
    chunks: isAsyncIterable(input.body) ? input.body : [input.body ?? ''],
    charset: charset ?? type?.parameters.get('charset'),
  };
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
