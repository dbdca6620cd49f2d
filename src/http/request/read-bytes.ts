import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import {
  BadRequestException,
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { quote } from '../../codec/errors.js';
import { wronglyDecoded } from './decoded-text.js';

type Inflate = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const INFLATERS = new Map<string, Inflate>([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);
/** Compressing can make a body a little longer. */
const MAX_OVERHEAD = 1024;

/** RFC 9110 has this 415, and no other, name the codings that would do in `Accept-Encoding`. */
export class UnknownCodingException extends UnsupportedMediaTypeException {
  readonly accepted = 'gzip, deflate, br';
}

export function tooLarge(limit: number): Error {
  return new PayloadTooLargeException(`The XML body is larger than the limit of ${limit} bytes`);
}

export function badRequest(message: string, cause: unknown): Error {
  return new BadRequestException(message, { cause, description: 'Bad Request' });
}

/**
 * Reads and decompresses a body, and stops as soon as it passes the limit.
 *
 * @param stream the request, or what a hook has piped it into
 */
export async function readBytes(
  request: IncomingMessage,
  stream: Readable,
  limit: number,
): Promise<Buffer> {
  const coding = request.headers['content-encoding']?.trim().toLowerCase() || 'identity';
  if (coding === 'identity') return collect(request, stream, limit, limit);

  const sent = await collect(request, stream, limit + MAX_OVERHEAD, limit);
  const inflater = INFLATERS.get(coding);
  try {
    // A hook that decompresses is meant to count the bytes that it was given.
    if (
      inflater &&
      !('receivedEncodedLength' in stream && /^[\s<]/.test(sent.toString('latin1', 0, 1)))
    )
      return await inflater(sent, { maxOutputLength: limit });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    if (stream === request)
      throw badRequest(`The body could not be read: it is not valid ${coding} (${message})`, error);
  }
  if (stream === request) {
    throw new UnknownCodingException(
      `The content encoding ${quote(coding)} is not supported. Use gzip, deflate or br`,
    );
  }
  // The hook has undone the coding.
  if (sent.length > limit) throw tooLarge(limit);
  return sent;
}

function collect(
  request: IncomingMessage,
  stream: Readable,
  most: number,
  limit: number,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let hasReplacement = false;
    const fail = (error: Error): void => {
      stream.off('data', keep).pause();
      chunks.length = 0;
      reject(error);
    };
    const keep = (data: Buffer | string): void => {
      // Middleware may have called `setEncoding`.
      const chunk =
        typeof data === 'string' ? Buffer.from(data, stream.readableEncoding ?? 'utf8') : data;
      hasReplacement ||= typeof data === 'string' && data.includes('\uFFFD');
      if ((size += chunk.length) > most) fail(tooLarge(limit));
      else chunks.push(chunk);
    };
    const broken = (error: Error): void =>
      fail(badRequest(`The body could not be read: ${error.message}`, error));

    stream.on('error', broken);
    if (stream.destroyed) return broken(new Error('aborted'));
    if (Number(request.headers['content-length']) > most) return fail(tooLarge(limit));
    const end = (): void => {
      // An HTTP/2 stream that is reset ends as if it were whole.
      if (request.aborted) broken(new Error('aborted'));
      else if (hasReplacement && size !== Number(request.headers['content-length']))
        fail(wronglyDecoded());
      else resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks));
    };
    stream.on('data', keep).on('end', end).resume();
  });
}
