import type { IncomingMessage } from 'node:http';
import type { Transform } from 'node:stream';
import { promisify } from 'node:util';
import {
  brotliDecompress,
  constants,
  createBrotliDecompress,
  createGunzip,
  createInflate,
  createZstdDecompress,
  gunzip,
  inflate,
  zstdDecompress,
} from 'node:zlib';

export interface Inflater {
  readonly whole: (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;
  readonly stream: (options: { chunkSize: number }) => Transform;
  /** How many bytes it may need before it gives any, if that is many. */
  readonly blockSize?: number;
}

const GZIP: Inflater = { whole: promisify(gunzip), stream: createGunzip };

/** HTTP allows a window of 8 MB (RFC 9659). Without this, a small body could make a stream hold 128 MB. */
const ZSTD_WINDOW = { [constants.ZSTD_d_windowLogMax]: 23 };
const ZSTD: Inflater = {
  whole: promisify(zstdDecompress),
  stream: (options) => createZstdDecompress({ ...options, params: ZSTD_WINDOW }),
  blockSize: 128 * 1024,
};

/** By `Content-Encoding`. */
export const INFLATERS: ReadonlyMap<string, Inflater> = new Map([
  ['gzip', GZIP],
  ['x-gzip', GZIP],
  ['deflate', { whole: promisify(inflate), stream: createInflate }],
  ['br', { whole: promisify(brotliDecompress), stream: createBrotliDecompress }],
  ['zstd', ZSTD],
]);

/** How a body is compressed: its `Content-Encoding` in lower case, or `identity` if it is not. */
export function codingOf({ headers }: Pick<IncomingMessage, 'headers'>): string {
  return headers['content-encoding']?.trim().toLowerCase() || 'identity';
}
