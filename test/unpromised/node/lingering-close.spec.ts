import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { lingerOnClose } from '../../../src/unpromised/node/lingering-close.js';

it.each([true, false])('keeps a closing connection open for reading: %s', async (lingers) => {
  const server = createServer((request, response) => {
    if (lingers) response.on('finish', () => lingerOnClose(request.socket));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as any;
  const client = connect({ port, host: '127.0.0.1', allowHalfOpen: true }).resume();
  onTestFinished(() => void (client.destroy(), server.close()));
  client.write('POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: 9\r\n\r\n');
  const [[socket]] = await Promise.all([once(server, 'connection'), once(client, 'end')]);
  expect([socket.writableFinished, socket.destroyed]).toEqual([true, !lingers]);

  client.end('the rest.');
  if (lingers) await once(socket, 'close');
});
