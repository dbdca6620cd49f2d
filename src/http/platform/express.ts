import type { ServerResponse } from 'node:http';
import type { AbstractHttpAdapter, ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { captureSend, isExpressOwn, type JsonResponse } from '../../unpromised/express/json.js';
import {
  lastLayer,
  matchesPath,
  type Layer,
  type Next,
  type Router,
} from '../../unpromised/express/router.js';
import { onMiddleware } from '../../unpromised/nest/middleware.js';
import { routeFilter } from '../../unpromised/nest/route-filters.js';
import type { Routed, Site } from '../../unpromised/nest/routing.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf, openExchange, type Reply } from '../core/exchange.js';
import { parseSerialized, type Platform } from '../core/platform.js';
import type { Encoder } from '../reply/encoder.js';
import { ExpressBodies, wrapNestMiddleware } from './express-bodies.js';
import type { ExpressRequest as Request } from './express-request.js';

type Response = ServerResponse<Request> & JsonResponse & { app: Application };

interface Application extends Router {
  response: Response;
  get(setting: 'json replacer'): ((key: string, value: unknown) => unknown) | undefined;
  get(setting: 'json spaces' | 'json escape'): unknown;
}

/** For each `res.json` of ours, gives the one that it wraps. */
const jsonWrappedBy = new WeakMap<Response['json'], () => Response['json']>();

export class ExpressPlatform implements Platform {
  private readonly app: Application;
  /** All of Nest's routes, in the order that Express tries them. */
  private readonly routes: {
    layer: Layer;
    accepts: (request: Request) => boolean;
    endpoint?: Endpoint;
  }[] = [];
  private readonly bodies: ExpressBodies;
  /** Whether the app has left `res.json` alone, so that it is ours directly around Express's own. */
  private hasStandardJson: (response: Response) => boolean = () => false;

  constructor(
    private readonly adapter: AbstractHttpAdapter,
    private readonly encoder: Encoder,
    private readonly config: ApplicationConfig,
    modules: ModulesContainer,
  ) {
    this.app = adapter.getInstance<Application>();
    this.bodies = new ExpressBodies(this.app, (request, path) => this.match(request, path));
    onMiddleware(adapter, modules, wrapNestMiddleware);
  }

  start(endpoints: readonly Endpoint[]): void {
    this.hookJson();
    this.bodies.start(endpoints);
  }

  route(
    site: Site | undefined,
    endpoint: Endpoint | undefined,
    routed: Routed,
    register: (routed: Routed) => void,
  ): void {
    if (!site) return register(routed);
    const accepts = routeFilter(site, this.adapter, this.config);
    const run = routed as (request: Request, response: Response, next: Next) => unknown;
    const enter = (request: Request, response: Response, next: Next): unknown => {
      if (!endpoint || !accepts(request)) return run(request, response, next);
      openExchange(response).enter(endpoint);
      const parsing = this.bodies.parseAtRoute(request, response, endpoint);
      return parsing?.then(() => run(request, response, next)) ?? run(request, response, next);
    };
    register(endpoint ? Object.defineProperty(enter, 'name', { value: routed.name }) : routed);
    this.routes.push({ layer: lastLayer(this.app), accepts, endpoint });
  }

  findEndpoint(reply: Reply): Endpoint | undefined {
    const { req } = reply as Response;
    return this.match(req, req.originalUrl.split('?')[0]);
  }

  serializes(_reply: Reply, body: unknown): boolean {
    return typeof body === 'object';
  }

  send(reply: Reply, content: Buffer | string): unknown {
    return (reply as Response).send(content);
  }

  partFilter(reply: Reply): ((value: unknown) => unknown) | undefined {
    const response = reply as Response;
    return this.hasStandardJson(response)
      ? (value) => applyJsonReplacer(response, value)
      : undefined;
  }

  sendsAsItIs(reply: Reply): boolean {
    const { app } = reply as Response;
    if (!this.hasStandardJson(reply as Response) || app.get('json replacer')) return false;
    const isXml = exchangeOf(reply)?.choice?.format === 'xml';
    return isXml || !(app.get('json spaces') || app.get('json escape'));
  }

  /** `app.response` is Express's own way to change the responses of one app. */
  private hookJson(): void {
    const { app, encoder } = this;
    const own = Object.hasOwn(app.response, 'json') ? app.response.json : undefined;
    // An app that is mounted later inherits from its parent from then on, whose `json` may be ours too.
    const wrapped = (): Response['json'] => {
      const json = own ?? (Object.getPrototypeOf(app.response) as Response).json;
      return jsonWrappedBy.get(json)?.() ?? json;
    };
    const passErrorToNext = (response: Response, send: () => unknown): unknown => {
      try {
        return send();
      } catch (error) {
        // A handler with `@Res()` may send from a callback, where nothing would catch this.
        if (exchangeOf(response)?.isSending) throw error;
        response.req.next(error);
        return response;
      }
    };
    const ours: Response['json'] = function (this: Response, body) {
      const json = wrapped();
      const mayBeXml =
        body !== undefined && body !== null && (this.statusCode >= 400 || exchangeOf(this));
      if (!mayBeXml) return json.call(this, body);
      return passErrorToNext(this, () => {
        const plan = encoder.plan(this);
        if (plan && isExpressOwn(json))
          return this.send(encoder.encode(this, plan, applyJsonReplacer(this, body)));
        if (plan) {
          // The app's own `json` may hide data, so XML is written from the JSON that it makes.
          captureSend(this, (text) =>
            passErrorToNext(this, () =>
              this.send(encoder.encode(this, plan, parseSerialized(text, plan.payload?.where))),
            ),
          );
        }
        return json.call(this, body);
      });
    };
    app.response.json = ours;
    jsonWrappedBy.set(ours, wrapped);
    this.hasStandardJson = ({ json }) => json === ours && isExpressOwn(wrapped());
  }

  private match(request: Request, path: string): Endpoint | undefined {
    const verb = request.method?.toLowerCase() ?? '';
    const found = this.routes.find(({ layer, accepts }) => {
      const { methods = {} } = layer.route ?? {};
      if (!(methods[verb] || (verb === 'head' && methods.get)) || !matchesPath(layer, path))
        return false;
      try {
        return accepts(request);
      } catch {
        // The app's version extractor will throw again where Nest can report it.
        return false;
      }
    });
    return found?.endpoint;
  }
}

/**
 * As `res.json` does, this goes by the app that is answering, which may be one that is mounted in
 * ours.
 */
function applyJsonReplacer({ app }: Response, value: unknown): unknown {
  const replacer = app.get('json replacer');
  return replacer ? JSON.parse(JSON.stringify(value, replacer) ?? 'null') : value;
}
