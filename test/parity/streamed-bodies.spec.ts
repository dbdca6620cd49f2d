// How a streamed route's XML arrives, fails and is let go of.
import { once } from 'node:events';
import { Agent } from 'node:http';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import {
  brotliCompressSync,
  constants,
  createGunzip,
  createZstdCompress,
  deflateSync,
  gzipSync,
  zstdCompressSync,
} from 'node:zlib';
import { Controller, Post } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import express from 'express';
import iconv from 'iconv-lite';
import { ApiXmlBody, ApiXmlResponse, XmlItems, XmlReadError } from 'nestjs-xml';
import { retry } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ADAPTERS, serve, XML } from '../support/app.js';
import {
  Feed,
  feedXml,
  HEAD,
  Item,
  itemsXml,
  serveFeed,
  TAIL,
  upload,
} from '../support/streamed-bodies.js';

const CHUNKED = { 'transfer-encoding': 'chunked' };
const GZIP = { 'content-encoding': 'gzip' };
const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });
const named = (name) => `${HEAD}<item id="1"><name>${name}</name></item>${TAIL}`;
/** More than the buffers of a connection hold. */
const LARGE = HEAD + `<item id="1"><name>${'x'.repeat(1000)}</name></item>`.repeat(12_000) + TAIL;
const takeOne = async (items) => {
  for await (const item of items) return item;
};

describe.each(ADAPTERS)('%s', (adapter) => {
  it('hands over an item before the rest is sent, and after the guards', async () => {
    const wasRead = [];
    const guard = {
      async canActivate(context) {
        await setImmediate();
        const request = context.switchToHttp().getRequest();
        wasRead.push((request.raw ?? request).readableDidRead, request.body);
        return request.headers.authorization !== undefined;
      },
    };
    const api = await serveFeed(adapter, { setup: (app) => app.useGlobalGuards(guard) });
    const { sending, reply } = upload(api.url, { authorization: 'a' });
    sending.write(HEAD + itemsXml(1));
    await until(() => expect(api.seen).toEqual([{ id: 1 }]));
    sending.end(itemsXml(2) + TAIL);
    expect(JSON.parse((await reply).text).count).toBe(2);
    expect(wasRead).toEqual([false, undefined]);
    expect((await api.post('/', '<wrong', { 'content-encoding': 'zip' })).status).toBe(403);
  });

  it('reads each compression and charset', async () => {
    const api = await serveFeed(adapter);
    const codings = {
      gzip: gzipSync,
      deflate: deflateSync,
      br: brotliCompressSync,
      zstd: zstdCompressSync,
    };
    for (const [coding, compress] of Object.entries(codings))
      await api.post('/', compress(iconv.encode(named('日本'), 'shift_jis')), {
        'content-encoding': coding,
        'content-type': 'text/xml; charset=Shift_JIS',
      });
    await api.post('/', iconv.encode(named('日本'), 'utf16'));
    expect(api.seen).toEqual(Array(5).fill({ id: 1, name: '日本' }));
  });

  it('refuses zstd with a window of more than 8 MB', async () => {
    const api = await serveFeed(adapter);
    const post = async (windowLog) => {
      const zstd = createZstdCompress({ params: { [constants.ZSTD_c_windowLog]: windowLog } });
      // Flushing keeps it from learning the size, to which it would shrink the window.
      zstd.write(feedXml(1));
      zstd.flush(() => zstd.end());
      return api.post('/', Buffer.concat(await zstd.toArray()), { 'content-encoding': 'zstd' });
    };
    expect((await post(23)).status).toBe(201);
    expect((await post(24)).json()).toMatchObject({
      statusCode: 400,
      message: expect.stringMatching(/not valid zstd.*memory/),
    });
  });

  it('has the 415s of a whole body', async () => {
    const api = await serveFeed(adapter);
    const zip = await api.post('/', feedXml(1), { 'content-encoding': 'zip' });
    expect([zip.status, zip.headers['accept-encoding']]).toEqual([415, 'gzip, deflate, br']);
    for (const type of ['text/csv', 'text/xml; charset=klingon'])
      expect((await api.post('/', feedXml(1), { 'content-type': type })).status).toBe(415);
    expect(api.seen).toEqual([]);
  });

  it('applies tolerate and undeclared, and warns of what it drops', async () => {
    const lax = await serveFeed(adapter, { body: { tolerate: ['case', 'contentType'] } });
    const xml = `${HEAD}<ITEM id="1"><name lang="en">a</name></ITEM>${TAIL}`;
    for (const type of ['application/json', 'application/x-www-form-urlencoded', 'text/plain'])
      await lax.post('/', xml, { 'content-type': type });
    await lax.postJson('/', { channel: { items: [{ id: 1, name: 'a' }] } });
    expect(lax.seen).toEqual(Array(4).fill({ id: 1, name: 'a' }));
    expect(lax.logs).toEqual([expect.stringMatching(/Feeds.upload dropped the attribute "lang"/)]);
    const strict = await serveFeed(adapter, { body: { undeclared: 'reject' } });
    expect((await strict.post('/', named('a').replace('id', 'x="" id'))).status).toBe(400);
  });

  it('throws a bad item and an ill-formed end from the loop', async () => {
    const api = await serveFeed(adapter);
    expect((await api.post('/', feedXml(1, 'x'))).json()).toEqual({
      statusCode: 400,
      error: 'Bad Request',
      message: expect.stringMatching(/^Item at index 1: Expected a number.*item\[2\].*line 3/),
    });
    expect(api.errors[0].cause).toBeInstanceOf(XmlReadError);
    for (const xml of [HEAD + itemsXml(2), `${feedXml(3)}<more/>`, '<other/>'])
      expect((await api.post('/', xml)).status).toBe(400);
    expect(api.seen.map(({ id }) => id)).toEqual([1, 2, 3]);
  });

  it('refuses a gzip that is cut short, even after the whole document', async () => {
    const api = await serveFeed(adapter);
    for (const bytes of [gzipSync(feedXml(1)).subarray(0, -4), feedXml(1)])
      expect((await api.post('/', bytes, GZIP)).json().message).toMatch(/not valid gzip/);
  });

  it('knows an empty body of no stated length', async () => {
    expect((await (await serveFeed(adapter)).post('/', '', CHUNKED)).status).toBe(400);
    const lax = await serveFeed(adapter, { body: { required: false } });
    expect((await lax.post('/', '', CHUNKED)).json()).toEqual({ count: 0 });
  });

  it.each([
    ['plain', {}, (xml) => xml],
    ['gzip', GZIP, gzipSync],
  ])('throws when the connection is cut: %s', async (_, headers, encode) => {
    const api = await serveFeed(adapter);
    const { sending } = upload(api.url, headers);
    sending.write(encode(feedXml(1)));
    await until(() => expect(api.seen).toHaveLength(1));
    sending.destroy();
    await until(() => expect(api.errors).toHaveLength(1));
    expect(api.errors[0].getResponse()).toMatchObject({
      statusCode: 400,
      message: 'The body could not be read: aborted',
    });
  });

  it('throws a 400 if the client leaves after sending everything', async () => {
    const api = await serveFeed(adapter, {
      async handle(items, seen) {
        for await (const item of items) if (seen.push(item) === 1) await leave();
      },
    });
    const closed = new Promise((resolve) =>
      api.app
        .getHttpServer()
        .once('request', (_request, response) => response.once('close', resolve)),
    );
    const { sending } = upload(api.url);
    const leave = () => (sending.destroy(), closed);
    sending.end(feedXml(1, 2));
    await until(() => expect(api.errors).toHaveLength(1));
    expect(api.errors[0].message).toBe('The body could not be read: aborted');
  });

  it('keeps the 400 if an interceptor retries the handler', async () => {
    const api = await serveFeed(adapter, {
      setup: (app) =>
        app.useGlobalInterceptors({ intercept: (_, next) => next.handle().pipe(retry(1)) }),
    });
    expect([(await api.post('/', HEAD + itemsXml(1))).status, api.errors.length]).toEqual([400, 2]);
  });

  it('bounds the whole by streamSize, and one item by bodySize', async () => {
    const api = await serveFeed(adapter, { body: { limits: { streamSize: 2000, bodySize: 100 } } });
    const ids = (count) => feedXml(...Array(count).fill(1));
    const { reply } = upload(api.url, { 'content-length': 2001 });
    expect((await reply).status).toBe(413);
    expect(api.errors).toEqual([]);

    expect((await api.post('/', ids(100))).status).toBe(201);
    expect((await api.post('/', ids(200), CHUNKED)).status).toBe(413);
    expect((await api.post('/', gzipSync(ids(200)), GZIP)).status).toBe(413);
    expect((await api.post('/', named('x'.repeat(100)))).json()).toMatchObject({
      statusCode: 413,
      message: expect.stringMatching(/^Item at index 0: An item is larger .* 100 bytes.*line 2/),
    });
  });

  it("takes more than the route's usual limit, which still bounds an item", async () => {
    const api = await serveFeed(adapter);
    expect((await api.post('/', LARGE)).json().count).toBe(12_000);
    expect((await api.post('/', named('x'.repeat(1_100_000)))).status).toBe(413);
  });

  it.each([
    ['plain', {}, LARGE],
    ['gzip', GZIP, gzipSync(LARGE, { level: 0 })],
  ])('pulls bytes only as the loop takes items: %s', async (_, headers, body) => {
    let socket, proceed;
    const api = await serveFeed(adapter, {
      setup: (app) => app.getHttpServer().once('connection', (each) => (socket = each)),
      async handle(items) {
        for await (const item of items)
          if (item && !proceed) await new Promise((go) => (proceed = go));
      },
    });
    const { sending, reply } = upload(api.url, headers);
    sending.end(body);
    await until(() => expect(proceed).toBeDefined());
    for (let turn = 0; turn < 30; turn++) await api.get('/');
    expect(socket.bytesRead).toBeLessThan(3_000_000);
    proceed();
    expect((await reply).status).toBe(201);
  });

  it('answers others during a small gzip of a huge body', async () => {
    let [count, isAnswered] = [0, false];
    const api = await serveFeed(adapter, {
      async handle(items) {
        for await (const item of items) if ((count += item.id) && isAnswered) break;
      },
    });
    const part = gzipSync(itemsXml(1).repeat(100_000));
    const reply = api.post('/', Buffer.concat([gzipSync(HEAD), ...Array(200).fill(part)]), GZIP);
    await until(() => expect(count).toBeGreaterThan(0));
    isAnswered = (await api.get('/')).text === 'pong';
    expect((await reply).status).toBe(201);
  });

  describe.each([
    ['left early', 201, { handle: takeOne }],
    ['never begun', 201, { handle: () => 'done' }],
    ['abandoned', 201, { handle: (items) => items[Symbol.asyncIterator]().next() }],
    ['failed', 400, { body: { undeclared: 'reject' } }],
    ['over the limit', 413, { body: { limits: { streamSize: '1mb' } } }],
  ])('a loop that is %s', (_, status, options) => {
    const xml = status === 400 ? LARGE.replace('id', 'x="" id') : LARGE;

    it.each([
      ['plain', {}, xml],
      ['gzip', GZIP, gzipSync(xml, { level: 0 })],
    ])('leaves keep-alive working: %s', async (_, headers, body) => {
      const api = await serveFeed(adapter, options);
      const agent = new Agent({ keepAlive: true, maxSockets: 1 });
      onTestFinished(() => agent.destroy());
      const sockets = new Set();
      for (let round = 0; round < 2; round++) {
        const { sending, reply } = upload(api.url, headers, agent);
        sending.end(body);
        expect((await reply).status).toBe(status);
        sockets.add(sending.socket);
      }
      expect(sockets.size).toBe(status === 413 ? 2 : 1);
    });

    it('answers a client that sends everything first, and asks to close', async () => {
      const { url } = await serveFeed(adapter, options);
      const port = Number(new URL(url).port);
      const socket = connect({ port, host: '127.0.0.1', allowHalfOpen: true }).pause();
      onTestFinished(() => void socket.destroy());
      const head = `POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: text/xml\r\nContent-Length: ${xml.length}\r\n\r\n`;
      const reply = new Promise((sent, failed) =>
        socket.on('error', failed).write(head + xml, sent),
      );
      expect(await reply).toBeFalsy();
      expect(await text(socket)).toContain(`HTTP/1.1 ${status}`);
    });
  });

  it('cuts off a client that goes on far past the limit', async () => {
    const api = await serveFeed(adapter, {
      body: { limits: { streamSize: '1mb' } },
      handle: takeOne,
    });
    const socket = connect(Number(new URL(api.url).port), '127.0.0.1').on('error', () => {});
    socket.resume().write('POST / HTTP/1.1\r\nHost: a\r\nContent-Type: text/xml\r\n');
    socket.write('Transfer-Encoding: chunked\r\n\r\nfffffff\r\n');
    let rounds = 0;
    for (; rounds < 10 && !socket.destroyed; rounds++)
      await new Promise((done) => socket.write(LARGE, done));
    expect(rounds).toBeLessThan(10);
  });

  it('lets the reply be streamed from the items', async () => {
    @Controller()
    class Echo {
      @Post()
      @ApiXmlBody({ type: Feed, stream: 'channel.items' })
      @ApiXmlResponse({ type: [Item] })
      async *echo(@XmlItems() items) {
        yield* items;
      }
    }
    const api = await serve(adapter, { controllers: [Echo] });
    expect((await api.post('/', feedXml(1, 2), XML)).text).toBe(
      '<items><item id="1"/><item id="2"/></items>',
    );
    await expect(api.post('/', feedXml(1, 'x'), XML)).rejects.toThrow();
  });

  it('throws from a second loop, and from one that begins after the reply', async () => {
    let kept;
    const api = await serveFeed(adapter, { handle: (items) => void (kept = items) });
    await api.post('/', feedXml(1));
    await expect(takeOne(kept)).rejects.toThrow(/the reply was sent before/);

    const twice = await serveFeed(adapter, {
      handle: async (items) => (await takeOne(items), takeOne(items)),
    });
    await twice.post('/', feedXml(1));
    expect(twice.errors[0].message).toMatch(/only once/);
  });
});

describe('HTTP/2', () => {
  async function overHttp2(options?) {
    const api = await serveFeed(new FastifyAdapter({ http2: true }), options);
    const session = connectHttp2(api.url, { maxSessionMemory: 100 });
    onTestFinished(() => session.destroy());
    const headers = { ':method': 'POST', ':path': '/', 'content-type': 'text/xml' };
    const open = (settings?) => session.request(headers, settings).on('error', () => {});
    return { ...api, open };
  }

  it('throws after a reset, even if the document is whole', async () => {
    const { open, seen, errors } = await overHttp2();
    const reset = new AbortController();
    open({ signal: reset.signal }).write(feedXml(1));
    await until(() => expect(seen).toHaveLength(1));
    reset.abort();
    await until(() => expect(errors).toHaveLength(1));
    expect(errors[0].message).toMatch(/aborted/);
  });

  it.each([undefined, takeOne, () => 'done'])(
    'replies and closes the stream: %#',
    async (handle) => {
      const stream = (await overHttp2({ handle })).open();
      const [[headers]] = await Promise.all([
        once(stream.end(LARGE).resume(), 'response'),
        once(stream, 'close'),
      ]);
      expect(headers[':status']).toBe(201);
    },
  );
});

describe('Fastify', () => {
  const withHook = (hook) => ({
    setup: (app) => app.getHttpAdapter().getInstance().addHook('preParsing', hook),
  });

  it.each([
    ['decompresses', createGunzip],
    ['passes it on', () => new PassThrough()],
  ])('reads behind a hook that %s', async (_, create) => {
    const api = await serveFeed(
      'fastify',
      withHook(async (_request, _reply, payload) => payload.pipe(create())),
    );
    expect((await api.post('/', gzipSync(feedXml(1, 2)), GZIP)).json().count).toBe(2);
    expect((await api.post('/', gzipSync(feedXml(1)).subarray(0, -4), GZIP)).status).toBe(400);

    const { sending } = upload(api.url, GZIP);
    sending.write(gzipSync(feedXml(9)));
    await until(() => expect(api.seen.at(-1)).toEqual({ id: 9 }));
    sending.destroy();
    await until(() => expect(api.errors.at(-1).message).toMatch(/aborted/));
  });

  it('reads a body from inject()', async () => {
    const { app } = await serveFeed('fastify');
    const headers = { 'content-type': 'text/xml' };
    const reply = await app.inject({ method: 'POST', url: '/', headers, payload: feedXml(1, 2) });
    expect(reply.json().count).toBe(2);
  });

  it('refuses prototype keys in an item and anywhere in the document', async () => {
    const api = await serveFeed('fastify');
    const bad = '<__proto__>a</__proto__>';
    const messageFor = async (xml) => (await api.post('/', HEAD + xml + TAIL)).json().message;
    expect(await messageFor(`<item id="1">${bad}</item>`)).toMatch(/index 0.*"__proto__"/);
    expect(await messageFor(bad + itemsXml(1))).toMatch(/"__proto__"/);
    expect(api.seen).toEqual([]);
    expect(await messageFor(itemsXml(1) + bad)).toMatch(/"__proto__"/);
  });

  it('removes them from a document that the handler holds, as it grows', async () => {
    const api = await serveFeed(new FastifyAdapter({ onProtoPoisoning: 'remove' }), {
      async handle(items, seen) {
        let channel;
        for await (const { id } of items)
          seen[id - 1] = Object.keys((channel ??= items.document.channel));
      },
    });
    await api.post('/', `${HEAD}${itemsXml(1)}<__proto__>a</__proto__>${itemsXml(2)}${TAIL}`);
    expect(api.seen).toEqual(Array(2).fill(['title', 'items']));
  });

  it('bounds the work of checking a wide document for each item', async () => {
    const api = await serveFeed('fastify', {
      async handle(items) {
        for await (const item of items) item.channel = items.document.channel;
      },
    });
    const wide = Array.from({ length: 20_000 }, (_, n) => `<a${n}/>`).join('');
    const post = (between) =>
      api.post('/', HEAD + wide + (itemsXml(1) + between).repeat(5000) + TAIL);
    expect((await post('')).status).toBe(201);
    expect((await post('<a>1</a>')).json()).toMatchObject({
      statusCode: 413,
      message:
        'The part of the document outside the list has too many properties. Send fewer of them',
    });
  });
});

describe('Express', () => {
  it.each(['text', 'raw'])("reads what the app's %s parser has kept", async (kind) => {
    const parser = express[kind]({ type: 'application/xml' });
    for (const place of [
      { setup: (app) => app.use(parser) },
      { middleware: (consumer) => consumer.apply(parser).forRoutes('/') },
    ]) {
      const api = await serveFeed('express', place);
      expect((await api.post('/', named('é'))).status).toBe(201);
      expect(api.seen).toEqual([{ id: 1, name: 'é' }]);
    }
  });

  it('loses nothing to a listener before the parser', async () => {
    let size = 0;
    const count = (request, _response, next) => {
      request.on('data', (chunk) => (size += chunk.length));
      next();
    };
    const slow = { canActivate: () => setImmediate(true) };
    const api = await serveFeed('express', {
      setup: (app) => app.use(count).useGlobalGuards(slow),
    });
    expect((await api.post('/', feedXml(1, 2))).json().count).toBe(2);
    expect(size).toBe(feedXml(1, 2).length);
  });

  it('fails loudly if middleware has used the body up', async () => {
    const drain = (request, _response, next) => request.on('end', next).resume();
    const api = await serveFeed('express', {
      body: { required: false },
      middleware: (consumer) => consumer.apply(drain).forRoutes('/'),
    });
    expect((await api.post('/', feedXml(1))).status).toBe(500);
    expect(api.errors[0].message).toMatch(/Feeds.upload: middleware has read the body/);
  });

  it("follows the JSON parser's limit and inflate", async () => {
    const setup = (app) => app.useBodyParser('json', { limit: 200, inflate: false });
    const api = await serveFeed('express', { setup });
    expect((await api.post('/', feedXml(...Array(100).fill(1)))).status).toBe(201);
    expect((await api.post('/', named('x'.repeat(200)))).status).toBe(413);
    expect((await api.post('/', gzipSync(feedXml(1)), GZIP)).status).toBe(415);
  });
});
