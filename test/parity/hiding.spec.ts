// Ways in which an app hides data in a reply.
import * as common from '@nestjs/common';
import { ClassSerializerInterceptor, SerializeOptions, UseInterceptors } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { RouteSchema } from '@nestjs/platform-fastify';
import express from 'express';
import { map } from 'rxjs';
import { expect } from 'vitest';
import { z } from 'zod';
import { dataOf, type Exit, replyTable } from './replies.js';
import { hook, middleware, server, start, table, TYPES } from './table.js';

const replacer = (key, value) => (key === 'password' ? undefined : value);
const stringify = (data) => JSON.stringify(data, replacer);
const hide = (data) => JSON.parse(stringify(data));

/** The exits that pass through interceptors as data. */
const RETURNED: Exit[] = ['handler', 'list', 'stream'];

const replaceJson = (response) => {
  const { json } = response;
  response.json = function (data) {
    return json.call(this, hide(data));
  };
};

const USER = { type: 'object', properties: { name: { type: 'string' } } };
const schemaFor = (exit: Exit) =>
  ({
    list: { type: 'array', items: USER },
    stream: { type: 'array', items: USER },
    xml2jsDocument: { type: 'object', properties: { user: USER } },
  })[exit] ?? USER;
const responseSchema =
  (keys: string[], wrap = (schema) => schema) =>
  (exit: Exit) => [
    RouteSchema({ response: Object.fromEntries(keys.map((key) => [key, wrap(schemaFor(exit))])) }),
  ];
const keyedBy = (type: string) => (schema) => ({ content: { [type]: { schema } } });

// Nest
replyTable([
  {
    way: 'a global ClassSerializerInterceptor',
    exits: RETURNED,
    main: (app) => app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector))),
  },
  {
    way: "a route's ClassSerializerInterceptor",
    exits: RETURNED,
    route: () => [UseInterceptors(ClassSerializerInterceptor)],
  },
  {
    way: 'StandardSchemaSerializerInterceptor',
    nest: 12,
    exits: RETURNED,
    route: () => [
      UseInterceptors(common.StandardSchemaSerializerInterceptor),
      SerializeOptions({ schema: z.object({ name: z.string() }) }),
    ],
  },
  {
    way: "the app's own interceptor",
    exits: ['handler', 'list'],
    route: () => [
      UseInterceptors({ intercept: (_context, next) => next.handle().pipe(map(hide)) }),
    ],
  },
]);

// Express
replyTable([
  {
    way: 'json replacer, a function',
    on: 'express',
    main: (app) => app.set('json replacer', replacer),
  },
  {
    way: 'json replacer, a list of keys',
    on: 'express',
    main: (app) => app.set('json replacer', ['user', 'name']),
  },
  {
    way: 'app.response.json is replaced',
    on: 'express',
    main: (app) => replaceJson(server(app).response),
  },
  {
    way: 'app.use() middleware replaces res.json',
    on: 'express',
    main: (app) => app.use((_request, response, next) => (replaceJson(response), next())),
  },
  {
    way: 'Nest middleware replaces res.json',
    on: 'express',
    app: middleware((_request, response, next) => (replaceJson(response), next())),
  },
]);

const mounted = (prepare) => (app) => {
  const inner = express().get('/', (_request, response) => {
    response.status(403).json({ name: 'Al', password: 'secret' });
  });
  app.use('/inner', inner);
  prepare(inner, app);
};

table(
  [
    {
      way: "a mounted app's json replacer",
      main: mounted((inner) => inner.set('json replacer', replacer)),
    },
    {
      way: 'a json replacer that a mounted app inherits',
      main: mounted((_inner, app) => app.set('json replacer', replacer)),
    },
    {
      way: "a mounted app's response.json",
      main: mounted((inner, app) => {
        inner.response.json = function (data) {
          return server(app).response.json.call(this, hide(data));
        };
      }),
    },
  ].map((row) => ({ ...row, on: 'express' as const })),
  async (row, adapter, format) => {
    const api = await start(row, adapter, []);
    const { status, text } = await api.get('/inner', { accept: TYPES[format] });
    expect([status, format === 'JSON' ? JSON.parse(text) : dataOf(text)]).toEqual([
      403,
      { name: 'Al' },
    ]);
  },
);

/** Mounts the app in another, once it has started. */
const mountedIn = (prepare) => async (app) => {
  await app.init();
  const outer = express().use(server(app));
  prepare(outer);
  app.getHttpServer().removeAllListeners('request').on('request', outer);
};

replyTable([
  {
    way: "the json replacer of an app that mounts Nest's",
    on: 'express',
    main: mountedIn((outer) => outer.set('json replacer', replacer)),
  },
  {
    way: "the response.json of an app that mounts Nest's",
    on: 'express',
    main: mountedIn((outer) => replaceJson(outer.response)),
  },
]);

// Fastify
replyTable([
  { way: 'a response schema by status', on: 'fastify', route: responseSchema(['200', '409']) },
  { way: 'a response schema by class', on: 'fastify', route: responseSchema(['2xx', '4xx']) },
  { way: 'a default response schema', on: 'fastify', route: responseSchema(['default']) },
  {
    way: 'a response schema for application/json',
    on: 'fastify',
    route: responseSchema(['200', '409'], keyedBy('application/json')),
  },
  {
    way: 'a response schema for */*',
    on: 'fastify',
    route: responseSchema(['200', '409'], keyedBy('*/*')),
  },
  {
    way: 'setReplySerializer',
    on: 'fastify',
    main: (app) => void server(app).setReplySerializer(stringify),
  },
  {
    way: 'reply.serializer',
    on: 'fastify',
    main: hook('onRequest', async (_request, reply) => {
      reply.type('application/json').serializer(stringify);
    }),
  },
  {
    way: 'setSerializerCompiler',
    on: 'fastify',
    main: (app) => void server(app).setSerializerCompiler(() => stringify),
    route: () => [RouteSchema({ response: { default: {} } })],
  },
  {
    way: 'a preSerialization hook',
    on: 'fastify',
    main: hook('preSerialization', async (_request, _reply, data) => hide(data)),
  },
  {
    way: "a route's preSerialization hook",
    on: 'fastify',
    main: hook('onRoute', (route) => {
      const hiding = async (_request, _reply, data) => hide(data);
      route.preSerialization = [route.preSerialization ?? [], hiding].flat();
    }),
  },
  {
    way: 'a response schema for a +json type',
    on: 'fastify',
    exits: ['handler', 'list'],
    jsonType: 'application/vnd.user+json',
    main: hook(
      'onRequest',
      async (_request, reply) => void reply.type('application/vnd.user+json'),
    ),
    route: responseSchema(['200'], keyedBy('application/vnd.user+json')),
  },
]);
