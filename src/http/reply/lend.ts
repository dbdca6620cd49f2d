import { OutgoingMessage, type ServerResponse } from 'node:http';
import { Socket } from 'node:net';

/** Node has a pool of its own for less. */
const MIN_SIZE = 4 * 1024;
const MAX_SIZE = 256 * 1024;
const MAX_SPARES = 16;

const spares: Buffer[] = [];

/**
 * Memory for a reply that goes straight to `response.end()`, used again once the system has it all.
 * A new Buffer for each reply costs about half as much as the whole rest of the request.
 */
export function lend(response: ServerResponse, size: number): Buffer | undefined {
  if (size < MIN_SIZE || size > MAX_SIZE || !isDirect(response)) return undefined;
  const spare = spares.pop();
  const memory =
    spare && spare.length >= size ? spare : Buffer.allocUnsafeSlow(2 ** Math.ceil(Math.log2(size)));
  response.once('finish', () => {
    // A chunked reply has trailers, whose functions were shown the bytes.
    if (!response.chunkedEncoding && spares.length < MAX_SPARES) spares.push(memory);
  });
  return memory.subarray(0, size);
}

/** Whatever wraps or stands in for Node's own response, as a cache or `inject()` does, may keep the bytes. */
function isDirect(response: ServerResponse): boolean {
  const { socket } = response;
  return (
    response.end === OutgoingMessage.prototype.end &&
    socket instanceof Socket &&
    socket.write === Socket.prototype.write
  );
}
