import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Endpoint } from '../endpoint.js';
import type { Reply, Request } from '../exchange.js';
import { leavesToPlatform } from '../request/body-type.js';
import type { Hooks, Platform } from './platform.js';

const OWNER = Symbol('request');
const ENDPOINT = Symbol('endpoint');
/** Fastify parses bodies before any guard runs. This type's parser leaves them for ours. */
const DEFERRED = 'application/x.nestjs-xml.deferred';
const VERBS = [
  'get',
  'post',
  'put',
  'patch',
  'delete',
  'options',
  'head',
  'search',
  'query',
  'all',
];

interface FastifyRequest extends Request {
  routeOptions: { config?: { [ENDPOINT]?: Endpoint } };
}

interface FastifyReply extends Reply {
  raw: ServerResponse & { [OWNER]?: FastifyRequest };
  header(name: string, value: string): unknown;
  serializer(serialize: (payload: unknown) => unknown): unknown;
}

type Done = (error?: null, payload?: unknown) => void;
type PayloadHook = (
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: Done,
) => void;

interface RouteOptions {
  config?: object;
  preParsing?: PayloadHook | PayloadHook[];
}

interface Instance {
  addHook(name: 'onRoute', hook: (route: RouteOptions) => void): void;
  addHook(
    name: 'onRequest',
    hook: (request: FastifyRequest, reply: FastifyReply, done: Done) => void,
  ): void;
  addHook(name: 'preSerialization', hook: PayloadHook): void;
  addContentTypeParser(
    type: string,
    parse: (request: FastifyRequest, payload: Readable, done: Done) => void,
  ): void;
}

export function fastifyPlatform(adapter: AbstractHttpAdapter, hooks: Hooks): Platform {
  const fastify = adapter.getInstance<Instance>();
  const reply = adapter.reply.bind(adapter) as (reply: Reply, body: unknown) => unknown;
  const bodies = deferBodies(adapter, hooks);

  // A serializer runs after all the app's hooks, and is the only way to send an object as XML.
  const expectXml = (target: FastifyReply): void =>
    void target.serializer((payload) => {
      if (typeof payload === 'string') return payload;
      const encode = hooks.settle(target);
      if (encode) return encode(payload);
      if (!target.getHeader('content-type'))
        target.header('content-type', 'application/json; charset=utf-8');
      return JSON.stringify(payload);
    });
  fastify.addHook('preSerialization', (_request, target, payload, done) => {
    if (hooks.settle(target)) expectXml(target);
    done(null, payload);
  });
  // Nest's middleware fails on Node's own response, which does not know its route.
  fastify.addHook('onRequest', (request, target, done) => {
    target.raw[OWNER] = request;
    done();
  });

  return {
    expectXml,
    unreadBody(request) {
      const stream = bodies.get(request)?.stream;
      return stream && { stream, isInflated: stream !== request.raw };
    },
    findEndpoint: (target) =>
      ((target.raw ?? target) as FastifyReply['raw'])[OWNER]?.routeOptions.config?.[ENDPOINT],
    skipsHooks: (target) => target.raw === undefined,
    visiblePart: (value) => value,
    setHeader(target, name, value) {
      if (target.raw) (target as FastifyReply).header(name, value);
      else (target as ServerResponse).setHeader(name, value);
    },
    send: reply,
  };
}

interface DeferredBody {
  readonly contentType: string | undefined;
  stream?: Readable;
}

/** Keeps Fastify's parsers off the bodies that we read, route by route, and off no others. */
function deferBodies(adapter: AbstractHttpAdapter, hooks: Hooks): WeakMap<Request, DeferredBody> {
  const fastify = adapter.getInstance<Instance>();
  const bodies = new WeakMap<Request, DeferredBody>();
  fastify.addContentTypeParser(DEFERRED, (request, stream, done) => {
    const body = bodies.get(request);
    if (!body)
      return done(Object.assign(new Error('Unsupported Media Type'), UNSUPPORTED) as never);
    body.stream = stream;
    request.headers['content-type'] = body.contentType;
    done(null, undefined);
  });

  // The adapter may wrap a handler and lose its metadata, so note it on the way in.
  let registering: Endpoint | undefined;
  for (const verb of VERBS) {
    const register = Reflect.get(adapter, verb) as ((...args: object[]) => unknown) | undefined;
    if (!register) continue;
    Reflect.set(adapter, verb, (...args: object[]) => {
      registering = hooks.endpointBehind(args[args.length - 1]);
      try {
        return register.apply(adapter, args);
      } finally {
        registering = undefined;
      }
    });
  }
  fastify.addHook('onRoute', (route) => {
    if (!registering) return;
    route.config = { ...route.config, [ENDPOINT]: registering };
    const { body } = registering.route;
    if (!body) return;
    const defer: PayloadHook = (request, _reply, payload, done) => {
      const { headers, raw } = request;
      if (!/^(GET|HEAD)$/.test(raw?.method ?? '') && !leavesToPlatform(body, headers)) {
        bodies.set(request, { contentType: headers['content-type'] });
        headers['content-type'] = DEFERRED;
      }
      done(null, payload);
    };
    route.preParsing = [route.preParsing ?? [], defer].flat();
  });
  return bodies;
}

/** What Fastify says of a type with no parser, for a client that sends our private one. */
const UNSUPPORTED = {
  name: 'FastifyError',
  code: 'FST_ERR_CTP_INVALID_MEDIA_TYPE',
  statusCode: 415,
};
