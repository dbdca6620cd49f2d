import type { IncomingMessage, ServerResponse } from 'node:http';
import { formatOf } from '../../route/media-type.js';
import {
  askParser,
  forgetParser,
  hasMetParser,
  isAppParser,
  isParser,
  isTextParser,
  type Answer,
  type JsonSettings,
} from '../../unpromised/express-parsers.js';
import {
  matchesPath,
  useFirst,
  wrapLayers,
  type Layer,
  type Middleware,
  type Next,
  type Router,
  type WrapLayer,
} from '../../unpromised/express-router.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf } from '../core/exchange.js';
import { parseBody } from '../request/body-parser.js';
import { bodyTypeOf, mayHaveBody } from '../request/body-type.js';
import { checkAgainstJson, warnOfUnknownLimit } from '../request/json-limit.js';
import { needsSniffing, sniff } from '../request/sniff.js';

export interface ExpressRequest extends IncomingMessage {
  path: string;
  baseUrl: string;
  originalUrl: string;
  next: Next;
  body?: unknown;
  rawBody?: Buffer;
  _body?: boolean;
}

type Request = ExpressRequest;
type Work = Promise<unknown> | undefined;

/** How far a request with a body has come through the app's middleware. */
interface Progress {
  /** Where the app itself is mounted. */
  readonly base: string;
  /** Whether JSON may have been parsed by now. */
  isDue: boolean;
  /** Whether a parser has had its turn whose settings cannot be seen. */
  hasHiddenParser?: boolean;
  /** Those of the first parser that would have taken the route's JSON. */
  json?: JsonSettings;
  /** The path that a route was last looked up for, since a parser's turn. */
  path?: string;
  /** Whether middleware has run that would have seen JSON, before the request's route was known. */
  isLate?: boolean;
  /** Set once XML has been read. */
  read?: { readonly endpoint: Endpoint; readonly size: number };
}

const PLAIN_JSON = ['application/json'];

/** Parses the XML bodies of our routes where the app parses JSON, and under the same settings. */
export class ExpressBodies {
  private readonly progress = new WeakMap<Request, Progress>();
  /** The parsers that were given to `app.use()` itself. */
  private parsers: Layer[] = [];
  /** JSON has no need of us this early, unless an XSD is to see it as it was sent, or it may be XML. */
  private watchesJson = false;

  constructor(
    private readonly app: Router,
    private readonly match: (request: Request, path: string) => Endpoint | undefined,
  ) {}

  start(endpoints: readonly Endpoint[]): void {
    const { app } = this;
    if (!endpoints.some(({ route }) => route.body)) return;
    this.watchesJson = endpoints.some(
      ({ route, rules }) => route.body?.payload.options.xsd || rules?.toleratesLabel,
    );
    this.parsers = app.router.stack.filter(isAppParser);
    wrapLayers(app, this.wrapLayer);

    const xmlStart = (request: Request, _response: ServerResponse, next: Next): void => {
      if (mayHaveBody(request)) this.progress.set(request, { base: request.baseUrl, isDue: false });
      next();
    };
    // Nest's middleware comes next, and sees XML even if the app has had no parser so far.
    const xmlParser = (request: Request, response: ServerResponse, next: Next): void => {
      const progress = this.watched(request);
      if (!progress) return next();
      noteHiddenParser(request, progress);
      progress.isDue = true;
      progress.path = undefined;
      after(this.parseIfDue(request, response, progress), next, next);
    };
    useFirst(app, xmlStart);
    app.use(xmlParser);
  }

  /** What Nest is to apply in place of a module's middleware, so that a parser's settings are seen. */
  wrapMiddleware(middleware: object): object {
    const parser = middleware as Middleware;
    if (isParser(parser)) return this.around(parser, parser, () => false);
    wrapLayers(middleware, this.wrapLayer);
    return middleware;
  }

  /** The last chance to parse, once the request has reached its route. */
  finish(request: Request, response: ServerResponse, endpoint: Endpoint): Work {
    const { body } = endpoint.route;
    if (!body) return undefined;
    const progress = this.progress.get(request) ?? { base: request.baseUrl, isDue: true };
    if (exchangeOf(response)?.parsed?.route !== body) {
      progress.isLate = true;
      return this.read(request, response, endpoint, progress);
    }
    if (progress.read && !progress.json && body.offer.formats.includes('json'))
      warnOfUnknownLimit(endpoint);
    return undefined;
  }

  private readonly wrapLayer: WrapLayer = (run, stack, at) => {
    const parses = (layer: Layer | undefined): boolean =>
      layer !== undefined && (this.parsers.includes(layer) || isParser(layer.handle));
    const following: Layer[] = [];
    for (let next = at + 1; parses(stack[next]); next++) following.push(stack[next]);
    // A parser that directly follows goes first, as it may be the app's own for XML, with a `verify`.
    const waits = (path: string): boolean =>
      following.some((layer) => !this.parsers.includes(layer) || matchesPath(layer, path));
    return this.around(run, parses(stack[at]) ? stack[at].handle : undefined, waits);
  };

  /** Any function may hide a parser, so XML is parsed on either side of it, as soon as that is due. */
  private around(
    run: Middleware,
    parser: Middleware | undefined,
    waits: (path: string) => boolean,
  ): Middleware {
    return (request: Request, response: ServerResponse, next: Next): void => {
      const progress = this.watched(request);
      if (!progress) return run(request as never, response as never, next);
      let mayTakeJson = true;
      const leave: Next = (error) => {
        if (!parser) noteHiddenParser(request, progress);
        else if (progress.isDue || makesDue(parser, request, mayTakeJson)) {
          progress.isDue = true;
          progress.path = undefined;
        } else forgetParser(request);
        if (error || waits(pathOf(request, progress))) return next(error);
        after(this.parseIfDue(request, response, progress), next, next);
      };
      noteHiddenParser(request, progress);
      const work = parser
        ? this.meet(parser, request, response, progress)?.then((may) => (mayTakeJson = may))
        : this.parseIfDue(request, response, progress);
      after(work, () => run(request as never, response as never, leave), next);
    };
  }

  private watched(request: Request): Progress | undefined {
    const progress = this.progress.get(request);
    return progress && (this.watchesJson || labelOf(request) !== 'json') ? progress : undefined;
  }

  /** Learns the settings of a parser that is about to run. Gives whether it may be the one for JSON. */
  private meet(
    parser: Middleware,
    request: Request,
    response: ServerResponse,
    progress: Progress,
  ): Promise<boolean> | undefined {
    if (progress.json) return undefined;
    const endpoint = progress.read?.endpoint ?? this.match(request, pathOf(request, progress));
    const label = labelOf(request);
    const isOurs = label === 'json' ? endpoint?.rules?.toleratesLabel : endpoint?.rules;
    if (label !== 'xml' && !isOurs) return undefined;

    const meet = async (): Promise<boolean> => {
      const own = await ask([parser], request, endpoint?.route.body?.offer.jsonTypes ?? PLAIN_JSON);
      if (own === 'unknown') progress.hasHiddenParser = true;
      else if (own !== 'passes') progress.json = own;
      const { read, json } = progress;
      if (read && json) checkAgainstJson(request, response, read.endpoint, read.size, json);
      // A mislabelled body has to be taken before the parser for its label takes it.
      if (endpoint && (await isMislabelled(request, endpoint)))
        await this.read(request, response, endpoint, progress, true);
      return own !== 'passes' || (await ask([parser], request, PLAIN_JSON)) !== 'passes';
    };
    return meet();
  }

  private parseIfDue(request: Request, response: ServerResponse, progress: Progress): Work {
    if (!progress.isDue) return undefined;
    const path = pathOf(request, progress);
    if (path === progress.path) return undefined;
    progress.path = path;
    const endpoint = this.match(request, path);
    const body = endpoint?.route.body;
    const parsed = exchangeOf(response)?.parsed;
    if (!body || (parsed && parsed.route !== body)) progress.isLate = true;
    if (!body || parsed?.route === body) return undefined;

    const parse = (isXml: boolean): Work => {
      if (isXml || labelOf(request) !== 'json' || request.body !== undefined)
        return this.read(request, response, endpoint, progress, isXml);
      // The parser for this JSON is still to come.
      progress.path = undefined;
      return undefined;
    };
    return isMislabelled(request, endpoint)?.then(parse) ?? parse(false);
  }

  private async read(
    request: Request,
    response: ServerResponse,
    endpoint: Endpoint,
    progress: Progress,
    isMislabelled = false,
  ): Promise<void> {
    const { body } = endpoint.route;
    const isXml = isMislabelled || (body !== undefined && bodyTypeOf(body, request) === 'xml');
    if (isXml && mayHaveBody(request)) {
      if (progress.isLate && !isMislabelled) warnOfLateParsing(endpoint);
      if (progress.hasHiddenParser) warnOfUnknownLimit(endpoint);
    }
    const settings = isXml
      ? (progress.json ?? (await this.settingsAhead(request, endpoint, progress)))
      : undefined;
    const isUnread = isMislabelled || (!request.readableDidRead && !request.readableEnded);
    const given = request.body;
    await parseBody(request, response, endpoint, {
      stream: isUnread ? request : undefined,
      isXml,
      ...settings,
    });
    if (isXml) progress.read = { endpoint, size: sizeOf(request.rawBody ?? given) };
    // Older parsers go by this flag, and would wait for a stream that has ended.
    if (request.readableEnded) request._body = true;
  }

  /** For XML that is read before the parser for JSON has had its turn. */
  private async settingsAhead(
    request: Request,
    { route }: Endpoint,
    progress: Progress,
  ): Promise<JsonSettings | undefined> {
    const path = pathOf(request, progress);
    const parsers = this.parsers.flatMap((layer) => (matchesPath(layer, path) ? layer.handle : []));
    const own = await ask(parsers, request, route.body?.offer.jsonTypes ?? []);
    const answer = own === 'passes' ? await ask(parsers, request, PLAIN_JSON) : own;
    return typeof answer === 'object' ? answer : undefined;
  }
}

/** Goes on in the same tick if there is nothing to wait for. */
function after(work: Work, proceed: () => void, fail: Next): void {
  if (work) work.then(() => proceed()).catch(fail);
  else proceed();
}

/** An app that has asked for XML as text, as for a signature, keeps that until a parser for JSON comes. */
function makesDue(parser: Middleware, request: Request, mayTakeJson: boolean): boolean {
  if (request.body === undefined) return mayTakeJson;
  return !isTextParser(parser) || labelOf(request) !== 'xml';
}

function noteHiddenParser(request: Request, progress: Progress): void {
  if (!progress.isDue && hasMetParser(request)) progress.isDue = progress.hasHiddenParser = true;
}

function sizeOf(body: unknown): number {
  return typeof body === 'string' || Buffer.isBuffer(body) ? Buffer.byteLength(body) : 0;
}

function labelOf(request: Request): 'xml' | 'json' | undefined {
  return formatOf(request.headers['content-type'] ?? '');
}

/** The path as the app's routes see it. Express takes off the part at which middleware is mounted. */
function pathOf({ baseUrl, path, originalUrl }: Request, { base }: Progress): string {
  const mount = baseUrl.slice(base.length);
  return mount && path === '/' && !/^[^?]*\/(\?|$)/.test(originalUrl) ? mount : mount + path;
}

/** The answer of the first parser that does not pass over all these types. */
async function ask(
  parsers: readonly Middleware[],
  request: Request,
  types: readonly string[],
): Promise<Answer> {
  // Middleware that listens to the body has set it flowing, and it must not go by meanwhile.
  const wasFlowing = request.readableFlowing;
  if (wasFlowing) request.pause();
  let answer: Answer = 'passes';
  for (const parser of parsers)
    for (const type of types)
      if (answer === 'passes') answer = await askParser(parser, request, type);
  if (wasFlowing) request.resume();
  return answer;
}

/** Nothing if there is no need to look. */
function isMislabelled(request: Request, endpoint: Endpoint): Promise<boolean> | undefined {
  if (!needsSniffing(endpoint, request) || request.readableDidRead || request.readableEnded)
    return undefined;
  return sniff(request, request).then(({ isXml }) => isXml);
}

function warnOfLateParsing({ route, warnings }: Endpoint): void {
  const where = route.body?.payload.where ?? '';
  warnings.once(
    'late-parsing',
    where,
    () =>
      `Middleware sent a request on to ${where} after the body parser, so its XML was parsed late, and middleware that sees JSON may not have seen it. Rewrite URLs before the body parser, with app.use() in main.ts.`,
  );
}
