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
  readonly stream: (options: { chunkSize: number; params?: Record<number, number> }) => Transform;
  /** The `params` that bound its memory over a long body. */
  readonly bounds?: Record<number, number>;
  /** How many bytes it may need before it gives any, if that is many. */
  readonly blockSize?: number;
}

const GZIP: Inflater = { whole: promisify(gunzip), stream: createGunzip };

const ZSTD: Inflater = {
  whole: promisify(zstdDecompress),
  stream: createZstdDecompress,
  // HTTP allows a window of 8 MB (RFC 9659). By default, a small body could make it hold 128 MB.
  bounds: { [constants.ZSTD_d_windowLogMax]: 23 },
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
