import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Endpoint } from '../core/endpoint.js';
import type { Request } from '../core/exchange.js';
import { leavesToPlatform, type RouteBody } from '../request/body-type.js';
import type { Hooks } from './platform.js';

/** In the config of each route that Nest registers: its endpoint, if it has one. */
const NEST_ROUTE = Symbol('nest route');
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

export type Done = (error?: Error | null, payload?: unknown) => void;

export interface FastifyRequest extends Request {
  readonly method: string;
  readonly is404: boolean;
  readonly routeOptions: { config?: { [NEST_ROUTE]?: NestRoute } };
}

interface NestRoute {
  readonly endpoint: Endpoint | undefined;
}

type PreParsing = (request: FastifyRequest, reply: unknown, payload: unknown, done: Done) => void;

interface RouteOptions {
  method: string | string[];
  url: string;
  config?: object;
  preParsing?: PreParsing | PreParsing[];
}

interface Instance {
  addHook(name: 'onRoute', hook: (route: RouteOptions) => void): void;
  addContentTypeParser(
    type: string,
    parse: (request: Request, payload: Readable, done: Done) => void,
  ): void;
}

/** Follows Nest's routes into Fastify, and keeps its parsers off the bodies that we read, and no others. */
export class FastifyRoutes {
  private readonly routes: (NestRoute & { methods: string[]; url: string; pattern?: RegExp })[] =
    [];
  private readonly bodies = new WeakMap<Request, { contentType?: string; stream?: Readable }>();
  private registering: NestRoute | undefined;

  constructor(adapter: AbstractHttpAdapter, hooks: Hooks) {
    // The adapter may wrap a handler and lose its metadata, so note it on the way in.
    for (const verb of VERBS) {
      const register = Reflect.get(adapter, verb) as ((...args: object[]) => unknown) | undefined;
      if (!register) continue;
      Reflect.set(adapter, verb, (...args: object[]) => {
        this.registering = { endpoint: hooks.endpointBehind(args[args.length - 1]) };
        try {
          return register.apply(adapter, args);
        } finally {
          this.registering = undefined;
        }
      });
    }
    const fastify = adapter.getInstance<Instance>();
    fastify.addHook('onRoute', (route) => this.registering && this.add(route, this.registering));
    fastify.addContentTypeParser(DEFERRED, (request, stream, done) => {
      const body = this.bodies.get(request);
      if (!body) return done(new UnsupportedMediaTypeException());
      body.stream = stream;
      request.headers['content-type'] = body.contentType;
      done(null, undefined);
    });
  }

  deferredBody(request: Request): Readable | undefined {
    return this.bodies.get(request)?.stream;
  }

  isForeign(request: FastifyRequest): boolean {
    return !request.is404 && !request.routeOptions.config?.[NEST_ROUTE];
  }

  endpointOf(request: FastifyRequest): Endpoint | undefined {
    return request.routeOptions.config?.[NEST_ROUTE]?.endpoint;
  }

  /** For Node's own request, which does not know its route. As in Fastify, fixed text beats a parameter. */
  match({
    method = '',
    url = '',
    originalUrl = url,
  }: IncomingMessage & { originalUrl?: string }): Endpoint | undefined {
    const [path] = originalUrl.split('?');
    const fixed = ({ url }: { url: string }): number => `${url}:`.search(/[:*]/);
    const matching = this.routes.filter(
      (route) =>
        route.methods.includes(method) && (route.pattern ??= patternOf(route.url)).test(path),
    );
    return matching.sort((a, b) => fixed(b) - fixed(a)).at(0)?.endpoint;
  }

  private add(route: RouteOptions, known: NestRoute): void {
    this.routes.push({ ...known, methods: [route.method].flat(), url: route.url });
    route.config = { ...route.config, [NEST_ROUTE]: known };
    const body = known.endpoint?.route.body;
    if (body) route.preParsing = [route.preParsing ?? [], this.deferring(body)].flat();
  }

  private deferring(body: RouteBody): PreParsing {
    return (request, _reply, payload, done) => {
      const { headers, method } = request;
      if (method !== 'GET' && method !== 'HEAD' && !leavesToPlatform(body, headers)) {
        this.bodies.set(request, { contentType: headers['content-type'] });
        headers['content-type'] = DEFERRED;
      }
      done(null, payload);
    };
  }
}

function patternOf(url: string): RegExp {
  const source = url.replace(/:\w+(\([^)]*\))?\??|[^\w/]/g, (part) =>
    part === '*' ? '.*' : part.length > 1 ? '[^/]+' : `\\${part}`,
  );
  return new RegExp(`^${source}/?$`);
}
