// Ways in which an app limits a request's body.
import { once } from 'node:events';
import { connect } from 'node:net';
import { PassThrough } from 'node:stream';
import { gzipSync, zstdCompressSync } from 'node:zlib';
import compress from '@fastify/compress';
import { PayloadTooLargeException, UnauthorizedException, UseGuards } from '@nestjs/common';
import { ApiConsumes } from '@nestjs/swagger';
import express from 'express';
import { expect, it, vi } from 'vitest';
import { NEST_MAJOR } from '../support/nest.js';
import { type BodyRow, bodyTable, notes } from './bodies.js';
import { hidden, NO_PARSER, pass } from './express.js';
import { hook, middleware, server, start, TYPES } from './table.js';

const text = (size: number) => ({ text: 'x'.repeat(size) });
const fits = (size: number) => ({ send: text(size), outcome: { status: 201, got: text(size) } });
const tooLarge = (size: number) => ({ send: text(size), outcome: { status: 413 } });
const ZSTD = { encode: zstdCompressSync, headers: { 'content-encoding': 'zstd' } };
const GZIP = { encode: gzipSync, headers: { 'content-encoding': 'gzip' } };
const locked = UseGuards({ canActivate: () => Promise.reject(new UnauthorizedException()) });

// Nest 11 leaves a Buffer unless it is given a parser.
const parser =
  NEST_MAJOR === 11 ? (_request, body, done) => done(null, JSON.parse(body)) : undefined;

const parseJson = async (_request, body) => JSON.parse(body);

/** The places where an app sets the JSON parser's limit. */
const LIMITS: Record<string, (limit: number) => Partial<BodyRow>> = {
  "the server's bodyLimit": (bodyLimit) => ({ on: 'fastify', fastify: { bodyLimit } }),
  "a route's bodyLimit": (bodyLimit) => ({
    on: 'fastify',
    main: hook('onRoute', (route) => void (route.bodyLimit = bodyLimit)),
  }),
  'useBodyParser({ bodyLimit })': (bodyLimit) => ({
    on: 'fastify',
    main: (app) => app.useBodyParser('application/json', { bodyLimit }, parser),
  }),
  'useBodyParser({ limit })': (limit) => ({
    on: 'express',
    main: (app) => app.useBodyParser('json', { limit }),
  }),
  'express.json({ limit })': (limit) => ({
    on: 'express',
    main: (app) => app.use(express.json({ limit })),
  }),
  'a parser behind one for another JSON type': (limit) => ({
    on: 'express',
    main: (app) =>
      app.use(
        express.json({ type: 'application/csp-report', limit: 50 }),
        pass,
        express.json({ limit }),
      ),
  }),
  'a parser with a type function': (limit) => ({
    on: 'express',
    main: (app) => {
      const on = (path) => (request) => request.path === path && request.is('json');
      app.use(
        express.json({ type: on('/other'), limit: 50 }),
        express.json({ type: on('/notes'), limit }),
      );
    },
  }),
  'a parser in a Router': (limit) => ({
    on: 'express',
    main: (app) => app.use('/notes', express.Router().use(express.json({ limit }))),
  }),
  'a parser in a mounted app': (limit) => ({
    on: 'express',
    main: (app) => app.use(express().use(express.json({ limit }))),
  }),
  'a parser on a route of Express': (limit) => ({
    on: 'express',
    main: (app) =>
      void server(app)
        .put('/notes', express.json({ limit: 50 }))
        .post('/notes', express.json({ limit })),
  }),
  addContentTypeParser: (bodyLimit) => ({
    on: 'fastify',
    app: NO_PARSER,
    main: (app) =>
      void server(app).addContentTypeParser(
        ['application/json'],
        { parseAs: 'string', bodyLimit },
        parseJson,
      ),
  }),
};

bodyTable(
  Object.entries(LIMITS).flatMap(([place, limit]) => [
    { way: `${place} lets a small body in`, ...limit(1000), ...fits(900), warnings: [] },
    { way: `${place} refuses a large body`, ...limit(1000), ...tooLarge(5000) },
    {
      way: `${place} refuses a large body of no stated length`,
      headers: { 'transfer-encoding': 'chunked' },
      ...limit(1000),
      ...tooLarge(5000),
    },
    { way: `${place} refuses before a guard`, route: [locked], ...limit(1000), ...tooLarge(5000) },
    { way: `${place} is raised above 1 MB`, ...limit(2_000_000), ...fits(1_200_000) },
    {
      way: `${place} yields to a higher limits.bodySize`,
      ...limit(1000),
      app: { ...limit(1000).app, xml: { limits: { bodySize: '10kb' } } },
      ...tooLarge(5000),
      outcomeInXml: fits(5000).outcome,
    },
    {
      way: `${place} yields to a lower limits.bodySize`,
      ...limit(1000),
      app: { ...limit(1000).app, xml: { limits: { bodySize: 100 } } },
      ...fits(900),
      outcomeInXml: { status: 413 },
    },
  ]),
);

const small = () => express.json({ limit: 1000 });
const asNestMiddleware = (run, more = {}) => ({ ...NO_PARSER, ...middleware(run), ...more });
const VENDOR = 'application/vnd.note+json';

// XML is read before these parsers have their turn.
bodyTable(
  Object.entries({
    'a parser as Nest middleware': { app: asNestMiddleware([express.urlencoded(), small()]) },
    'a Router as Nest middleware': { app: asNestMiddleware(express.Router().use(small())) },
    'a Router behind a parser for XML': {
      main: (app) =>
        app.use(express.text({ type: TYPES.XML }), pass, express.Router().use(small())),
    },
  }).flatMap(([place, row]): BodyRow[] => [
    { way: `${place} lets a small body in`, on: 'express', ...row, ...fits(900), warnings: [] },
    { way: `${place} refuses a large body`, on: 'express', ...row, ...tooLarge(5000) },
    { way: `${place} counts inflated bytes`, on: 'express', ...row, ...GZIP, ...tooLarge(5000) },
  ]),
);

bodyTable([
  {
    way: 'a parser as Nest middleware yields to limits.bodySize',
    on: 'express',
    app: asNestMiddleware(small(), { xml: { limits: { bodySize: '10kb' } } }),
    ...tooLarge(5000),
    outcomeInXml: fits(5000).outcome,
  },
  {
    way: 'a parser as Nest middleware does not inflate',
    on: 'express',
    app: asNestMiddleware(express.json({ inflate: false })),
    ...GZIP,
    outcome: { status: 415 },
  },
  {
    way: 'a parser that does not inflate takes "Identity", in any case',
    on: 'express',
    app: asNestMiddleware(express.json({ inflate: false })),
    headers: { 'content-encoding': 'Identity' },
    outcome: { status: 201, got: { text: 'a' } },
  },
  {
    way: "a parser as Nest middleware comes too late behind Nest's own",
    on: 'express',
    app: middleware(small()),
    ...fits(5000),
    warnings: [],
  },
  {
    way: 'a raised limit behind a hidden parser for forms',
    on: 'express',
    main: (app) => app.use(hidden(express.urlencoded()), pass, express.json({ limit: '2mb' })),
    ...fits(1_200_000),
  },
  {
    way: "the parser for the route's own JSON type",
    on: 'express',
    route: [ApiConsumes(VENDOR)],
    jsonType: VENDOR,
    main: (app) => app.use(express.json(), pass, express.json({ type: VENDOR, limit: 1000 })),
    ...tooLarge(5000),
  },
  {
    way: "the parser for the route's own JSON type",
    on: 'fastify',
    route: [ApiConsumes(VENDOR)],
    jsonType: VENDOR,
    main: (app) =>
      void server(app).addContentTypeParser(
        /^application\/.*\+json/,
        { parseAs: 'string', bodyLimit: 1000 },
        parseJson,
      ),
    ...tooLarge(5000),
  },
]);

const HIDDEN_LIMITS: Record<string, Partial<BodyRow>> = {
  'a function': { on: 'express', main: (app) => app.use(hidden(small())) },
  'a function behind a parser for forms': {
    on: 'express',
    main: (app) => app.use(express.urlencoded(), hidden(small())),
  },
  'a function that is Nest middleware': { on: 'express', app: asNestMiddleware(hidden(small())) },
  'a type function that needs the connection': {
    on: 'express',
    main: (app) =>
      app.use(
        express.json({
          type: (request: any) => request.socket.readable && request.is('json'),
          limit: 1000,
        }),
      ),
  },
  'a parser that takes the stream': {
    on: 'fastify',
    app: NO_PARSER,
    main: (app) =>
      void server(app).addContentTypeParser(TYPES.JSON, async (_request, stream) => {
        const body = Buffer.concat(await stream.toArray());
        if (body.length > 1000) throw new PayloadTooLargeException();
        return JSON.parse(String(body));
      }),
  },
};

bodyTable(
  Object.entries(HIDDEN_LIMITS).flatMap(([place, row]) => [
    {
      way: `a limit that is hidden in ${place} is warned of`,
      ...row,
      ...tooLarge(5000),
      outcomeInXml: fits(5000).outcome,
      warnings: ['unknown-json-limit'],
    },
    {
      way: `a limit that is hidden in ${place} is repeated in limits.bodySize`,
      ...row,
      app: { ...row.app, xml: { limits: { bodySize: 1000 } } },
      ...tooLarge(5000),
      warnings: [],
    },
  ]),
);

it('warns of a hidden limit once, and names the route and the option', async () => {
  const api = await start(HIDDEN_LIMITS['a function'], 'express', notes(vi.fn()));
  for (let count = 0; count < 2; count++) await api.post('/notes', '<note><text>a</text></note>');
  expect(api.logs).toEqual([expect.stringMatching(/Notes\.add .* Set limits\.bodySize/)]);
});

const withCompress = (app) => app.register(compress);

bodyTable([
  {
    way: "Express's default of 100kb leaves XML its 1 MB",
    on: 'express',
    ...tooLarge(200_000),
    outcomeInXml: fits(200_000).outcome,
  },
  {
    way: 'a limit of 100kb cannot be told from the default',
    ...LIMITS['express.json({ limit })'](102_400),
    ...tooLarge(200_000),
    outcomeInXml: fits(200_000).outcome,
  },
  { way: "Express's default, above 1 MB", on: 'express', ...GZIP, ...tooLarge(1_100_000) },
  { way: "Fastify's default, below 1 MB", on: 'fastify', ...fits(1_000_000) },
  {
    way: "Fastify's default, above 1 MB",
    on: 'fastify',
    main: withCompress,
    ...GZIP,
    ...tooLarge(1_100_000),
  },
  { way: 'gzip is read', on: 'express', ...GZIP, ...fits(900) },
  {
    way: 'the limit counts inflated bytes',
    ...LIMITS['express.json({ limit })'](1000),
    ...GZIP,
    ...tooLarge(5000),
  },
  { way: 'zstd is read', on: 'express', ...ZSTD, ...fits(900) },
  {
    way: 'the limit counts what zstd holds',
    ...LIMITS['express.json({ limit })'](1000),
    ...ZSTD,
    ...tooLarge(5000),
  },
  { way: '@fastify/compress inflates', on: 'fastify', main: withCompress, ...GZIP, ...fits(900) },
  {
    way: 'the limit counts what @fastify/compress inflates',
    on: 'fastify',
    fastify: { bodyLimit: 1000 },
    main: withCompress,
    ...GZIP,
    ...tooLarge(5000),
  },
  {
    way: 'a preParsing hook only pipes through',
    on: 'fastify',
    main: hook('preParsing', async (_request, _reply, body) => body.pipe(new PassThrough())),
    ...fits(900),
  },
  {
    way: 'a preParsing hook only pipes gzip through, which Fastify does not inflate for JSON',
    on: 'fastify',
    main: hook('preParsing', async (_request, _reply, body) => body.pipe(new PassThrough())),
    ...GZIP,
    send: text(900),
    outcome: { status: 400 },
    outcomeInXml: fits(900).outcome,
  },
  {
    way: 'an unknown content encoding',
    on: 'express',
    headers: { 'content-encoding': 'unknown' },
    outcome: { status: 415 },
  },
  {
    way: 'a charset that is another name of UTF-7',
    on: 'express',
    parameters: '; charset="unicode-1-1-utf-7:2000"',
    outcome: { status: 415 },
  },
  {
    way: 'a charset that is another name of UTF-7, where JSON is always UTF-8',
    on: 'fastify',
    parameters: '; charset="unicode-1-1-utf-7:2000"',
    outcome: { status: 201, got: { text: 'a' } },
    outcomeInXml: { status: 415 },
  },
]);

// Express's own parser reads a JSON body to its end.
it.each([
  ['express', 'XML'],
  ['fastify', 'JSON'],
  ['fastify', 'XML'],
])('a 413 closes the connection before the body has ended: %s, as %s', async (adapter, format) => {
  const take = vi.fn();
  const api = await start({}, adapter, notes(take));
  const socket = connect(Number(new URL(api.url).port), '127.0.0.1');
  let reply = '';
  socket.on('data', (chunk) => (reply += chunk));
  socket.write(
    `POST /notes HTTP/1.1\r\nHost: a\r\nContent-Type: ${TYPES[format]}\r\nContent-Length: 9000000\r\n\r\n `,
  );
  await once(socket, 'close', { signal: AbortSignal.timeout(5000) });
  expect(reply).toMatch(/^HTTP\/1.1 413 /);
  expect(take).not.toHaveBeenCalled();
});
