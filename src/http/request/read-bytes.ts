import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import {
  BadRequestException,
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { quote } from '../../codec/errors.js';
import { codingOf, INFLATERS } from './content-encoding.js';
import { wronglyDecoded } from './decoded-text.js';
import { peek } from './peek.js';

/** Compressing can make a body a little longer. */
const MAX_OVERHEAD = 1024;
/** The most that a stream can be asked for at once. */
const MAX_READ = 2 ** 30;

/** By RFC 9110, this 415 and no other names compressions to use instead, in `Accept-Encoding`. */
export class UnknownCodingException extends UnsupportedMediaTypeException {
  readonly accepted = 'gzip, deflate, br';
}

export function tooLarge(limit: number): Error {
  return new PayloadTooLargeException(`The XML body is larger than the limit of ${limit} bytes`);
}

export function badRequest(message: string, cause: unknown): Error {
  return new BadRequestException(message, { cause, description: 'Bad Request' });
}

export function unreadable(cause: Error): Error {
  return badRequest(`The body could not be read: ${cause.message}`, cause);
}

export function notValidCoding(coding: string, cause: Error): Error {
  return badRequest(
    `The body could not be read: it is not valid ${coding} (${cause.message})`,
    cause,
  );
}

export function unknownCoding(coding: string): Error {
  return new UnknownCodingException(
    `The content encoding ${quote(coding)} is not supported. Use gzip, deflate, br or zstd`,
  );
}

/** How many bytes may be sent for a body that is within the limit once it is decompressed. */
export function maxSentSize(request: IncomingMessage, limit: number): number {
  return codingOf(request) === 'identity' ? limit : limit + MAX_OVERHEAD;
}

/**
 * Reads and decompresses a body, and stops as soon as it passes the limit.
 *
 * @param stream the request, or what a hook has piped it into
 * @param keepsStream whether to leave the bytes in the stream, where that can be done
 */
export async function readBytes(
  request: IncomingMessage,
  stream: Readable,
  limit: number,
  keepsStream = false,
): Promise<Buffer> {
  const coding = codingOf(request);
  const maxSent = maxSentSize(request, limit);
  const kept = keepsStream ? await peekAll(request, maxSent) : undefined;
  const sent = kept ?? (await collect(request, stream, maxSent, limit));
  if (coding === 'identity') return sent;

  const inflater = INFLATERS.get(coding);
  try {
    // A Fastify hook that decompresses sets `receivedEncodedLength`, and leaves what starts like XML.
    if (
      inflater &&
      !('receivedEncodedLength' in stream && /^[\s<]/.test(sent.toString('latin1', 0, 1)))
    )
      return await inflater.whole(sent, { maxOutputLength: limit });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    if (stream === request) throw notValidCoding(coding, error as Error);
  }
  if (stream === request) throw unknownCoding(coding);
  // A hook has decompressed it.
  if (sent.length > limit) throw tooLarge(limit);
  return sent;
}

/**
 * Copies a body while the app reads it. The result gives the copy, unless the body passed the
 * limit.
 */
export function copyAsRead(request: IncomingMessage, limit: number): () => Buffer | undefined {
  let chunks: Buffer[] | undefined = [];
  let size = 0;
  request.on('data', (chunk: Buffer | string) => {
    if (typeof chunk === 'string' || (size += chunk.length) > limit) chunks = undefined;
    else chunks?.push(chunk);
  });
  return () => chunks && Buffer.concat(chunks);
}

/** Nothing if the copy cannot be decompressed within the limit. */
export async function inflateCopy(
  request: IncomingMessage,
  copy: Buffer | undefined,
  limit: number,
): Promise<Buffer | undefined> {
  const coding = codingOf(request);
  if (!copy || coding === 'identity') return copy;
  return INFLATERS.get(coding)
    ?.whole(copy, { maxOutputLength: limit })
    .catch(() => undefined);
}

/**
 * Reads a body and leaves it in the stream. Nothing if it is empty, broken or too large, or if a
 * listener would get it twice.
 */
async function peekAll(request: IncomingMessage, maxSent: number): Promise<Buffer | undefined> {
  if (request.listenerCount('data') > 0 || request.readableFlowing || request.destroyed)
    return undefined;
  if (Number(request.headers['content-length']) > maxSent) return undefined;
  const size = Math.min(maxSent + 1, MAX_READ);
  const { head } = await peek(request, request, size);
  return Buffer.isBuffer(head) && head.length < size ? head : undefined;
}

function collect(
  request: IncomingMessage,
  stream: Readable,
  maxSent: number,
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
      if ((size += chunk.length) > maxSent) fail(tooLarge(limit));
      else chunks.push(chunk);
    };
    const broken = (error: Error): void => fail(unreadable(error));

    stream.on('error', broken);
    if (stream.destroyed) return broken(new Error('aborted'));
    if (Number(request.headers['content-length']) > maxSent) return fail(tooLarge(limit));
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
