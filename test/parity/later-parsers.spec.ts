// Parsers and listeners that want the bytes of XML which has been parsed already.
import { createHmac } from 'node:crypto';
import { Agent, request as httpRequest } from 'node:http';
import { Socket } from 'node:net';
import { gzipSync } from 'node:zlib';
import { ForbiddenException } from '@nestjs/common';
import express, { json, raw, Router, text, urlencoded } from 'express';
import { expect, it, onTestFinished, vi } from 'vitest';
import { type BodyRow, bodyTable, notes } from './bodies.js';
import { deny, hidden, pass, use } from './express.js';
import { middleware, server, start, TYPES } from './table.js';

const NOTE = '<note><text>a</text></note>';
const TAKEN = { status: 201, got: { text: 'a' } };
const SIGNED = { 'x-signature': 'right' };

const verify = (request, _response, bytes) => {
  if (request.headers['x-signature'] !== 'right' || !String(bytes).endsWith('</note>'))
    throw new ForbiddenException('not signed');
};
const signed = () => raw({ type: TYPES.XML, limit: '1mb', verify });
const listen = (request, _response, next) => (request.on('data', () => {}), next());

const PLACES: Record<string, (app) => unknown> = {
  'behind a Router with a parser': (app) =>
    app.use(Router().use(json())).useBodyParser('raw', { type: TYPES.XML, verify }),
  'behind a hidden parser and middleware': use(hidden(json()), pass, signed()),
  'behind a hidden parser for forms': use(hidden(urlencoded()), pass, signed()),
  'behind a parser and middleware': use(json(), pass, signed()),
  'behind a listener and a hidden parser': use(listen, hidden(json()), pass, signed()),
  'behind a listener and two parsers': use(listen, json(), urlencoded(), signed()),
  'in a Router': (app) => app.use(json(), Router().use(signed())),
  'in a mounted app': (app) => app.use(json(), express().use(signed())),
  'on a route': (app) => void server(app.use(hidden(json()))).post('/notes', signed()),
  'hidden behind a hidden parser': use(hidden(json()), hidden(signed())),
  'hidden behind a Router with a parser': (app) => app.use(Router().use(json()), hidden(signed())),
};

bodyTable(
  Object.entries(PLACES).flatMap(([place, main]): BodyRow[] => [
    {
      way: `a parser for XML refuses, ${place}`,
      on: 'express',
      main,
      outcome: TAKEN,
      outcomeInXml: { status: 403, message: 'not signed' },
    },
    {
      way: `a parser for XML passes, ${place}`,
      on: 'express',
      main,
      headers: SIGNED,
      outcome: TAKEN,
    },
  ]),
);

const between = (run) => ({
  on: 'express' as const,
  main: use(hidden(json({ limit: '1mb' })), run, signed()),
  headers: SIGNED,
});
const LARGE = { text: 'x'.repeat(900_000) };
const readAsText = (request, _response, next) => {
  if (!request.is('xml')) return next();
  let body = '';
  request.on('data', (chunk) => (body += chunk));
  request.on('end', () => ((request.body = body), next(body === NOTE ? undefined : 'lost')));
};

bodyTable([
  {
    way: 'middleware between the two parsers sees the body',
    ...between(deny),
    outcome: { status: 403, message: 'not a' },
  },
  {
    way: 'what middleware between the two parsers changes stays changed',
    ...between((request, _response, next) => ((request.body = { text: 'b' }), next())),
    outcome: { status: 201, got: { text: 'b' } },
  },
  {
    way: 'verify sees what middleware between the two parsers has set',
    ...between((request, _response, next) => (Object.assign(request.headers, SIGNED), next())),
    headers: {},
    outcome: TAKEN,
  },
  {
    way: 'the later parser gets a compressed body',
    ...between(pass),
    headers: { ...SIGNED, 'content-encoding': 'gzip' },
    encode: gzipSync,
    outcome: TAKEN,
  },
  {
    way: 'the later parser gets a large body of no stated length',
    ...between(pass),
    headers: { ...SIGNED, 'transfer-encoding': 'chunked' },
    send: LARGE,
    outcome: { status: 201, got: LARGE },
  },
  {
    way: 'the later parser does not undo a refusal',
    ...between(pass),
    raw: { JSON: '{"text":', XML: '<note><text></note>' },
    outcome: { status: 400 },
  },
  {
    way: 'middleware behind the later parser sees the body',
    on: 'express',
    main: use(hidden(json()), pass, signed(), deny),
    headers: SIGNED,
    outcome: { status: 403, message: 'not a' },
  },
  {
    way: 'behind a listener, XML does not wait for a parser of another type',
    on: 'express',
    main: use(listen, hidden(json()), deny, raw()),
    outcome: { status: 403, message: 'not a' },
  },
  {
    way: 'behind a listener, XML does not wait for a parser on another path',
    on: 'express',
    main: (app) =>
      app
        .use(listen)
        .use('/hook', raw({ type: '*/*' }))
        .use(hidden(json()), deny),
    outcome: { status: 403, message: 'not a' },
  },
  {
    way: 'behind a listener, a hidden parser for XML has no turn',
    on: 'express',
    main: use(listen, hidden(json()), hidden(signed())),
    outcome: TAKEN,
  },
  {
    way: 'middleware reads the stream behind a hidden parser',
    on: 'express',
    main: use(hidden(json()), readAsText),
    outcome: TAKEN,
  },
  {
    way: "a hidden parser for XML behind the app's own JSON parser has no turn",
    on: 'express',
    main: use(json(), hidden(signed())),
    outcome: TAKEN,
  },
  {
    way: 'a parser for XML that is Nest middleware has no turn',
    on: 'express',
    main: use(hidden(json())),
    app: middleware(signed()),
    outcome: TAKEN,
  },
]);

it.each([
  ['a hidden text parser', [hidden(text({ type: TYPES.XML }))]],
  ['a hidden raw parser', [hidden(raw({ type: TYPES.XML })), pass]],
  ['a text parser and one for forms', [text({ type: TYPES.XML }), urlencoded()]],
])('middleware can sign what is left by %s', async (_name, parsers) => {
  const sign = (body) => createHmac('sha256', 'key').update(body).digest('hex');
  const check = (request, _response, next) =>
    next(sign(request.body) === sign(NOTE) ? undefined : new ForbiddenException());
  const take = vi.fn();
  const api = await start({ main: use(...parsers, check) }, 'express', notes(take));
  expect((await api.post('/notes', NOTE)).status).toBe(201);
  expect(take.mock.calls).toEqual([[{ text: 'a' }]]);
});

it('a connection serves more requests after one whose kept bytes nobody read', async () => {
  const api = await start({ main: use(hidden(json()), deny) }, 'express', notes(vi.fn()));
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  const post = (body: string) =>
    new Promise((resolve, reject) => {
      const options = { method: 'POST', agent, headers: { 'content-type': TYPES.XML } };
      const request = httpRequest(`${api.url}/notes`, options, (reply) =>
        reply.resume().on('end', () => resolve([reply.statusCode, request.reusedSocket])),
      );
      request.on('error', reject).end(body);
    });
  expect(await post(NOTE + ' '.repeat(500_000))).toEqual([403, false]);
  expect(await post('<note><text>b</text></note>')).toEqual([201, true]);
});

it('takes no unverified body from a client that leaves before the later parser', async () => {
  const client = new Socket();
  const afterClose = (request, _response, next) => {
    if (request.method !== 'POST') return next();
    request.socket.once('close', () => next());
    client.end();
  };
  const [take, reach] = [vi.fn(), vi.fn(pass)];
  const main = use(hidden(json()), afterClose, signed(), reach);
  const api = await start({ main }, 'express', notes(take));
  const head = `POST /notes HTTP/1.1\r\nHost: a\r\nContent-Type: ${TYPES.XML}\r\nContent-Length: ${NOTE.length}`;
  client
    .connect(Number(new URL(api.url).port), '127.0.0.1')
    .resume()
    .write(`${head}\r\n\r\n${NOTE}`);
  await vi.waitFor(() => expect(reach).toHaveBeenCalled(), { timeout: 10_000 });
  // A whole request later, the first has surely reached its end.
  await api.get('/other');
  expect([reach.mock.calls[0][0].body, take.mock.calls]).toEqual([{}, []]);
});

it('a request is closed even if middleware replies while its bytes are kept', async () => {
  const closed = vi.fn();
  const count = (request, _response, next) => (request.on('close', closed), next());
  const reply = (_request, response) => response.sendStatus(401);
  const api = await start({ main: use(count, hidden(json()), reply) }, 'express', notes(vi.fn()));
  expect((await api.post('/notes', NOTE + ' '.repeat(200_000))).status).toBe(401);
  await vi.waitFor(() => expect(closed).toHaveBeenCalled(), { timeout: 10_000 });
});
