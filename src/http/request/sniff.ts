import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { brotliDecompressSync, constants, unzipSync } from 'node:zlib';
import type { Endpoint } from '../core/endpoint.js';
import { bodyTypeOf, mayHaveBody } from './body-type.js';

const ENOUGH = 1024;
/** In Latin-1: a mark, blanks, and the start of a tag. The zeros are those of UTF-16. */
const LIKE_XML = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[ \t\r\n\0]*<\0*[?!A-Za-z_\x80-\xff]/;

/** Whether the route is to look at how this body starts, as its label does not make it XML. */
export function needsSniffing({ route, rules }: Endpoint, request: IncomingMessage): boolean {
  return Boolean(
    rules?.toleratesLabel &&
    route.body &&
    mayHaveBody(request) &&
    bodyTypeOf(route.body, request) !== 'xml',
  );
}

/** Looks at the start of a body, and leaves all of it in the stream. */
export function startsLikeXml(request: IncomingMessage, stream: Readable): Promise<boolean> {
  return new Promise((resolve) => {
    const settle = (head: Buffer = Buffer.alloc(0)): void => {
      stream.off('readable', look).off('end', gone).off('close', gone).off('error', gone);
      resolve(
        LIKE_XML.test(plainStart(head.subarray(0, ENOUGH), request.headers['content-encoding'])),
      );
    };
    const gone = (): void => settle();
    // A stream gives fewer bytes than it is asked for only at its end, which putting them back holds off.
    const look = (): void => {
      const chunk = stream.read(ENOUGH) as Buffer | string | null;
      if (chunk === null) return;
      stream.unshift(chunk, stream.readableEncoding ?? undefined);
      settle(Buffer.from(chunk));
    };
    stream.on('readable', look).on('end', gone).on('close', gone).on('error', gone);
  });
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
