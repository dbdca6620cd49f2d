import type { ServerResponse } from 'node:http';
import { isTextParser, lastTurn, type Turn } from '../../unpromised/express/parsers.js';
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
import { BodyReader, isText, labelOf, type ExpressRequest } from './express-body-reader.js';

/** Nothing if there is nothing to wait for. */
export type Work = Promise<unknown> | undefined;

export interface WatchedApp {
  match(request: ExpressRequest, path: string): Endpoint | undefined;
  parsersAt(path: string): Middleware[];
  /** The `text` and `raw` parsers of `main.ts` that can be seen, and that a request may come to. */
  textParsersAt(path: string): Middleware[];
}

/** One function of the app's middleware. */
export interface Step {
  readonly run: Middleware;
  /** The function, if it can be seen to be a body parser. Any other may hide one. */
  readonly parser: Middleware | undefined;
  /** Whether it is a JSON parser that was given to `app.use()` itself. */
  readonly isAppJsonParser?: boolean;
  /** The `text` and `raw` parsers among the parsers that directly follow. They go first. */
  readonly yieldsTo?: readonly Layer[];
}

/** Follows one request through the app's middleware, and has its XML read where JSON would have been. */
export class BodyWatch {
  private readonly reader: BodyReader;
  /** Where the app itself is mounted. */
  private readonly base: string;
  /** Whether a parser that may be the one for JSON has had its turn. */
  private isPastParser = false;
  /** Whether middleware has run since then, before the request's route was known. */
  private isLate = false;
  /** The last turn of a parser that has been dealt with. */
  private turn: Turn | undefined;
  /** The route that was last looked up, since a parser's turn. */
  private found: { path: string; endpoint: Endpoint | undefined } | undefined;

  constructor(
    private readonly app: WatchedApp,
    private readonly request: ExpressRequest,
    private readonly response: ServerResponse,
  ) {
    this.base = request.baseUrl;
    this.reader = new BodyReader(request, response, () => app.parsersAt(this.path));
  }

  /** Runs a step, and parses on either side of it if that is due. */
  run({ run, parser, isAppJsonParser, yieldsTo }: Step, next: Next): void {
    const { request, reader } = this;
    const start = (mayTakeJson: boolean): void => {
      const { body } = request;
      const wasKept = reader.isStreamKept;
      run(request as never, this.response as never, (error) => {
        const turn = parser ? this.afterParser(parser, mayTakeJson) : this.noteHiddenParser();
        if (wasKept) reader.restore(body, turn !== undefined);
        if (wasKept && turn && (!parser || isTextParser(parser))) reader.refuseIfClientLeft();
        if (error || yieldsTo?.some((layer) => matchesPath(layer, this.path))) return next(error);
        // Behind the app's own JSON parser, the stream is used up unless a visible parser may want it.
        const keepsStream =
          !isAppJsonParser || (this.app.textParsersAt(this.path).length > 0 && !reader.hasListener);
        after(this.parseIfDue(keepsStream, turn), next, next);
      });
      reader.copyIfListenedTo(() => this.endpoint);
    };
    const turn = this.noteHiddenParser();
    if (!parser) return after(this.parseIfDue(true, turn), () => start(false), next);
    this.found = undefined;
    const meeting = reader.meet(parser, () => this.endpoint);
    if (meeting) meeting.then(start).catch(next);
    else start(true);
  }

  /** Nest's middleware sees XML even if the app has had no parser so far. */
  beforeNestMiddleware(): Work {
    const turn = this.noteHiddenParser();
    this.passParser();
    if (this.reader.isStreamKept) return this.reader.endStream().then(() => this.parseIfDue(false));
    return this.parseIfDue(false, turn ?? { found: this.request.body });
  }

  atRoute(endpoint: Endpoint): Work {
    if (exchangeOf(this.response)?.parsed?.route === endpoint.route.body)
      return void this.reader.warnIfNoParser(endpoint);
    this.isLate = true;
    return this.read(endpoint, false);
  }

  /** An app that has asked for the body as text, as for a signature, keeps that until the next parser. */
  private afterParser(parser: Middleware, mayTakeJson: boolean): Turn {
    const { body } = this.request;
    if (mayTakeJson && !(isTextParser(parser) && isText(body))) this.passParser();
    return this.newTurn() ?? { found: body };
  }

  private noteHiddenParser(): Turn | undefined {
    const turn = this.newTurn();
    if (!turn || this.isPastParser) return turn;
    const { body } = this.request;
    this.reader.meetHidden();
    if (!isText(body) || body === turn.found) this.passParser();
    return turn;
  }

  private newTurn(): Turn | undefined {
    const known = this.turn;
    this.turn = lastTurn(this.request);
    return this.turn === known ? undefined : this.turn;
  }

  private passParser(): void {
    this.isPastParser = true;
    this.found = undefined;
  }

  /** @param turn that of a parser which has just run */
  private parseIfDue(keepsStream: boolean, turn?: Turn): Work {
    if (!this.isPastParser) return undefined;
    const { request, endpoint } = this;
    const body = endpoint?.route.body;
    const parsed = exchangeOf(this.response)?.parsed;
    if (!body || (parsed && parsed.route !== body)) this.isLate = true;
    if (!body || parsed?.route === body) return undefined;

    const parse = (): Work => {
      const type = bodyTypeOf(body, request);
      const isOurs = type === 'xml' || (type === 'refused' && labelOf(request) !== 'json');
      const isDue = isOurs || (turn && holdsSentObject(request, turn));
      return isDue ? this.read(endpoint, keepsStream) : undefined;
    };
    const sniffing = this.reader.readIfMislabelled(endpoint);
    return sniffing ? sniffing.then((isRead) => (isRead ? undefined : parse())) : parse();
  }

  private read(endpoint: Endpoint, keepsStream: boolean): Work {
    const { request, reader } = this;
    const { body } = endpoint.route;
    if (!body || bodyTypeOf(body, request) !== 'xml') return reader.readOther(endpoint);
    const read = (): Work => {
      if (this.isLate && mayHaveBody(request)) warnOfLateParsing(endpoint);
      return reader.readXml(endpoint, { keepsStream });
    };
    if (!keepsStream || !reader.hasListener) return read();
    // A listener would get kept bytes twice, so XML waits for a parser that wants them.
    return reader
      .isTakenBy(this.app.textParsersAt(this.path))
      .then((isTaken) => (isTaken ? undefined : read()));
  }

  private get endpoint(): Endpoint | undefined {
    const { path } = this;
    if (this.found?.path !== path)
      this.found = { path, endpoint: this.app.match(this.request, path) };
    return this.found.endpoint;
  }

  /** As the app's routes see it. Express takes off the part at which middleware is mounted. */
  private get path(): string {
    const { baseUrl, path, originalUrl } = this.request;
    const mount = baseUrl.slice(this.base.length);
    return mount && path === '/' && !/^[^?]*\/(\?|$)/.test(originalUrl) ? mount : mount + path;
  }
}

/** Goes on in the same tick if there is nothing to wait for. */
export function after(work: Work, proceed: () => void, fail: Next): void {
  if (work) work.then(() => proceed()).catch(fail);
  else proceed();
}

/** An empty object that the parser did not make may be only the app's default for a body. */
function holdsSentObject({ body, readableEnded }: ExpressRequest, { found }: Turn): boolean {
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
