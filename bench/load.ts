import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';

const CONNECTIONS = 16;

export interface Load {
  /** Sends this many requests, at least 16, and waits for their replies. */
  run(count: number): Promise<void>;
  stop(): void;
}

/**
 * Keeps 16 requests in flight: a GET that accepts `type`, or a POST of `body` in it. All replies
 * have one length, so the client only counts bytes, and leaves the processor to the server.
 */
export async function openLoad(url: string, type: string, body?: Buffer): Promise<Load> {
  const { port, pathname } = new URL(url);
  const head = body
    ? `POST ${pathname} HTTP/1.1\r\nContent-Type: ${type}\r\nContent-Length: ${body.length}`
    : `GET ${pathname} HTTP/1.1\r\nAccept: ${type}`;
  const request = Buffer.concat([
    Buffer.from(`${head}\r\nHost: localhost\r\n\r\n`),
    body ?? Buffer.alloc(0),
  ]);
  let [unsent, inFlight] = [0, 0];
  let finish: () => void;
  let fail: (error: Error) => void;

  const sockets = Array.from({ length: CONNECTIONS }, () => {
    const socket = connect(Number(port), '127.0.0.1').setNoDelay();
    let [size, received] = [0, 0];
    socket.on('end', () => fail(new Error(`${url} closed a connection.`)));
    return socket.on('data', (chunk: Buffer) => {
      if (received === 0) assert.match(chunk.toString('latin1', 0, 12), /^HTTP\/1.1 20[01]/);
      if (size === 0) {
        const start = chunk.toString('latin1', 0, chunk.indexOf('\r\n\r\n') + 4);
        size = start.length + Number(/content-length: (\d+)/i.exec(start)?.[1]);
      }
      if ((received += chunk.length) < size) return;
      received = 0;
      if (unsent-- > 0) socket.write(request);
      else if (--inFlight === 0) finish();
    });
  });
  await Promise.all(sockets.map((socket) => once(socket, 'connect')));
  return {
    run: (count) =>
      new Promise((resolve, reject) => {
        [finish, fail] = [resolve, reject];
        [unsent, inFlight] = [count - CONNECTIONS, CONNECTIONS];
        for (const socket of sockets) socket.write(request);
      }),
    stop: () => sockets.forEach((socket) => socket.destroy()),
  };
}
