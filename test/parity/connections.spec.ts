// Requests whose connection is not one plain HTTP/1.1 exchange.
import { once } from 'node:events';
import { connect as connectHttp2, constants } from 'node:http2';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get } from '@nestjs/common';
import { ApiXmlResponse } from 'nestjs-xml';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Note, notes, written } from './bodies.js';
import { FORMATS, hook, start, table, TYPES } from './table.js';

async function overHttp2() {
  const [take, arrive] = [vi.fn(), vi.fn(async () => {})];
  const row = { fastify: { http2: true }, main: hook('onRequest', arrive) };
  const session = connectHttp2((await start(row, 'fastify', notes(take))).url);
  onTestFinished(() => session.destroy());
  const open = (type, options?) =>
    session.request({ ':method': 'POST', ':path': '/notes', 'content-type': type }, options);
  const post = async (type, body) =>
    (await once(open(type).end(body).resume(), 'response'))[0][':status'];
  return { take, arrive, open, post };
}

it.each(FORMATS)('HTTP/2 reads a body of no stated length, as %s', async (format) => {
  const { take, post } = await overHttp2();
  expect(await post(TYPES[format], written({ text: 'a' }, format))).toBe(201);
  expect(take.mock.calls).toEqual([[{ text: 'a' }]]);
});

it('HTTP/2 refuses text/plain of no stated length', async () => {
  const { take, post } = await overHttp2();
  expect(await post('text/plain', 'a')).toBe(415);
  expect(take).not.toHaveBeenCalled();
});

it.each(FORMATS)('HTTP/2 runs no handler after a reset in mid-body, as %s', async (format) => {
  const { take, arrive, open, post } = await overHttp2();
  const reset = new AbortController();
  const stream = open(TYPES[format], { signal: reset.signal }).on('error', () => {});
  // The XML is a whole document, so only the reset tells that more was to come. Fastify's own
  // parser would take whole JSON.
  stream.write({ JSON: '{"text":"cut"', XML: '<note><text>cut</text></note>' }[format]);
  await vi.waitFor(() => expect(arrive).toHaveBeenCalled(), 5000);
  reset.abort();
  await new Promise((resolve) => stream.on('close', resolve));
  expect(stream.rstCode).toBe(constants.NGHTTP2_CANCEL);

  // The server meets this request after the reset.
  expect(await post(TYPES[format], written({ text: 'a' }, format))).toBe(201);
  expect(take.mock.calls).toEqual([[{ text: 'a' }]]);
});

table([{ way: 'a client leaves with pipelined streams waiting' }], async (row, adapter, format) => {
  const count = { called: 0, started: 0, ended: 0 };
  async function* endless() {
    count.started++;
    try {
      for (;;) yield await sleep(1, { text: 'x'.repeat(10_000) });
    } finally {
      count.ended++;
    }
  }
  @Controller()
  class Endless {
    @Get() @ApiXmlResponse({ type: [Note] }) all() {
      count.called++;
      return endless();
    }
  }
  const api = await start(row, adapter, [Endless]);
  const socket = connect(Number(new URL(api.url).port), '127.0.0.1').resume();
  socket.write(`GET / HTTP/1.1\r\nHost: a\r\nAccept: ${TYPES[format]}\r\n\r\n`.repeat(3));
  await once(socket, 'data');
  await vi.waitFor(() => expect(count.called).toBe(3), 5000);
  socket.destroy();
  await vi.waitFor(() => expect(count.ended).toBe(count.started), 5000);
});
