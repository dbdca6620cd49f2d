import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from './children.js';
import { against, median, table } from './measure.js';

const CONNECTIONS = 16;
const ROUNDS = 21;
const ROUND_MS = 250;

/**
 * Keeps 16 requests in flight. All replies have one length, so the client only counts bytes, and
 * the server stays the bottleneck even on two cores.
 */
async function requestsPerSecond(url: string, accept: string, ms: number): Promise<number> {
  const { port, pathname } = new URL(url);
  const request = Buffer.from(
    `GET ${pathname} HTTP/1.1\r\nHost: localhost\r\nAccept: ${accept}\r\n\r\n`,
  );
  let replies = 0;
  const sockets = Array.from({ length: CONNECTIONS }, () => {
    const socket = connect(Number(port), '127.0.0.1').setNoDelay();
    let size = 0;
    let received = 0;
    return socket.on('data', (chunk: Buffer) => {
      if (size === 0) {
        const head = chunk.toString('latin1', 0, chunk.indexOf('\r\n\r\n') + 4);
        assert.match(head, /^HTTP\/1.1 200/);
        size = head.length + Number(/content-length: (\d+)/i.exec(head)?.[1]);
      }
      if ((received += chunk.length) < size) return;
      received = 0;
      replies++;
      socket.write(request);
    });
  });
  await Promise.all(sockets.map((socket) => once(socket, 'connect')));
  const start = performance.now();
  for (const socket of sockets) socket.write(request);
  await sleep(ms);
  const rate = (replies * 1000) / (performance.now() - start);
  for (const socket of sockets) socket.destroy();
  await sleep(30);
  return rate;
}

export async function http(): Promise<void> {
  const rows: string[][] = [];
  for (const adapter of ['Express', 'Fastify']) {
    for (const count of ['1', '100', '100-accented']) {
      // Each contender has a process of its own, so that none runs code that was tuned for another.
      const kinds = [
        ['plain', 'json'],
        ['module', 'xml'],
        ['plain', 'xml'],
        ['module', 'json'],
        ['plain', 'idle'],
      ] as const;
      const servers = await Promise.all(kinds.map(([kind]) => startServer(adapter, kind)));
      const targets = kinds.map(
        ([, path], at) =>
          [
            `${servers[at].url}/${path}/${count}`,
            `application/${path === 'xml' ? 'xml' : 'json'}`,
          ] as const,
      );
      const bodies = await Promise.all(
        targets.map(async ([url, accept]) => (await fetch(url, { headers: { accept } })).text()),
      );
      assert.deepEqual([bodies[1], bodies[3], bodies[4]], [bodies[2], bodies[0], bodies[0]]);

      for (const target of targets) await requestsPerSecond(...target, 3000);
      const rounds: number[][] = [];
      for (let round = 0; round < ROUNDS; round++) {
        rounds.push([]);
        for (const target of targets)
          rounds[round].push(await requestsPerSecond(...target, ROUND_MS));
      }
      for (const server of servers) server.stop();
      const ratio = (a: number, b: number): number =>
        median(rounds.map((rates) => rates[a] / rates[b]));
      rows.push([
        `${adapter}, ${count}`,
        median(rounds.map((rates) => rates[1])).toFixed(0),
        against(ratio(1, 0), { atLeast: 0.9 }),
        against(ratio(1, 2), count !== '1' ? { atLeast: 2 } : {}),
        against(ratio(3, 0), { atLeast: 0.95 }),
        against(ratio(4, 0)),
      ]);
    }
  }
  table(
    'Requests a second',
    [
      'Adapter, products',
      'XML',
      'Of plain Nest JSON',
      'Times an xml2js interceptor',
      'Undecorated route, of no module',
      'Plain JSON with an idle interceptor, of none',
    ],
    rows,
  );
}
