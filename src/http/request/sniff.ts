import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { brotliDecompressSync, constants, unzipSync } from 'node:zlib';
import type { Endpoint } from '../core/endpoint.js';
import { bodyTypeOf, mayHaveBody } from './body-type.js';

const ENOUGH = 1024;
/** In Latin-1: a mark, blanks, and the start of a tag. The zeros are those of UTF-16. */
const LIKE_XML = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[ \t\r\n\0]*<\0*[?!A-Za-z_\x80-\xff]/;

/** Whether the route is to look at how this body starts, as its label does not make it XML. */
export function needsSniffing(
  { route, rules }: Endpoint,
  request: IncomingMessage,
  headers = request.headers,
): boolean {
  return Boolean(
    rules?.toleratesLabel &&
    route.body &&
    mayHaveBody(request) &&
    bodyTypeOf(route.body, request, headers) !== 'xml',
  );
}

export interface Sniffed {
  readonly isXml: boolean;
  /** All of the body. A stream tells of its end or its failure only once, so another may repeat that. */
  readonly stream: Readable;
}

/** Looks at the start of a body, and leaves all of it to be read. */
export function sniff(request: IncomingMessage, stream: Readable): Promise<Sniffed> {
  // Listening would end an empty request, and Express's parsers pass over one that has ended.
  if (stream === request && request.complete && request.readableLength === 0)
    return Promise.resolve({ isXml: false, stream });
  return new Promise((resolve) => {
    const settle = (isXml: boolean, rest: Readable): void => {
      stream.off('readable', look).off('end', ended).off('close', failed).off('error', failed);
      resolve({ isXml, stream: rest });
    };
    const ended = (): void => settle(false, repeatEnd(stream));
    const failed = (error: Error = new Error('aborted')): void =>
      settle(false, repeatEnd(stream, error));
    // A stream gives fewer bytes than it is asked for only at its end, which putting them back holds off.
    const look = (): void => {
      if (stream === request && request.readableLength === 0) return settle(false, stream);
      const chunk = stream.read(ENOUGH) as Buffer | string | null;
      if (chunk === null) return;
      stream.unshift(chunk, stream.readableEncoding ?? undefined);
      const head = Buffer.from(chunk).subarray(0, ENOUGH);
      settle(LIKE_XML.test(plainStart(head, request.headers['content-encoding'])), stream);
    };
    // With a read under way, listening does not start another, which might end the stream.
    if (stream === request) stream.read(0);
    stream.on('readable', look).on('end', ended).on('close', failed).on('error', failed);
  });
}

/** An empty stream that ends or fails as this one has. Fastify checks the count of a hook that decompresses. */
function repeatEnd(stream: Readable & { receivedEncodedLength?: number }, error?: Error): Readable {
  const repeat = new Readable({
    read: (): void => void (error ? repeat.destroy(error) : repeat.push(null)),
  });
  return Object.assign(repeat, { receivedEncodedLength: stream.receivedEncodedLength });
}

function plainStart(head: Buffer, coding: string | undefined): string {
  const options = { maxOutputLength: 2048 * ENOUGH };
  try {
    if (coding === 'br')
      head = brotliDecompressSync(head, {
        ...options,
        finishFlush: constants.BROTLI_OPERATION_FLUSH,
      });
    else if (coding) head = unzipSync(head, { ...options, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    // A hook has decompressed it already, or reading it will say what is wrong.
  }
  return head.toString('latin1', 0, ENOUGH);
}
