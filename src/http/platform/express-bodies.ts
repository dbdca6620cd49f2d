// An Express app may parse JSON at any place in its middleware. XML has to be parsed at the same
// place and under the same limits, so that each function sees both alike. Three files do that:
//
//   express-bodies.ts        wraps each of the app's middleware functions, at start-up
//   express-body-timing.ts   follows a request through those functions, and decides when to parse
//   express-body-reader.ts   finds the settings of the app's JSON parser, and reads the body
import type { ServerResponse } from 'node:http';
import { isAppParser, isParser, isTextParser } from '../../unpromised/express/parsers.js';
import {
  matchesPath,
  useFirst,
  wrapLayers,
  type Layer,
  type Middleware,
  type Next,
  type Router,
} from '../../unpromised/express/router.js';
import type { Endpoint } from '../core/endpoint.js';
import { mayHaveBody } from '../request/body-type.js';
import {
  after,
  BodyTiming,
  type AppLookup,
  type AppMiddleware,
  type Pending,
} from './express-body-timing.js';
import { statedFormat, type ExpressRequest as Request } from './express-request.js';
import { PerRequest } from './per-request.js';

/**
 * One function of Nest's middleware can serve several apps, so it looks here for the timing of the
 * app that is answering.
 */
const timingsInNestMiddleware = new PerRequest<BodyTiming>();

/** Gives each request with a body a `BodyTiming`, and runs the app's middleware through it. */
export class ExpressBodies implements AppLookup {
  private readonly timings = new PerRequest<BodyTiming>();
  /** The body parsers that were given directly to `app.use()`. */
  private topLevelParsers: Layer[] = [];
  /**
   * The `text` and `raw` parsers, also those in routers. One inside a function of the app's is not
   * found.
   */
  private readonly textParsers: Layer[] = [];

  constructor(
    private readonly app: Router,
    readonly endpointAt: (request: Request, path: string) => Endpoint | undefined,
  ) {}

  start(endpoints: readonly Endpoint[]): void {
    const { app, timings } = this;
    if (!endpoints.some(({ route }) => route.body)) return;
    // A JSON request is left alone here, unless an XSD has to see it as it was sent, or it may
    // really be XML.
    const followsJson = endpoints.some(
      ({ route, rules }) => route.body?.payload.options.xsd || rules?.toleratesLabel,
    );
    const timingOf = (request: Request): BodyTiming | undefined =>
      followsJson || statedFormat(request) !== 'json' ? timings.get(request) : undefined;
    this.topLevelParsers = app.router.stack.filter(isAppParser);
    wrapLayers(app, (run, layer, following) => {
      if (isTextParser(layer.handle)) this.textParsers.push(layer);
      return throughTiming(this.describe(run, layer, following), timingOf);
    });

    const xmlStart = (request: Request, response: ServerResponse, next: Next): void => {
      if (mayHaveBody(request)) timings.set(request, new BodyTiming(this, request, response));
      next();
    };
    const xmlParser = (request: Request, _response: ServerResponse, next: Next): void => {
      const timing = timingOf(request);
      if (timing) timingsInNestMiddleware.set(request, timing);
      after(timing?.beforeNestMiddleware(), next, next);
    };
    useFirst(app, xmlStart);
    // This is behind all that `main.ts` has added, and ahead of Nest's middleware.
    app.use(xmlParser);
  }

  /** The last chance to parse, once the request has reached its route. */
  parseAtRoute(request: Request, response: ServerResponse, endpoint: Endpoint): Pending {
    if (!endpoint.route.body) return undefined;
    return (this.timings.get(request) ?? new BodyTiming(this, request, response)).atRoute(endpoint);
  }

  topLevelParsersAt(path: string): Middleware[] {
    return this.topLevelParsers.flatMap((layer) => (matchesPath(layer, path) ? layer.handle : []));
  }

  textParsersAt(path: string): Middleware[] {
    // The path of a parser in a router is relative to that router, so such a parser always counts.
    return this.textParsers
      .filter((layer) => !this.topLevelParsers.includes(layer) || matchesPath(layer, path))
      .map(({ handle }) => handle);
  }

  private describe(run: Middleware, layer: Layer, following: readonly Layer[]): AppMiddleware {
    const isTopLevelParser = this.topLevelParsers.includes(layer);
    const end = following.findIndex((each) => !this.topLevelParsers.includes(each));
    const parsersRightBehind = end < 0 ? following : following.slice(0, end);
    return {
      run,
      parser: isTopLevelParser || isParser(layer.handle) ? layer.handle : undefined,
      isTopLevelJsonParser: isTopLevelParser && layer.name === 'jsonParser',
      textParsersRightBehind: parsersRightBehind.filter(({ handle }) => isTextParser(handle)),
    };
  }
}

/**
 * Wraps the body parsers and routers among a module's middleware, so that their settings hold for
 * XML too.
 */
export function wrapNestMiddleware(middleware: object): object {
  const wrap = (run: Middleware, handle: Middleware): Middleware =>
    throughTiming({ run, parser: isParser(handle) ? handle : undefined }, (request) =>
      timingsInNestMiddleware.get(request),
    );
  const handle = middleware as Middleware;
  if (isParser(handle)) return wrap(handle, handle);
  wrapLayers(middleware, (run, layer) => wrap(run, layer.handle));
  return middleware;
}

function throughTiming(
  middleware: AppMiddleware,
  timingOf: (request: Request) => BodyTiming | undefined,
): Middleware {
  return (request, response, next): void => {
    const timing = timingOf(request);
    if (timing) timing.run(middleware, next);
    else middleware.run(request, response, next);
  };
}
