import { pipeline } from 'node:stream/promises';
import { codingOf, INFLATERS, type Inflater } from './content-encoding.js';
import { notValidCoding, unknownCoding } from './read-bytes.js';
import type { IncomingBody } from './incoming-body.js';

/** Each chunk is a trip to the thread pool, and zlib's own size makes four times as many. */
const CHUNK_SIZE = 64 * 1024;
/** In Latin-1: white space, a tag, or the start of a byte-order mark or of UTF-16. */
const STARTS_LIKE_XML = /^[ \t\r\n<\xef\xfe\xff\0]/;

/** @throws the 415, unless a hook may have decompressed the body */
export function checkCoding({ request, stream }: IncomingBody): void {
  const coding = codingOf(request);
  if (coding !== 'identity' && !INFLATERS.has(coding) && stream === request)
    throw unknownCoding(coding);
}

/** A body's bytes, decompressed only as fast as they are taken. */
export function decompressed(body: IncomingBody): AsyncGenerator<Buffer, void> {
  const coding = codingOf(body.request);
  const inflater = INFLATERS.get(coding);
  return inflater ? inflate(body, coding, inflater) : body.chunks();
}

async function* inflate(
  body: IncomingBody,
  coding: string,
  { stream, bounds }: Inflater,
): AsyncGenerator<Buffer, void> {
  const sent = body.chunks();
  const { value: first } = await sent.next();
  if (!first) return;
  const all = startingWith(first, sent);
  // A Fastify hook may have decompressed it.
  if (body.stream !== body.request && STARTS_LIKE_XML.test(first.toString('latin1', 0, 1)))
    return yield* all;

  const inflater = stream({ chunkSize: CHUNK_SIZE, params: bounds });
  // Any failure also destroys the inflater, and so is thrown below.
  pipeline(all, inflater).catch(() => {});
  try {
    yield* inflater as AsyncIterable<Buffer>;
  } catch (error) {
    const isFromZlib = 'errno' in (error as Error);
    throw isFromZlib ? notValidCoding(coding, error as Error) : error;
  }
}

/** Puts back a chunk that has been looked at. */
export async function* startingWith(
  first: Buffer,
  rest: AsyncGenerator<Buffer, void>,
): AsyncGenerator<Buffer, void> {
  try {
    yield first;
    yield* rest;
  } finally {
    await rest.return();
  }
}
