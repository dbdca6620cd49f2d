// XML is parsed as soon as a parser that may be the app's JSON parser has had its turn, and before
// Nest's middleware at the latest. Two things make that hard:
//
// - A parser may be hidden inside a function of the app's. It is noticed only after it has run.
// - A parser or a listener further on may want the bytes too. XML is then read without emptying
//   the stream, and the parsed body is put back after that function has run.
import type { ServerResponse } from 'node:http';
import { isTextParser, lastTurn, type ParserTurn } from '../../unpromised/express/parsers.js';
import {
  matchesPath,
  type Layer,
  type Middleware,
  type Next,
} from '../../unpromised/express/router.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf } from '../core/exchange.js';
import { isPlainObject } from '../request/body-parser.js';
import { bodyTypeOf, mayHaveBody } from '../request/body-type.js';
import { BodyReader } from './express-body-reader.js';
import {
  hasBodyListener,
  isTextOrBytes,
  statedFormat,
  type ExpressRequest,
} from './express-request.js';

/**
 * `undefined` if there is nothing to wait for. Middleware then goes on in the same tick, as it does
 * without us.
 */
export type Pending = Promise<unknown> | undefined;

/** Finds the route and the body parsers that the app has for a path. */
export interface AppLookup {
  endpointAt(request: ExpressRequest, path: string): Endpoint | undefined;
  /** The body parsers that were given directly to `app.use()`. */
  topLevelParsersAt(path: string): Middleware[];
  /** The `text` and `raw` parsers of `main.ts` that are not hidden. */
  textParsersAt(path: string): Middleware[];
}

/** One function of the app's middleware. */
export interface AppMiddleware {
  readonly run: Middleware;
  /** The function itself, if it is a body parser. Any other function may hide one. */
  readonly parser: Middleware | undefined;
  /** Whether it is a JSON parser that was given directly to `app.use()`. */
  readonly isTopLevelJsonParser?: boolean;
  /**
   * The `text` and `raw` parsers among the parsers that directly follow. They get the body before
   * we do.
   */
  readonly textParsersRightBehind?: readonly Layer[];
}

interface ParseOptions {
  /** Whether to leave the bytes in the stream, for a parser or a listener further on. */
  readonly keepsStream: boolean;
  /** The turn of a parser that has just run. */
  readonly turn?: ParserTurn;
}

/**
 * Follows one request through the app's middleware, and has its XML parsed where JSON would have
 * been.
 */
export class BodyTiming {
  private readonly reader: BodyReader;
  /** Where the app itself is mounted. */
  private readonly appBaseUrl: string;
  /** Whether JSON might have been parsed by now. */
  private isPastJsonParser = false;
  /**
   * Whether middleware has run since then without the body of the final route, as when it rewrote
   * the URL.
   */
  private isLate = false;
  private lastSeenTurn: ParserTurn | undefined;
  /**
   * The last look-up of the route. Middleware may change the method or the headers, so a parser
   * clears it.
   */
  private lookedUp: { path: string; endpoint: Endpoint | undefined } | undefined;

  constructor(
    private readonly app: AppLookup,
    private readonly request: ExpressRequest,
    private readonly response: ServerResponse,
  ) {
    this.appBaseUrl = request.baseUrl;
    this.reader = new BodyReader(request, response, () => app.topLevelParsersAt(this.path));
  }

  /** Runs one function of the app's middleware, and parses before or after it if the time has come. */
  run(middleware: AppMiddleware, next: Next): void {
    const turn = this.noticeHiddenParser();
    if (!middleware.parser) {
      const parsing = this.parseIfDue({ keepsStream: true, turn });
      return after(parsing, () => this.runThenParse(middleware, false, next), next);
    }
    this.lookedUp = undefined;
    const asking = this.reader.beforeParser(middleware.parser, () => this.endpoint);
    if (!asking) return this.runThenParse(middleware, true, next);
    asking.then((mayParseJson) => this.runThenParse(middleware, mayParseJson, next)).catch(next);
  }

  /** Nest's middleware sees parsed XML even if no parser has run so far. */
  beforeNestMiddleware(): Pending {
    const turn = this.noticeHiddenParser();
    this.passJsonParser();
    if (this.reader.isStreamKept)
      return this.reader.drainStream().then(() => this.parseIfDue({ keepsStream: false }));
    return this.parseIfDue({ keepsStream: false, turn: turn ?? { found: this.request.body } });
  }

  atRoute(endpoint: Endpoint): Pending {
    const isParsed = exchangeOf(this.response)?.parsed?.route === endpoint.route.body;
    if (isParsed) return void this.reader.warnIfNoJsonParser(endpoint);
    this.isLate = true;
    return this.read(endpoint, false);
  }

  private runThenParse(middleware: AppMiddleware, mayParseJson: boolean, next: Next): void {
    const { request, reader } = this;
    const { run, parser, textParsersRightBehind } = middleware;
    const bodyBefore = request.body;
    const wasStreamKept = reader.isStreamKept;
    const runOrSkip = parser && reader.holdsMislabelledXml ? skip : run;
    runOrSkip(request as never, this.response as never, (error) => {
      const turn = parser ? this.afterParser(parser, mayParseJson) : this.noticeHiddenParser();
      if (wasStreamKept) {
        reader.restoreBody(bodyBefore, turn !== undefined);
        const mayBeTextParser = turn && (!parser || isTextParser(parser));
        if (mayBeTextParser) reader.refuseIfClientLeft();
      }
      if (error || textParsersRightBehind?.some((layer) => matchesPath(layer, this.path)))
        return next(error);
      after(this.parseIfDue({ keepsStream: this.keepsStreamAfter(middleware), turn }), next, next);
    });
    reader.copyBytesIfAppReads(() => this.endpoint);
  }

  /**
   * The app's main JSON parser empties the stream. So do we behind it, unless a text parser may
   * want the bytes.
   */
  private keepsStreamAfter({ isTopLevelJsonParser }: AppMiddleware): boolean {
    if (!isTopLevelJsonParser) return true;
    return this.app.textParsersAt(this.path).length > 0 && !hasBodyListener(this.request);
  }

  /**
   * If the app has read the body as text, as to check a signature, it stays text until the next
   * parser.
   */
  private afterParser(parser: Middleware, mayParseJson: boolean): ParserTurn {
    const { body } = this.request;
    if (mayParseJson && !(isTextParser(parser) && isTextOrBytes(body))) this.passJsonParser();
    return this.newTurn() ?? { found: body };
  }

  /**
   * The turn of a hidden parser, if one has run since we last looked. It may be for JSON, unless it
   * made text.
   */
  private noticeHiddenParser(): ParserTurn | undefined {
    const turn = this.newTurn();
    if (!turn || this.isPastJsonParser) return turn;
    const { body } = this.request;
    this.reader.noteUnknownSettings();
    const hasMadeText = isTextOrBytes(body) && body !== turn.found;
    if (!hasMadeText) this.passJsonParser();
    return turn;
  }

  /** The last turn of any parser, unless it has been given before. */
  private newTurn(): ParserTurn | undefined {
    const seen = this.lastSeenTurn;
    this.lastSeenTurn = lastTurn(this.request);
    return this.lastSeenTurn === seen ? undefined : this.lastSeenTurn;
  }

  private passJsonParser(): void {
    this.isPastJsonParser = true;
    this.lookedUp = undefined;
  }

  /**
   * Parses if JSON would have been parsed by now, and the request is heading for a route that takes
   * XML.
   */
  private parseIfDue({ keepsStream, turn }: ParseOptions): Pending {
    if (!this.isPastJsonParser) return undefined;
    const { request, endpoint } = this;
    const body = endpoint?.route.body;
    const parsed = exchangeOf(this.response)?.parsed;
    const wasParsedForOtherRoute = parsed && parsed.route !== body;
    if (!body || wasParsedForOtherRoute) this.isLate = true;
    if (!body || parsed?.route === body) return undefined;

    const parseByContentType = (): Pending => {
      const type = bodyTypeOf(body, request);
      const isOurs = type === 'xml' || (type === 'refused' && statedFormat(request) !== 'json');
      // The keys of parsed JSON are noted for the XSD, before middleware adds its own.
      const isDue = isOurs || (turn && hasParsedObject(request, turn));
      return isDue ? this.read(endpoint, keepsStream) : undefined;
    };
    const sniffing = this.reader.readIfMislabelled(endpoint);
    if (!sniffing) return parseByContentType();
    return sniffing.then((wasXml) => (wasXml ? undefined : parseByContentType()));
  }

  private read(endpoint: Endpoint, keepsStream: boolean): Pending {
    const { request, reader } = this;
    const { body } = endpoint.route;
    if (!body || bodyTypeOf(body, request) !== 'xml') return reader.readNonXml(endpoint);
    const readXml = (): Pending => {
      if (this.isLate && mayHaveBody(request)) warnOfLateParsing(endpoint);
      return reader.readXml(endpoint, { keepsStream });
    };
    if (!keepsStream || !hasBodyListener(request)) return readXml();
    // A listener would get the bytes twice if we kept them. So a text parser that wants them goes
    // first.
    return reader
      .wouldBeReadBy(this.app.textParsersAt(this.path))
      .then((wouldBeRead) => (wouldBeRead ? undefined : readXml()));
  }

  /** The route that the request is heading for. */
  private get endpoint(): Endpoint | undefined {
    const { path } = this;
    if (this.lookedUp?.path !== path)
      this.lookedUp = { path, endpoint: this.app.endpointAt(this.request, path) };
    return this.lookedUp.endpoint;
  }

  /**
   * The path as the app's routes see it. Inside middleware, Express cuts off the part at which that
   * is mounted.
   */
  private get path(): string {
    const { baseUrl, path, originalUrl } = this.request;
    const mount = baseUrl.slice(this.appBaseUrl.length);
    // Where nothing is left, Express gives a slash that the client did not send.
    return mount && path === '/' && !/^[^?]*\/(\?|$)/.test(originalUrl) ? mount : mount + path;
  }
}

/** Calls `proceed` once the work is done, or at once if there is none. */
export function after(work: Pending, proceed: () => void, fail: Next): void {
  if (work) work.then(() => proceed()).catch(fail);
  else proceed();
}

const skip: Middleware = (_request, _response, next) => next();

/** An empty object that was there before the parser may be only the app's default for a body. */
function hasParsedObject({ body, readableEnded }: ExpressRequest, { found }: ParserTurn): boolean {
  return readableEnded && isPlainObject(body) && (body !== found || Object.keys(body).length > 0);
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
