import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { brotliDecompressSync, constants, unzipSync } from 'node:zlib';
import type { Endpoint } from '../core/endpoint.js';
import { bodyTypeOf, mayHaveBody } from './body-type.js';
import { codingOf } from './content-encoding.js';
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
  const { head = '', stream } = await peek(request, body, START_SIZE);
  const start = Buffer.from(head).subarray(0, START_SIZE);
  return { isXml: STARTS_LIKE_XML.test(decompressStart(start, codingOf(request))), stream };
}

function decompressStart(head: Buffer, coding: string): string {
  const options = { maxOutputLength: 2048 * START_SIZE };
  try {
    if (coding === 'br')
      head = brotliDecompressSync(head, {
        ...options,
        finishFlush: constants.BROTLI_OPERATION_FLUSH,
      });
    else if (coding !== 'identity')
      head = unzipSync(head, { ...options, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    // A hook has decompressed it already, or reading it will say what is wrong.
  }
  return head.toString('latin1', 0, START_SIZE);
}
