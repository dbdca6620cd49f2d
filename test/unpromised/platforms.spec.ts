import { ClassSerializerInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { captureSend, isExpressOwn } from '../../src/unpromised/express-json.js';
import {
  jsonLayers,
  jsonSettings,
  lastLayer,
  matchesPath,
  useAfter,
} from '../../src/unpromised/express-router.js';
import {
  defaultSerializer,
  preSerializationHookCount,
  replySerializer,
  setContentType,
} from '../../src/unpromised/fastify-internals.js';
import { ItemSource } from '../../src/unpromised/nest-serializers.js';
import { adapterFor } from '../support/app.js';

describe('Express', () => {
  it('has layers for its parsers, which tell their settings', async () => {
    const adapter: any = adapterFor('express');
    const app = adapter.getInstance();
    adapter.useBodyParser('json', false, { limit: '2kb', inflate: false });
    adapter.useBodyParser('text', false);
    app.use(function theirs() {});
    adapter.useBodyParser('json', false);
    const layers = jsonLayers(app);
    expect(await Promise.all(layers.map(jsonSettings))).toEqual([
      { jsonLimit: 2048, inflates: false },
      { jsonLimit: undefined, inflates: true },
    ]);

    useAfter(app, layers[0], function ours() {});
    expect(
      app.router.stack
        .slice(-5)
        .map(({ name }) => name)
        .join(),
    ).toBe('jsonParser,textParser,ours,theirs,jsonParser');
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

  it('picks the parser by the type that is set in preParsing', async () => {
    const fastify = create();
    const preParsing = async (request) => (request.mediaType, setContentType(request, 'a/b'));
    fastify.addContentTypeParser(
      'a/b',
      async (request) => (setContentType(request, 'text/plain'), 'ours'),
    );
    fastify.post('/', { preParsing }, (request) => [
      request.body,
      request.mediaType ?? request.headers['content-type'],
    ]);
    const headers = { 'content-type': 'text/plain' };
    expect((await fastify.inject({ method: 'POST', url: '/', headers, body: 'x' })).json()).toEqual(
      ['ours', 'text/plain'],
    );
  });
});

it("has a stand-in for a stream that Nest's serializer lets pass", () => {
  const source = new ItemSource((async function* () {})(), [], undefined);
  expect(new ClassSerializerInterceptor(new Reflector()).serialize(source, {})).toBe(source);
});
