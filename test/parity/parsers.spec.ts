// Places where an Express app puts its body parser. Middleware behind it must see XML too.
import { ForbiddenException, Post } from '@nestjs/common';
import { ExpressAdapter } from '@nestjs/platform-express';
import express, { json, raw, Router, text, urlencoded } from 'express';
import { expect, it, onTestFinished, vi } from 'vitest';
import { client, createApp } from '../support/app.js';
import { type BodyRow, bodyTable, notes } from './bodies.js';
import { deny, hidden, NO_PARSER, use } from './express.js';
import { middleware, server, start, TYPES } from './table.js';

const TAKEN = { status: 201, got: { text: 'a' } };
const NOTE = '<note><text>a</text></note>';

const PLACES: Record<string, Partial<BodyRow>> = {
  'in a function': { main: use(hidden(json()), deny) },
  'in a function that waits': {
    main: use((...args: [any, any, any]) => void setImmediate(json(), ...args), deny),
  },
  'in a function, under bodyParser: false': { app: NO_PARSER, main: use(hidden(json()), deny) },
  'in a function, on a path': { main: use('/notes', hidden(json()), deny) },
  'in a function, behind a parser for forms': { main: use(urlencoded(), hidden(json()), deny) },
  'in a function, behind a parser for XML': {
    main: use(text({ type: TYPES.XML }), hidden(json()), deny),
  },
  'in a Router': { main: (app) => app.use(Router().use(json()), deny) },
  'in a Router, with the check': { main: (app) => app.use(Router().use(json(), deny)) },
  'in a Router on a path, in a Router': {
    main: (app) => app.use(Router().use('/notes', Router().use(json(), deny))),
  },
  'in a Router, before a parser for another path': {
    main: (app) => app.use(Router().use(json()).use('/hooks', raw()).use(deny)),
  },
  'in a Router, with the check in a param() callback': {
    route: [Post(':id')],
    path: '/notes/1',
    main: (app) =>
      app.use(Router().use(json()).param('id', deny).post('/notes/:id', hidden(urlencoded()))),
  },
  "in a function of the app's that is named like a parser": {
    main: use(function rawParser(request, response, next) {
      response.append('x-parsed', 'once');
      json()(request, response, next);
    }, deny),
  },
  'in an async function named jsonParser, which rejects for a probe': {
    main: use(async function jsonParser(request, response, next) {
      response.setHeader('x-parsed', 'once');
      json()(request, response, next);
    }, deny),
  },
  'in a function, with a parser for XML': {
    main: use(
      (request, response, next) =>
        text({ type: TYPES.XML })(request, response, () => json()(request, response, next)),
      deny,
    ),
  },
  'in a router of another make': {
    main: use(Object.assign(hidden(json()), { stack: [{ handle_request: json() }] }), deny),
  },
  'in a mounted app, with the check': { main: (app) => app.use(express().use(json(), deny)) },
  'on a route, with the check': { main: (app) => void server(app).post('/notes', json(), deny) },
  'in Nest middleware': { app: { ...NO_PARSER, ...middleware([json(), deny]) } },
  'in a function that is Nest middleware': {
    app: { ...NO_PARSER, ...middleware([hidden(json()), deny]) },
  },
};

bodyTable(
  Object.entries(PLACES).flatMap(([place, row]): BodyRow[] => [
    {
      way: `middleware refuses, behind a parser ${place}`,
      on: 'express',
      ...row,
      outcome: { status: 403, message: 'not a' },
    },
    {
      way: `middleware passes, behind a parser ${place}`,
      on: 'express',
      ...row,
      send: { text: 'b' },
      outcome: { status: 201, got: { text: 'b' } },
    },
  ]),
);

const refuse = () => {
  throw new ForbiddenException('not signed');
};

bodyTable([
  {
    way: 'middleware between a parser for forms and the one for JSON sees no body',
    on: 'express',
    main: use(urlencoded(), deny),
    outcome: TAKEN,
    warnings: [],
  },
  {
    way: 'middleware before the parser listens to the body',
    on: 'express',
    main: use((request, _response, next) => (request.on('data', () => {}), next())),
    outcome: TAKEN,
  },
  {
    way: 'middleware listens to the body before the only parser, which is hidden',
    on: 'express',
    app: NO_PARSER,
    main: use((request, _response, next) => (request.on('data', () => {}), next()), hidden(json())),
    outcome: TAKEN,
  },
  {
    way: 'a parser for XML that directly follows has its turn',
    on: 'express',
    main: use(hidden(json({ verify: refuse })), raw({ type: TYPES.XML, verify: refuse })),
    outcome: { status: 403, message: 'not signed' },
  },
  {
    way: 'middleware behind the parser rewrites the URL, and the next refuses',
    on: 'express',
    path: '/memos',
    main: use(json(), (request, _response, next) => ((request.url = '/notes'), next()), deny),
    outcome: { status: 403, message: 'not a' },
    warnings: ['late-parsing'],
  },
  {
    way: 'a mislabelled body meets a parser in a Router',
    on: 'express',
    app: { xml: { tolerate: ['contentType'] } },
    headers: { 'content-type': TYPES.JSON },
    main: (app) => app.use(Router().use(json(), deny)),
    outcome: { status: 403, message: 'not a' },
  },
]);

it('finds the route under strict routing, from a parser on its path', async () => {
  const adapter = new ExpressAdapter(express().enable('strict routing'));
  const api = await start({ main: use('/notes', json(), deny) }, adapter as any, notes(vi.fn()));
  expect((await api.post('/notes', NOTE)).status).toBe(403);
});

it('finds the route of an app that is itself mounted', async () => {
  const { app } = await createApp('express', { controllers: notes(vi.fn()) });
  await app.use('/notes', Router().use(json(), deny)).init();
  const outer = express().use('/api', server(app)).listen(0, '127.0.0.1');
  onTestFinished(() => void outer.close());
  await new Promise((resolve) => outer.on('listening', resolve));
  const api = client(`http://127.0.0.1:${(outer.address() as any).port}`);
  expect((await api.post('/api/notes', NOTE)).status).toBe(403);
});

it('keeps apart two apps that share a Router', async () => {
  const main = use(Router().use(json(), deny));
  const [withXml, without] = [
    await start({ main }, 'express', notes(vi.fn())),
    await start({ main }, 'express', []),
  ];
  expect((await withXml.post('/notes', NOTE)).status).toBe(403);
  expect((await without.post('/notes', NOTE)).status).toBe(404);
});

it.each([
  ['text', text({ type: TYPES.XML })],
  ['raw', raw({ type: '*/*' })],
])("leaves what the app's %s parser made of XML until the JSON parser", async (_, parser) => {
  const seen = [];
  const look = (request, _response, next) => (seen.push(String(request.body)), next());
  const api = await start(
    { main: use(parser, look, look) },
    'express',
    notes(() => {}),
  );
  expect((await api.post('/notes', NOTE)).status).toBe(201);
  expect(seen).toEqual([NOTE, NOTE]);
});
