import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';

export interface Peeked {
  /** Absent if the body is empty or has failed. Shorter than was asked for only if it is all of it. */
  readonly head?: Buffer | string;
  /**
   * All of the body. If looking used up the stream's `end` or `error` event, this is a new stream
   * that repeats it.
   */
  readonly stream: Readable;
}

/** Looks at the first `size` bytes of a body, and leaves all of it to be read. */
export function peek(request: IncomingMessage, stream: Readable, size: number): Promise<Peeked> {
  // Listening would end an empty request, and Express's parsers skip one that has ended.
  if (stream === request && request.complete && request.readableLength === 0)
    return Promise.resolve({ stream });
  return new Promise((resolve) => {
    const settle = (peeked: Peeked): void => {
      stream.off('readable', look).off('end', ended).off('close', failed).off('error', failed);
      resolve(peeked);
    };
    const ended = (): void => settle({ stream: repeatEnd(stream) });
    const failed = (error: Error = new Error('aborted')): void =>
      settle({ stream: repeatEnd(stream, error) });
    // `read(size)` gives fewer bytes only at the end. Putting them back at once keeps `end` from
    // being emitted.
    const look = (): void => {
      if (stream === request && request.readableLength === 0) return settle({ stream });
      const head = stream.read(size) as Buffer | string | null;
      if (head === null) return;
      stream.unshift(head, stream.readableEncoding ?? undefined);
      settle({ head, stream });
    };
    // With a read under way, listening does not start another, which might end the stream.
    if (stream === request) stream.read(0);
    stream.on('readable', look).on('end', ended).on('close', failed).on('error', failed);
  });
}

/**
 * An empty stream that ends or fails as this one has. Fastify checks `receivedEncodedLength` after
 * a hook that decompresses.
 */
function repeatEnd(stream: Readable & { receivedEncodedLength?: number }, error?: Error): Readable {
  const repeat = new Readable({
    read: (): void => void (error ? repeat.destroy(error) : repeat.push(null)),
  });
  return Object.assign(repeat, { receivedEncodedLength: stream.receivedEncodedLength });
}
