import type { ServerResponse } from 'node:http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { exchangeOf, type Reply } from '../core/exchange.js';
import { FastifyRoutes, type Done, type FastifyRequest } from './fastify-routes.js';
import type { Hooks, Platform } from './platform.js';

type Serialize = (value: unknown) => string;

interface FastifyReply extends Reply {
  request: FastifyRequest;
  getSerializationFunction(status: string): Serialize | Record<string, Serialize> | undefined;
  header(name: string, value: string): unknown;
  serializer(serialize: (payload: unknown) => unknown): unknown;
}

interface Instance {
  addHook(
    name: 'preSerialization',
    hook: (request: FastifyRequest, reply: FastifyReply, payload: unknown, done: Done) => void,
  ): void;
}

/** Nest's middleware gets Node's own response, not Fastify's reply, and so do its errors. */
function isFastifyReply(reply: Reply): reply is FastifyReply {
  return reply.raw !== undefined;
}

/** A route's response schema decides which properties its JSON has. */
function schemaSerializer(reply: FastifyReply): Serialize | undefined {
  const status = String(reply.statusCode);
  const found =
    reply.getSerializationFunction(status) ??
    reply.getSerializationFunction(`${status[0]}xx`) ??
    reply.getSerializationFunction('default');
  return typeof found === 'object' ? (found['application/json'] ?? found['*/*']) : found;
}

export function fastifyPlatform(adapter: AbstractHttpAdapter, hooks: Hooks): Platform {
  const routes = new FastifyRoutes(adapter, hooks);

  // A serializer runs after all the app's hooks, and is the only way to send an object as XML.
  const expectXml = (reply: FastifyReply): void =>
    void reply.serializer((payload) => {
      if (typeof payload === 'string') return payload;
      const encode = hooks.settle(reply);
      if (encode) return encode(payload);
      if (!reply.getHeader('content-type'))
        reply.header('content-type', 'application/json; charset=utf-8');
      return (schemaSerializer(reply) ?? JSON.stringify)(payload);
    });
  adapter.getInstance<Instance>().addHook('preSerialization', (request, reply, payload, done) => {
    // A plugin's routes, such as GraphQL's, have error formats of their own.
    const isForeign = reply.statusCode >= 400 && routes.isForeign(request);
    const isExpected = exchangeOf(reply)?.choice?.format === 'xml';
    if (!isForeign && !isExpected && hooks.settle(reply)) expectXml(reply);
    done(null, payload);
  });

  return {
    sendsStrings: true,
    expectXml,
    unreadBody(request) {
      const stream = routes.deferredBody(request);
      return stream && { stream, isInflated: stream !== request.raw };
    },
    findEndpoint: (reply) =>
      isFastifyReply(reply)
        ? routes.endpointOf(reply.request)
        : routes.match((reply as ServerResponse).req),
    skipsHooks: (reply) => !isFastifyReply(reply),
    visiblePart(value, reply) {
      const serialize = isFastifyReply(reply) ? schemaSerializer(reply) : undefined;
      return serialize ? (JSON.parse(serialize(value)) as unknown) : value;
    },
    setHeader(reply, name, value) {
      if (isFastifyReply(reply)) reply.header(name, value);
      else (reply as ServerResponse).setHeader(name, value);
    },
    send: adapter.reply.bind(adapter),
  };
}
