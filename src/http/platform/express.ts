import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AbstractHttpAdapter, ApplicationConfig } from '@nestjs/core';
import { formatOf } from '../../route/media-type.js';
import { captureSend, isExpressOwn, type JsonResponse } from '../../unpromised/express-json.js';
import {
  jsonLayers,
  jsonSettings,
  lastLayer,
  matchesPath,
  useAfter,
  useBeforeParsers,
  type JsonSettings,
  type Layer,
  type Middleware,
  type Router,
} from '../../unpromised/express-router.js';
import { routeFilter } from '../../unpromised/nest-route-filters.js';
import type { Routed, Site } from '../../unpromised/nest-routing.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf, openExchange, type Reply } from '../core/exchange.js';
import { parseSerialized, type Platform } from '../core/platform.js';
import type { Encoder } from '../reply/encoder.js';
import { parseBody } from '../request/body-parser.js';
import { mayHaveBody } from '../request/body-type.js';
import { needsSniffing, startsLikeXml } from '../request/sniff.js';

type Next = (error?: unknown) => void;
type Request = IncomingMessage & { path: string; originalUrl: string; next: Next; _body?: boolean };
type Response = ServerResponse<Request> & JsonResponse;

interface Application extends Router {
  response: Response;
  get(setting: 'json replacer'): ((key: string, value: unknown) => unknown) | undefined;
}

export class ExpressPlatform implements Platform {
  private readonly app: Application;
  /** All of Nest's routes, in the order that Express tries them. */
  private readonly routes: {
    layer: Layer;
    takes: (request: Request) => boolean;
    endpoint?: Endpoint;
  }[] = [];
  private readonly parsers = new Map<Layer, JsonSettings>();
  /** Our `res.json`, if the one that it wraps is Express's own. */
  private plainJson: unknown;

  constructor(
    private readonly adapter: AbstractHttpAdapter,
    private readonly encoder: Encoder,
    private readonly config: ApplicationConfig,
  ) {
    this.app = adapter.getInstance<Application>();
  }

  async start(endpoints: readonly Endpoint[]): Promise<void> {
    this.hookJson();
    const bodies = endpoints.flatMap(({ route }) => route.body ?? []);
    if (bodies.length === 0) return;
    // JSON has no need of us this early, unless an XSD is to see it as it was sent.
    const seesJson = bodies.some(({ payload }) => payload.options.xsd);
    const parserBeside = (json?: Layer): Middleware => {
      const xmlParser = (request: Request, response: Response, next: Next): void => {
        const isOurs =
          mayHaveBody(request) &&
          (seesJson || formatOf(request.headers['content-type'] ?? '') !== 'json') &&
          (!json || matchesPath(json, request.path));
        const endpoint = isOurs ? this.match(request, request.path) : undefined;
        const body = endpoint?.route.body;
        if (!body || exchangeOf(response)?.parsed?.route === body) return next();
        this.read(request, response, endpoint).then(() => next(), next);
      };
      return xmlParser;
    };

    // A mislabelled body has to be taken before the parser for its label takes it.
    if (endpoints.some(({ rules }) => rules?.toleratesLabel))
      useBeforeParsers(this.app, this.xmlSniffer);
    const layers = jsonLayers(this.app);
    for (const layer of layers) {
      this.parsers.set(layer, await jsonSettings(layer));
      useAfter(this.app, layer, parserBeside(layer));
    }
    if (!layers.some((layer) => matchesPath(layer, '/'))) this.app.use(parserBeside());
  }

  route(
    site: Site | undefined,
    endpoint: Endpoint | undefined,
    routed: Routed,
    register: (routed: Routed) => void,
  ): void {
    if (!site) return register(routed);
    const takes = routeFilter(site, this.adapter, this.config);
    const run = routed as (request: Request, response: Response, next: Next) => unknown;
    const enter = (request: Request, response: Response, next: Next): unknown => {
      if (!endpoint || !takes(request)) return run(request, response, next);
      const exchange = openExchange(response);
      exchange.enter(endpoint);
      const { body } = endpoint.route;
      if (!body || exchange.parsed?.route === body) return run(request, response, next);
      this.warnIfLate(request, endpoint);
      return this.read(request, response, endpoint).then(() => run(request, response, next));
    };
    register(endpoint ? Object.defineProperty(enter, 'name', { value: routed.name }) : routed);
    this.routes.push({ layer: lastLayer(this.app), takes, endpoint });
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
    return (reply as Response).json === this.plainJson ? this.replaced : undefined;
  }

  private readonly replaced = (value: unknown): unknown => {
    const replacer = this.app.get('json replacer');
    return replacer ? JSON.parse(JSON.stringify(value, replacer) ?? 'null') : value;
  };

  /** `app.response` is Express's own way to change the responses of one app. */
  private hookJson(): void {
    const { app, encoder, replaced } = this;
    const { json } = app.response;
    const isPlain = isExpressOwn(json);
    const guarded = (response: Response, send: () => unknown): unknown => {
      try {
        return send();
      } catch (error) {
        // A handler with `@Res()` may send from a callback, where nothing would catch this.
        if (exchangeOf(response)?.isSending) throw error;
        response.req.next(error);
        return response;
      }
    };
    app.response.json = function (this: Response, body) {
      const isOurs =
        body !== undefined && body !== null && (this.statusCode >= 400 || exchangeOf(this));
      if (!isOurs) return json.call(this, body);
      return guarded(this, () => {
        const plan = encoder.plan(this);
        if (plan && isPlain) return this.send(encoder.encode(this, plan, replaced(body)));
        if (plan) {
          captureSend(this, (text) =>
            guarded(this, () => this.send(encoder.encode(this, plan, parseSerialized(text)))),
          );
        }
        return json.call(this, body);
      });
    };
    if (isPlain) this.plainJson = Reflect.get(app.response, 'json');
  }

  private match(request: Request, path: string): Endpoint | undefined {
    const verb = request.method?.toLowerCase() ?? '';
    const found = this.routes.find(({ layer, takes }) => {
      const { methods = {} } = layer.route ?? {};
      if (!(methods[verb] || (verb === 'head' && methods.get)) || !matchesPath(layer, path))
        return false;
      try {
        return takes(request);
      } catch {
        // The app's version extractor will throw again where Nest can report it.
        return false;
      }
    });
    return found?.endpoint;
  }

  private readonly xmlSniffer = (request: Request, response: Response, next: Next): void => {
    const endpoint = mayHaveBody(request) ? this.match(request, request.path) : undefined;
    if (!endpoint || !needsSniffing(endpoint, request) || request.readableDidRead) return next();
    startsLikeXml(request, request)
      .then((isXml) => (isXml ? this.read(request, response, endpoint, true) : undefined))
      .then(() => next(), next);
  };

  private async read(
    request: Request,
    response: Response,
    endpoint: Endpoint,
    isXml = false,
  ): Promise<void> {
    const isUnread = isXml || (!request.readableDidRead && !request.readableEnded);
    const [, settings] =
      [...this.parsers].find(([layer]) => matchesPath(layer, request.path)) ?? [];
    await parseBody(request, response, endpoint, {
      stream: isUnread ? request : undefined,
      isXml,
      ...settings,
    });
    // Older parsers go by this flag, and would wait for a stream that has ended.
    if (request.readableEnded) request._body = true;
  }

  private warnIfLate(request: Request, endpoint: Endpoint): void {
    const isXml = formatOf(request.headers['content-type'] ?? '') === 'xml' && mayHaveBody(request);
    const where = endpoint.route.body?.payload.where ?? '';
    if (!isXml) return;
    endpoint.warnings.once(
      'late-parsing',
      where,
      () =>
        `Middleware sent a request on to ${where}, so its XML was parsed after all middleware, and none saw it. Rewrite URLs before the body parser, with app.use() in main.ts.`,
    );
  }
}
