import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { brotliDecompressSync, constants, unzipSync } from 'node:zlib';
import type { Endpoint } from '../core/endpoint.js';
import { bodyTypeOf, mayHaveBody } from './body-type.js';
import { codingOf } from './content-encoding.js';
import { peek } from './peek.js';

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

/** Looks at the start of a body. All of it is left to be read, from the stream that this gives. */
export async function sniff(
  request: IncomingMessage,
  body: Readable,
): Promise<{ isXml: boolean; stream: Readable }> {
  const { head = '', stream } = await peek(request, body, ENOUGH);
  const start = Buffer.from(head).subarray(0, ENOUGH);
  return { isXml: LIKE_XML.test(plainStart(start, codingOf(request))), stream };
}

function plainStart(head: Buffer, coding: string): string {
  const options = { maxOutputLength: 2048 * ENOUGH };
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
  return head.toString('latin1', 0, ENOUGH);
}
