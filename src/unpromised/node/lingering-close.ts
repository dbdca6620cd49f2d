// Node closes a connection as soon as its last reply is written. If the client is still sending, that
// resets the connection, and the client may never read the reply. We rely on Node doing it by ending
// the socket, with the socket's own `destroy` as a listener for `finish`.
import type { Socket } from 'node:net';

/** As long as Node lets a connection be idle between requests. */
const MAX_IDLE_MS = 5000;

/** Call it when a reply has finished. A connection that is closing then waits for the client's side. */
export function lingerOnClose(socket: Socket): void {
  if (!socket.writableEnded || socket.destroyed) return;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only compared
  socket.off('finish', socket.destroy);
  socket.setTimeout(MAX_IDLE_MS, () => socket.destroy());
}
