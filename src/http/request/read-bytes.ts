import type { IncomingHttpHeaders } from 'node:http';
import type { Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import {
  BadRequestException,
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { quote } from '../../codec/errors.js';
import type { UnreadBody } from '../platform/platform.js';

const INFLATERS = new Map<string, () => Transform>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);
/** Compressing can make a body a little longer, but a stream that inflates to nothing must end too. */
const MAX_OVERHEAD = 64 * 1024;

/** RFC 9110 has this 415, and no other, name the codings that would do in `Accept-Encoding`. */
export class UnknownCodingException extends UnsupportedMediaTypeException {
  readonly accepted = 'gzip, deflate, br';
}

export function tooLarge(limit: number): Error {
  return new PayloadTooLargeException(`The XML body is larger than the limit of ${limit} bytes`);
}

/** Reads and decompresses a body, and stops as soon as it passes the limit. */
export function readBytes(
  { stream, isInflated }: UnreadBody,
  headers: IncomingHttpHeaders,
  limit: number,
): Promise<Buffer> {
  const coding = (!isInflated && headers['content-encoding']?.trim().toLowerCase()) || 'identity';
  return new Promise((resolve, reject) => {
    const inflater = INFLATERS.get(coding)?.();
    const output = inflater ?? stream;
    const chunks: Buffer[] = [];
    let size = 0;
    let received = 0;

    const fail = (error: Error): void => {
      output.off('data', keep);
      chunks.length = 0;
      if (inflater) stream.unpipe(inflater);
      inflater?.destroy();
      // Discarding the rest lets a client that is still sending see the reply, but is not worth inflating it.
      if (isInflated) stream.pause();
      else stream.resume();
      reject(error);
    };
    const keep = (data: Buffer | string): void => {
      // Middleware may have called `setEncoding`.
      const chunk =
        typeof data === 'string' ? Buffer.from(data, output.readableEncoding ?? 'utf8') : data;
      if ((size += chunk.length) > limit) fail(tooLarge(limit));
      else chunks.push(chunk);
    };
    const broken = (error: Error): void =>
      fail(
        new BadRequestException(`The body could not be read: ${error.message}`, {
          cause: error,
          description: 'Bad Request',
        }),
      );

    stream.on('error', broken);
    if (stream.destroyed) return broken(new Error('aborted'));
    if (!inflater && coding !== 'identity') {
      const problem = `The content encoding ${quote(coding)} is not supported. Use gzip, deflate or br`;
      return fail(new UnknownCodingException(problem));
    }
    if (!inflater && Number(headers['content-length']) > limit) return fail(tooLarge(limit));
    output
      .on('data', keep)
      .on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    if (!inflater) return void stream.resume();
    inflater.on('error', ({ message }) =>
      broken(new Error(`it is not valid ${coding} (${message})`)),
    );
    stream.on('data', (chunk: Buffer) => {
      if ((received += chunk.length) > limit + MAX_OVERHEAD && !inflater.destroyed)
        fail(tooLarge(limit));
    });
    stream.pipe(inflater);
  });
}
