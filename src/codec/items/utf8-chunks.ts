import { SizeLimitError, XmlReadError } from '../errors.js';
import { textOrBytes, type Chunks } from '../input.js';
import type { Position } from '../scan/position.js';
import { ChunkDecoder } from './chunk-decoder.js';

/** A larger chunk is taken in parts, so that it is never copied whole. */
const MAX_CHUNK = 64 * 1024;

/**
 * Yields whole characters in valid UTF-8. All that comes before a fault is yielded before that is
 * thrown, so the result does not depend on where the chunks end.
 *
 * @param end gives the position after all that has been yielded
 */
export async function* utf8Chunks(
  { chunks, charset }: Chunks,
  limit: number,
  end: () => Position,
): AsyncGenerator<Buffer, void> {
  let decoder: ChunkDecoder | undefined;
  let isText: boolean | undefined;
  let room = limit;
  function* decode(bytes: Buffer, isLast: boolean): Generator<Buffer> {
    decoder ??= new ChunkDecoder(isText ? 'UTF-16LE' : charset);
    const valid = decoder.write(bytes, isLast);
    if (valid.length > 0) yield valid;
    if (decoder.problem === undefined) return;
    const { line, column } = end();
    throw new XmlReadError(decoder.problem, line, column, '', 'wrong-encoding');
  }

  for await (const given of chunks) {
    const chunk = textOrBytes(given);
    if (chunk.length === 0) continue;
    if ((isText ??= typeof chunk === 'string') !== (typeof chunk === 'string'))
      throw new TypeError('nestjs-xml: a stream must have only strings or only bytes.');
    for (let at = 0; at < chunk.length; at += MAX_CHUNK) {
      const to = Math.min(at + MAX_CHUNK, chunk.length);
      const allowed = Math.min(to, at + room);
      room -= allowed - at;
      // A chunk of text may end inside a surrogate pair, which UTF-8 could not hold.
      const part =
        typeof chunk === 'string'
          ? Buffer.from(chunk.slice(at, allowed), 'utf16le')
          : chunk.subarray(at, allowed);
      yield* decode(part, false);
      if (allowed === to) continue;
      const { line, column } = end();
      throw new SizeLimitError('The document', limit, line, column);
    }
  }
  yield* decode(Buffer.alloc(0), true);
}
