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
import { labelOf, type ExpressRequest as Request } from './express-body-reader.js';
import { after, BodyWatch, type Step, type WatchedApp, type Work } from './express-body-timing.js';

/** Nest's middleware can serve several apps, so it finds the watch of the one that is answering here. */
const inNestMiddleware = new WeakMap<Request, BodyWatch>();

/** Puts a `BodyWatch` on each request with a body, and runs the app's middleware through it. */
export class ExpressBodies implements WatchedApp {
  private readonly watches = new WeakMap<Request, BodyWatch>();
  /** The parsers that were given to `app.use()` itself. */
  private parsers: Layer[] = [];
  /** The `text` and `raw` parsers that can be seen, also in routers. */
  private readonly textParsers: Layer[] = [];

  constructor(
    private readonly app: Router,
    readonly match: (request: Request, path: string) => Endpoint | undefined,
  ) {}

  start(endpoints: readonly Endpoint[]): void {
    const { app, watches } = this;
    if (!endpoints.some(({ route }) => route.body)) return;
    // JSON has no need of us this early, unless an XSD is to see it as it was sent, or it may be XML.
    const watchesJson = endpoints.some(
      ({ route, rules }) => route.body?.payload.options.xsd || rules?.toleratesLabel,
    );
    const watchOf = (request: Request): BodyWatch | undefined =>
      watchesJson || labelOf(request) !== 'json' ? watches.get(request) : undefined;
    this.parsers = app.router.stack.filter(isAppParser);
    wrapLayers(app, (run, layer, following) => {
      if (isTextParser(layer.handle)) this.textParsers.push(layer);
      return watched(this.stepFor(run, layer, following), watchOf);
    });

    const xmlStart = (request: Request, response: ServerResponse, next: Next): void => {
      if (mayHaveBody(request)) watches.set(request, new BodyWatch(this, request, response));
      next();
    };
    const xmlParser = (request: Request, _response: ServerResponse, next: Next): void => {
      const watch = watchOf(request);
      if (watch) inNestMiddleware.set(request, watch);
      after(watch?.beforeNestMiddleware(), next, next);
    };
    useFirst(app, xmlStart);
    app.use(xmlParser);
  }

  /** The last chance to parse, once the request has reached its route. */
  finish(request: Request, response: ServerResponse, endpoint: Endpoint): Work {
    if (!endpoint.route.body) return undefined;
    return (this.watches.get(request) ?? new BodyWatch(this, request, response)).atRoute(endpoint);
  }

  parsersAt(path: string): Middleware[] {
    return this.parsers.flatMap((layer) => (matchesPath(layer, path) ? layer.handle : []));
  }

  textParsersAt(path: string): Middleware[] {
    return this.textParsers
      .filter((layer) => !this.parsers.includes(layer) || matchesPath(layer, path))
      .map(({ handle }) => handle);
  }

  private stepFor(run: Middleware, layer: Layer, following: readonly Layer[]): Step {
    const isAppOwn = this.parsers.includes(layer);
    const end = following.findIndex((each) => !this.parsers.includes(each));
    const adjoining = end < 0 ? following : following.slice(0, end);
    return {
      run,
      parser: isAppOwn || isParser(layer.handle) ? layer.handle : undefined,
      isAppJsonParser: isAppOwn && layer.name === 'jsonParser',
      yieldsTo: adjoining.filter(({ handle }) => isTextParser(handle)),
    };
  }
}

/** What Nest is to apply in place of a module's middleware, so that a parser's settings are seen. */
export function watchNestMiddleware(middleware: object): object {
  const wrap = (run: Middleware, handle: Middleware): Middleware =>
    watched({ run, parser: isParser(handle) ? handle : undefined }, (request) =>
      inNestMiddleware.get(request),
    );
  const handle = middleware as Middleware;
  if (isParser(handle)) return wrap(handle, handle);
  wrapLayers(middleware, (run, layer) => wrap(run, layer.handle));
  return middleware;
}

function watched(step: Step, watchOf: (request: Request) => BodyWatch | undefined): Middleware {
  return (request, response, next): void => {
    const watch = watchOf(request);
    if (watch) watch.run(step, next);
    else step.run(request, response, next);
  };
}
