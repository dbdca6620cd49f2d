import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { Endpoint } from '../core/endpoint.js';
import { bodyTypeOf, mayHaveBody } from './body-type.js';
import { codingOf, INFLATERS, type Inflater } from './content-encoding.js';
import { peek } from './peek.js';

const START_SIZE = 1024;
/**
 * In Latin-1: a byte-order mark, white space, and the start of a tag. The zeros are those of
 * UTF-16.
 */
const STARTS_LIKE_XML = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[ \t\r\n\0]*<\0*[?!A-Za-z_\x80-\xff]/;

/** Whether this body may be XML with a wrong `Content-Type`, on a route that tolerates that. */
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

/** Looks at the start of a body. All of it is left to be read, from the stream that this gives. */
export async function sniff(
  request: IncomingMessage,
  body: Readable,
): Promise<{ isXml: boolean; stream: Readable }> {
  const inflater = INFLATERS.get(codingOf(request));
  const size = START_SIZE + (inflater?.blockSize ?? 0);
  const { head = '', stream } = await peek(request, body, size);
  const sent = Buffer.from(head).subarray(0, size);
  const start = inflater ? await decompressStart(sent, inflater) : sent;
  return { isXml: STARTS_LIKE_XML.test(start.toString('latin1', 0, START_SIZE)), stream };
}

/** Stops at the first chunk, however large the rest would be. */
async function decompressStart(sent: Buffer, { stream }: Inflater): Promise<Buffer> {
  const inflater = stream({ chunkSize: START_SIZE });
  const { promise, resolve } = Promise.withResolvers<Buffer>();
  // If it gives nothing, a hook has decompressed the body, or reading it will say what is wrong.
  const asSent = (): void => resolve(sent);
  inflater.on('data', resolve).on('end', asSent).on('error', asSent).end(sent);
  try {
    return await promise;
  } finally {
    inflater.destroy();
  }
}
