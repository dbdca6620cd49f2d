import { PayloadTooLargeException, type ExecutionContext, type Type } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { read, type Handler } from '../unpromised/nest-metadata.js';
import { contradiction } from '../shape/names.js';
import type { Contracts } from './core/contracts.js';
import type { Endpoint } from './core/endpoint.js';
import {
  rawResponse,
  setExchange,
  type Exchange,
  type Reply,
  type Request,
} from './core/exchange.js';
import type { Settings } from './core/options.js';
import { expressPlatform } from './platform/express.js';
import { fastifyPlatform } from './platform/fastify.js';
import type { Hooks, Platform } from './platform/platform.js';
import { Responder } from './reply/encoder.js';
import { Streamer } from './reply/streamer.js';
import { BodyBinder } from './request/body-parser.js';
import { UnknownCodingException } from './request/read-bytes.js';

/** Nest copies a handler's metadata to the function that it routes to, so this leads back. */
const HANDLER = 'nestjs-xml:handler';
const PLATFORMS = new Map([
  ['express', expressPlatform],
  ['fastify', fastifyPlatform],
]);
const served = new WeakSet<object>();

/** Whether the request is to an app that imports `XmlModule`. */
export function isServed(request: { app?: object; server?: object }): boolean {
  return [request.app, request.server].some((instance) => instance && served.has(instance));
}

/** The XML side of one HTTP server. */
export class XmlServer {
  readonly platform: Platform;
  /** Controllers that inherit a handler each have their own endpoint for it. */
  private readonly endpoints = new Map<object, Map<Type, Endpoint>>();
  private readonly binder: BodyBinder;
  private readonly streamer: Streamer;

  constructor(
    readonly adapter: AbstractHttpAdapter,
    private readonly settings: Settings,
    contracts: Contracts,
  ) {
    const createPlatform = PLATFORMS.get(adapter.getType());
    if (!createPlatform) {
      throw contradiction(
        'XmlModule',
        `it runs on Express and Fastify, not on "${adapter.getType()}".`,
      );
    }
    const hooks: Hooks = {
      settle: (reply) => responder.settle(reply),
      endpointBehind: (routed) => {
        const handler = typeof routed === 'function' ? read<Handler>(HANDLER, routed) : undefined;
        const endpoints = [...((handler && this.endpoints.get(handler)?.values()) ?? [])];
        return endpoints.find(({ route }) => route.body) ?? endpoints.at(0);
      },
    };
    this.platform = createPlatform(adapter, hooks);
    const responder: Responder = new Responder(settings, this.platform, contracts);
    responder.watch(adapter);
    this.binder = new BodyBinder(settings.limits, this.platform, contracts);
    this.streamer = new Streamer(responder, this.platform);
    served.add(adapter.getInstance<object>());
  }

  add(endpoint: Endpoint): void {
    const { handler, controller } = endpoint.route;
    Reflect.defineMetadata(HANDLER, handler, handler);
    this.endpoints.set(
      handler,
      (this.endpoints.get(handler) ?? new Map<Type, Endpoint>()).set(controller, endpoint),
    );
  }

  /** Runs as the app's first guard: negotiates, and reads the body so that other guards can see it. */
  admit(context: ExecutionContext): true | Promise<true> {
    const endpoint = this.endpoints.get(context.getHandler())?.get(context.getClass());
    if (!endpoint || context.getType() !== 'http') return true;
    const reply = context.getArgByIndex<Reply>(1);
    const exchange = this.negotiate(endpoint, reply);
    setExchange(reply, exchange);
    if (exchange.choice?.format === 'xml') this.platform.expectXml(reply);

    const { body } = endpoint.route;
    if (!body) return true;
    return this.binder.bind(context.getArgByIndex<Request>(0), body).then(
      () => true,
      (error: Error) => {
        // A guard that checks a signature would only be misled by a body that was cut off.
        if (error instanceof PayloadTooLargeException) throw error;
        if (error instanceof UnknownCodingException)
          this.platform.setHeader(reply, 'Accept-Encoding', error.accepted);
        exchange.refusal = error;
        return true;
      },
    );
  }

  private negotiate(endpoint: Endpoint, reply: Reply): Exchange {
    const { negotiator, route } = endpoint;
    const { req } = rawResponse(reply);
    let choice = negotiator?.choose(req);
    let refusal: Error | undefined;
    if (negotiator && !choice) {
      // Only running such a handler shows whether it sends a file, and a safe method does no harm.
      const mustWait =
        route.success?.maySendFile && (req.method === 'GET' || req.method === 'HEAD');
      if (this.settings.unacceptable === 'default') choice = negotiator.fallback;
      else if (!mustWait) refusal = negotiator.refusal(req);
    }
    return {
      endpoint,
      choice,
      refusal,
      streamer: this.streamer,
      isWatched: false,
      source: undefined,
    };
  }
}
