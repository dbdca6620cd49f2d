import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Routed, Site } from '../../unpromised/nest/routing.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf, openExchange, type Reply } from '../core/exchange.js';
import type { RequestHead } from '../core/negotiator.js';
import type { Platform } from '../core/platform.js';
import type { Encoder } from '../reply/encoder.js';
import { FastifyBodies, type Done, type RouteOptions } from './fastify-bodies.js';
import {
  partFilter,
  sendsAsItIs,
  takeOverSerializer,
  type FastifyReply,
} from './fastify-replies.js';

/** In the config of each route that Nest registers: its endpoint, if it has one. */
const NEST_ROUTE = Symbol('nest route');

interface NestRoute {
  readonly endpoint: Endpoint | undefined;
}

interface RoutedRequest extends RequestHead {
  readonly is404: boolean;
  readonly routeOptions: { config?: { [NEST_ROUTE]?: NestRoute } };
}

interface Route extends RouteOptions {
  method: string | string[];
  url: string;
  config?: object;
  handler: (request: unknown, reply: Reply) => unknown;
}

interface Instance {
  addHook(name: 'onRoute', hook: (route: Route) => void): void;
  addHook(
    name: 'preSerialization',
    hook: (request: RoutedRequest, reply: FastifyReply, payload: unknown, done: Done) => void,
  ): void;
}

export class FastifyPlatform implements Platform {
  private readonly bodies: FastifyBodies;
  private readonly routes: (NestRoute & { methods: string[]; url: string; pattern?: RegExp })[] =
    [];
  /** Set while Nest registers a route, which tells it from a plugin's in the `onRoute` hook. */
  private registering: NestRoute | undefined;

  constructor(
    private readonly adapter: AbstractHttpAdapter,
    private readonly encoder: Encoder,
  ) {
    this.bodies = new FastifyBodies(adapter);
  }

  start(): void {
    const fastify = this.adapter.getInstance<Instance>();
    this.bodies.start();
    fastify.addHook('onRoute', (route) => this.registering && this.add(route, this.registering));
    fastify.addHook('preSerialization', (request, reply, payload, done) => {
      const exchange = exchangeOf(reply);
      // A plugin's routes, such as GraphQL's, have error formats of their own.
      const mayBeXml =
        reply.statusCode < 400
          ? exchange
          : request.is404 || request.routeOptions.config?.[NEST_ROUTE];
      if (mayBeXml && (exchange?.choice?.format === 'xml' || this.encoder.plan(reply)))
        this.expectXml(reply);
      done(null, payload);
    });
  }

  route(
    _site: Site | undefined,
    endpoint: Endpoint | undefined,
    routed: Routed,
    register: (routed: Routed) => void,
  ): void {
    this.registering = { endpoint };
    try {
      register(routed);
    } finally {
      this.registering = undefined;
    }
  }

  findEndpoint(reply: Reply): Endpoint | undefined {
    if (!isFastifyReply(reply)) return this.match((reply as ServerResponse).req);
    return (reply.request as RoutedRequest).routeOptions.config?.[NEST_ROUTE]?.endpoint;
  }

  serializes(reply: Reply, body: unknown): boolean {
    return isFastifyReply(reply) && typeof body !== 'string';
  }

  send(reply: Reply, content: Buffer | string): unknown {
    return isFastifyReply(reply) ? reply.send(content) : (reply as ServerResponse).end(content);
  }

  expectXml(reply: Reply): void {
    takeOverSerializer(reply as FastifyReply, this.encoder);
  }

  partFilter(reply: Reply): ((value: unknown) => unknown) | undefined {
    return partFilter(reply as FastifyReply);
  }

  sendsAsItIs(reply: Reply): boolean {
    return sendsAsItIs(reply as FastifyReply);
  }

  private add(route: Route, known: NestRoute): void {
    const { endpoint } = known;
    const { handler } = route;
    this.routes.push({ endpoint, methods: [route.method].flat(), url: route.url });
    route.config = { ...route.config, [NEST_ROUTE]: known };
    if (!endpoint) return;
    this.bodies.add(route, endpoint);
    route.handler = function (request, reply) {
      openExchange(reply).enter(endpoint);
      return handler.call(this, request, reply);
    };
    Object.defineProperty(route.handler, 'name', { value: handler.name });
  }

  /**
   * Finds the route of Node's own request, which does not know it. As in Fastify, `/a/b` wins over
   * `/a/:id`.
   */
  private match({
    method = '',
    url = '',
    originalUrl = url,
  }: IncomingMessage & { originalUrl?: string }): Endpoint | undefined {
    const [path] = originalUrl.split('?');
    const fixedLength = ({ url }: { url: string }): number => `${url}:`.search(/[:*]/);
    const matching = this.routes.filter(
      (route) =>
        route.methods.includes(method) && (route.pattern ??= patternOf(route.url)).test(path),
    );
    return matching.sort((a, b) => fixedLength(b) - fixedLength(a)).at(0)?.endpoint;
  }
}

/** Nest's middleware gets Node's own response, not Fastify's reply, and so do its errors. */
function isFastifyReply(reply: Reply): reply is FastifyReply {
  return reply.raw !== undefined;
}

function patternOf(url: string): RegExp {
  const source = url.replace(/:\w+(\([^)]*\))?\??|[^\w/]/g, (part) =>
    part === '*' ? '.*' : part.length > 1 ? '[^/]+' : `\\${part}`,
  );
  return new RegExp(`^${source}/?$`);
}
