import { ClassSerializerInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { captureSend, isExpressOwn } from '../../src/unpromised/express/json.js';
import {
  lastLayer,
  matchesPath,
  useFirst,
  wrapLayers,
} from '../../src/unpromised/express/router.js';
import {
  defaultSerializer,
  parserFor,
  preSerializationHookCount,
  replySerializer,
  swapContentType,
} from '../../src/unpromised/fastify/internals.js';
import { ItemSource } from '../../src/unpromised/nest/serializers.js';
import { adapterFor, serve } from '../support/app.js';

describe('Express', () => {
  it('runs each function through its layer, in routers, routes and mounted apps too', async () => {
    const ran = [];
    const named = (name) =>
      Object.defineProperty((_request, _response, next) => (ran.push(name), next()), 'name', {
        value: name,
      });
    const setup = (nest) => {
      const app = nest.getHttpAdapter().getInstance();
      const router = express.Router().use(named('b')).get('/', named('c'));
      app.use(named('a'), router, express().use(express().use(named('d'))));
      wrapLayers(app, (run, { name }) => {
        return name.length > 1 ? run : (...args) => (ran.push(`before ${name}`), run(...args));
      });
      useFirst(app, named('first'));
    };
    await (await serve('express', { xml: false, setup })).get('/');
    expect(ran).toEqual(['first', ...[...'abcd'].flatMap((name) => [`before ${name}`, name])]);
  });

  it('fails loudly if a layer is run in another way', () => {
    const app: any = express().use(() => {});
    app.router.stack[0].handleRequest = undefined;
    expect(() => useFirst(app, () => {})).toThrow('has no "handleRequest"');
  });

  it('has a layer for each route, which matches a path', () => {
    const app: any = adapterFor('express').getInstance();
    app.post('/a/:id', () => {});
    const layer = lastLayer(app);
    expect(layer.route.methods).toEqual({ post: true });
    expect(['/a/1', '/a/%', '/b'].map((path) => matchesPath(layer, path))).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('has a json that is known by its source, and ends in send', () => {
    const app: any = adapterFor('express').getInstance();
    expect([isExpressOwn(app.response.json), isExpressOwn(() => {})]).toEqual([true, false]);
    const response = Object.assign(Object.create(app.response), { get: () => 'application/json' });
    captureSend(response, (text) => `got ${text}`);
    expect(response.json({ a: 1 })).toBe('got {"a":1}');
  });
});

describe('Fastify', () => {
  const create = () => {
    const fastify: any = adapterFor('fastify').getInstance();
    onTestFinished(() => fastify.close());
    return fastify;
  };

  it("keeps the app's serializers and hooks where we look", async () => {
    const fastify = create();
    const [shared, own] = [() => '', () => ''];
    let seen;
    fastify.setReplySerializer(shared).addHook('preSerialization', async () => {});
    fastify.get('/', { preSerialization: async () => {} }, (request, reply) => {
      const before = replySerializer(reply);
      reply.serializer(own);
      seen = [
        before,
        replySerializer(reply),
        defaultSerializer(request),
        preSerializationHookCount(request),
      ];
      return '';
    });
    await fastify.inject('/');
    expect(seen).toEqual([null, own, shared, 2]);
  });

  it("keeps each parser's limit where we look", async () => {
    const fastify = create();
    fastify.addContentTypeParser(/^a\//, { parseAs: 'buffer', bodyLimit: 5 }, async () => '');
    fastify.addContentTypeParser('b/b', { bodyLimit: 7 }, async () => '');
    fastify.get('/', (request) =>
      [['c/c', 'a/a', 'b/b'], ['b/b'], ['c/c']].map((types) => parserFor(request, types)),
    );
    expect((await fastify.inject('/')).json()).toEqual([
      { bodyLimit: 5, isLimited: true },
      { bodyLimit: 7, isLimited: false },
      null,
    ]);
  });

  it.each([undefined, {}, { 'content-type': 'text/plain' }])(
    'picks the parser by the type that is set in preParsing, with the added headers %j',
    async (added) => {
      const fastify = create();
      let restore;
      const preParsing = async (request) => {
        request.headers = added;
        void request.mediaType;
        restore = swapContentType(request, 'a/b');
      };
      fastify.addContentTypeParser('a/b', async () => (restore(), 'ours'));
      fastify.post('/', { preParsing }, (request) => [
        request.body,
        request.mediaType ?? request.headers['content-type'],
      ]);
      const headers = { 'content-type': 'text/plain' };
      expect(
        (await fastify.inject({ method: 'POST', url: '/', headers, body: 'x' })).json(),
      ).toEqual(['ours', 'text/plain']);
    },
  );
});

it("has a stand-in for a stream that Nest's serializer lets pass", () => {
  const source = new ItemSource((async function* () {})(), [], undefined);
  expect(new ClassSerializerInterceptor(new Reflector()).serialize(source, {})).toBe(source);
});
