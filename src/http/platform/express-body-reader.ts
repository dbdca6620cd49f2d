import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import {
  askParser,
  type JsonSettings,
  type ParserAnswer,
} from '../../unpromised/express/parsers.js';
import type { Middleware } from '../../unpromised/express/router.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf } from '../core/exchange.js';
import { parseBody } from '../request/body-parser.js';
import { mayHaveBody } from '../request/body-type.js';
import { applyJsonLimitsLate, sizeLimit, warnOfUnknownLimit } from '../request/json-limit.js';
import { badRequest, copyAsRead } from '../request/read-bytes.js';
import { needsSniffing, sniff } from '../request/sniff.js';
import {
  hasBodyListener,
  isTextOrBytes,
  isUnread,
  statedFormat,
  type ExpressRequest,
} from './express-request.js';

const PLAIN_JSON = ['application/json'];

/**
 * Gives the route that the request is heading for. It is a function because the look-up is often
 * not needed.
 */
type FindEndpoint = () => Endpoint | undefined;

/** Reads one request's body for its route, under the settings of the app's JSON parser. */
export class BodyReader {
  /** The settings of the first parser that would have taken the route's JSON. */
  private jsonSettings: JsonSettings | undefined;
  private hasUnknownSettings = false;
  /** Whether XML with a wrong `Content-Type` waits in the stream, where the parser for that type would take it. */
  holdsMislabelledXml = false;
  /** Set once XML has been read. */
  private xml: { endpoint: Endpoint; size: number; isKeptInStream: boolean } | undefined;
  /** Gives a copy of the bytes of XML that the app has read itself. */
  private copiedBytes: (() => Buffer | undefined) | undefined;

  /** @param topLevelParsers gives the parsers of `app.use()` that are on the request's way */
  constructor(
    private readonly request: ExpressRequest,
    private readonly response: ServerResponse,
    private readonly topLevelParsers: () => Middleware[],
  ) {}

  /**
   * Learns the settings of a parser that is about to run, and gives whether it may be the one for
   * JSON. Gives `undefined` if the settings are known already, or do not matter to this request.
   */
  beforeParser(parser: Middleware, findEndpoint: FindEndpoint): Promise<boolean> | undefined {
    if (this.jsonSettings) return undefined;
    const endpoint = this.xml?.endpoint ?? findEndpoint();
    const format = statedFormat(this.request);
    const mayConcernUs = format === 'json' ? endpoint?.rules?.toleratesLabel : endpoint?.rules;
    return format === 'xml' || mayConcernUs ? this.learnFrom(parser, endpoint) : undefined;
  }

  /** Notes that a parser has run whose settings cannot be seen. */
  noteUnknownSettings(): void {
    this.hasUnknownSettings = true;
  }

  warnIfNoJsonParser(endpoint: Endpoint): void {
    if (this.xml && !this.jsonSettings && endpoint.route.body?.offer.formats.includes('json'))
      warnOfUnknownLimit(endpoint);
  }

  /**
   * Reads XML that came with another `Content-Type`. Gives whether it was XML, or `undefined` if
   * there is no need to look.
   */
  readIfMislabelled(endpoint: Endpoint): Promise<boolean> | undefined {
    const { request } = this;
    if (!needsSniffing(endpoint, request) || !isUnread(request)) return undefined;
    return sniff(request, request).then(async ({ isXml }) => {
      if (isXml) await this.readXml(endpoint, { isSniffed: true });
      this.holdsMislabelledXml = isXml && Boolean(endpoint.route.body?.payload.options.stream);
      return isXml;
    });
  }

  /** With `keepsStream`, the bytes stay in the stream, for a parser or a listener further on. */
  async readXml(
    endpoint: Endpoint,
    { isSniffed = false, keepsStream = false }: { isSniffed?: boolean; keepsStream?: boolean },
  ): Promise<void> {
    const { request } = this;
    if (this.hasUnknownSettings && mayHaveBody(request)) warnOfUnknownLimit(endpoint);
    const settings = this.jsonSettings ?? (await this.settingsOfLaterParser(endpoint));
    const bodyBefore = request.body;
    await parseBody(request, this.response, endpoint, {
      // Sniffing counts as reading, but has put its bytes back.
      stream: isSniffed || isUnread(request) ? request : undefined,
      isXml: true,
      keepsStream,
      copiedBytes: this.copiedBytes?.(),
      ...settings,
    });
    const source = request.rawBody ?? bodyBefore;
    const size = isTextOrBytes(source) ? Buffer.byteLength(source) : 0;
    this.xml = { endpoint, size, isKeptInStream: keepsStream && size > 0 };
    // A request emits `close` only once it has been read, and middleware may reply before that.
    if (this.isStreamKept) this.response.once('close', () => request.resume());
    this.markIfEnded();
  }

  /** Records a 415 for a type that the route refuses, or else the keys of the app's parsed body. */
  async readNonXml(endpoint: Endpoint): Promise<void> {
    const { request } = this;
    const stream = request.readableEnded ? undefined : request;
    await parseBody(request, this.response, endpoint, { stream });
    this.markIfEnded();
  }

  /** Whether XML has been parsed, and its bytes are still in the stream. */
  get isStreamKept(): boolean {
    return Boolean(this.xml?.isKeptInStream) && !this.request.readableEnded;
  }

  /** Puts the parsed body back, if a function has read the kept bytes into `request.body`. */
  restoreBody(body: unknown, hasParserRun: boolean): void {
    const { request } = this;
    // A route without `@ApiXmlBody` goes on getting the object that the app's own XML parser makes.
    const isOurs = this.xml?.endpoint.route.body?.payload.policies.refusesOtherParsers;
    if (request.readableEnded && (isTextOrBytes(request.body) || (hasParserRun && isOurs)))
      request.body = body;
  }

  /**
   * A parser skips a request whose client has gone. Its `verify` has then not run, so the body must
   * not be used.
   */
  refuseIfClientLeft(): void {
    const parsed = exchangeOf(this.response)?.parsed;
    if (!parsed || !this.isStreamKept || this.request.socket?.readable) return;
    parsed.refusal = badRequest('The body could not be read: aborted', undefined);
    this.request.body = {};
  }

  /** Empties the stream of the bytes that were kept in it. */
  async drainStream(): Promise<void> {
    // The body is whole, so it is no error if the client has gone.
    await finished(this.request.resume()).catch(() => {});
    this.markIfEnded();
  }

  async wouldBeReadBy(parsers: readonly Middleware[]): Promise<boolean> {
    const { request } = this;
    return (
      (await askParsers(parsers, request, [request.headers['content-type'] ?? ''])) !== 'passes'
    );
  }

  /** A text parser may decode XML in the wrong charset, and only the bytes can show that it has. */
  copyBytesIfAppReads(findEndpoint: FindEndpoint): void {
    const { request } = this;
    if (this.copiedBytes || !hasBodyListener(request) || statedFormat(request) !== 'xml') return;
    const rules = findEndpoint()?.rules;
    if (rules)
      this.copiedBytes = copyAsRead(
        request,
        sizeLimit(rules.limits.bodySize, this.jsonSettings ?? {}),
      );
  }

  private async learnFrom(parser: Middleware, endpoint: Endpoint | undefined): Promise<boolean> {
    const { request, xml } = this;
    const jsonTypes = endpoint?.route.body?.offer.jsonTypes ?? PLAIN_JSON;
    const answer = await askParsers([parser], request, jsonTypes);
    if (answer === 'unknown') this.noteUnknownSettings();
    else if (answer !== 'passes') this.jsonSettings = answer;
    if (xml && this.jsonSettings)
      applyJsonLimitsLate(request, this.response, xml.endpoint, xml.size, this.jsonSettings);
    // XML with a wrong `Content-Type` has to be read before the parser for that type reads it.
    if (endpoint) await this.readIfMislabelled(endpoint);
    return answer !== 'passes' || (await askParsers([parser], request, PLAIN_JSON)) !== 'passes';
  }

  /** body-parser 1 goes by this flag, and would wait for a stream that has ended. */
  private markIfEnded(): void {
    if (this.request.readableEnded) this.request._body = true;
  }

  /** For XML that is read before the JSON parser has had its turn. */
  private async settingsOfLaterParser({ route }: Endpoint): Promise<JsonSettings | undefined> {
    const parsers = this.topLevelParsers();
    let answer = await askParsers(parsers, this.request, route.body?.offer.jsonTypes ?? []);
    if (answer === 'passes') answer = await askParsers(parsers, this.request, PLAIN_JSON);
    return typeof answer === 'object' ? answer : undefined;
  }
}

/** The answer of the first parser that would read one of these media types, or else `passes`. */
async function askParsers(
  parsers: readonly Middleware[],
  request: IncomingMessage,
  types: readonly string[],
): Promise<ParserAnswer> {
  // Middleware that listens to the body has set it flowing, and we would miss what goes by while we
  // wait.
  const wasFlowing = request.readableFlowing;
  if (wasFlowing) request.pause();
  let answer: ParserAnswer = 'passes';
  for (const parser of parsers)
    for (const type of types)
      if (answer === 'passes') answer = await askParser(parser, request, type);
  // Resuming waits for a microtask even with no parser to ask, so that the caller goes on before
  // the data does.
  if (wasFlowing) await Promise.resolve().then(() => request.resume());
  return answer;
}
