import type { IncomingMessage } from 'node:http';
import type { Transform } from 'node:stream';
import { promisify } from 'node:util';
import {
  brotliDecompress,
  createBrotliDecompress,
  createGunzip,
  createInflate,
  gunzip,
  inflate,
} from 'node:zlib';

export interface Inflater {
  readonly whole: (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;
  readonly stream: (options: { chunkSize: number }) => Transform;
}

const GZIP: Inflater = { whole: promisify(gunzip), stream: createGunzip };

/** By `Content-Encoding`. */
export const INFLATERS: ReadonlyMap<string, Inflater> = new Map([
  ['gzip', GZIP],
  ['x-gzip', GZIP],
  ['deflate', { whole: promisify(inflate), stream: createInflate }],
  ['br', { whole: promisify(brotliDecompress), stream: createBrotliDecompress }],
]);

/** How a body is compressed: its `Content-Encoding` in lower case, or `identity` if it is not. */
export function codingOf({ headers }: Pick<IncomingMessage, 'headers'>): string {
  return headers['content-encoding']?.trim().toLowerCase() || 'identity';
}
