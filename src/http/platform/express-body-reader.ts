import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import { formatOf } from '../../route/media-type.js';
import { askParser, type Answer, type JsonSettings } from '../../unpromised/express/parsers.js';
import type { Middleware, Next } from '../../unpromised/express/router.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf } from '../core/exchange.js';
import { parseBody } from '../request/body-parser.js';
import { mayHaveBody } from '../request/body-type.js';
import { checkAgainstJson, sizeLimit, warnOfUnknownLimit } from '../request/json-limit.js';
import { badRequest, copyAsRead } from '../request/read-bytes.js';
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

const PLAIN_JSON = ['application/json'];

/** Reads one request's body for its route, under the settings of the app's parser for JSON. */
export class BodyReader {
  /** Those of the first parser that would have taken the route's JSON. */
  private json: JsonSettings | undefined;
  /** Whether a parser has had its turn whose settings cannot be seen. */
  private hasHiddenParser = false;
  /** Set once XML has been read. */
  private xml: { endpoint: Endpoint; size: number; isKept: boolean } | undefined;
  /** Gives the bytes of XML that the app has read itself. */
  private sent: (() => Buffer | undefined) | undefined;

  /** @param appParsers gives the parsers of `app.use()` that are on the request's way */
  constructor(
    private readonly request: ExpressRequest,
    private readonly response: ServerResponse,
    private readonly appParsers: () => Middleware[],
  ) {}

  /** Learns the settings of a parser that is about to run. Gives whether it may be the one for JSON. */
  meet(parser: Middleware, find: () => Endpoint | undefined): Promise<boolean> | undefined {
    if (this.json) return undefined;
    const { request, xml } = this;
    const endpoint = xml?.endpoint ?? find();
    const label = labelOf(request);
    const isOurs = label === 'json' ? endpoint?.rules?.toleratesLabel : endpoint?.rules;
    if (label !== 'xml' && !isOurs) return undefined;

    const meet = async (): Promise<boolean> => {
      const own = await ask([parser], request, endpoint?.route.body?.offer.jsonTypes ?? PLAIN_JSON);
      if (own === 'unknown') this.meetHidden();
      else if (own !== 'passes') this.json = own;
      if (xml && this.json)
        checkAgainstJson(request, this.response, xml.endpoint, xml.size, this.json);
      // A mislabelled body has to be taken before the parser for its label takes it.
      if (endpoint) await this.readIfMislabelled(endpoint);
      return own !== 'passes' || (await ask([parser], request, PLAIN_JSON)) !== 'passes';
    };
    return meet();
  }

  meetHidden(): void {
    this.hasHiddenParser = true;
  }

  warnIfNoParser(endpoint: Endpoint): void {
    if (this.xml && !this.json && endpoint.route.body?.offer.formats.includes('json'))
      warnOfUnknownLimit(endpoint);
  }

  /** Gives whether it was XML, or nothing if there is no need to look. */
  readIfMislabelled(endpoint: Endpoint): Promise<boolean> | undefined {
    const { request } = this;
    if (!needsSniffing(endpoint, request) || !isUntouched(request)) return undefined;
    return sniff(request, request).then(async ({ isXml }) => {
      if (isXml) await this.readXml(endpoint, { isSniffed: true });
      return isXml;
    });
  }

  /** With `keepsStream`, the bytes stay in the stream, for a parser or a listener further on. */
  async readXml(
    endpoint: Endpoint,
    { isSniffed = false, keepsStream = false }: { isSniffed?: boolean; keepsStream?: boolean },
  ): Promise<void> {
    const { request } = this;
    if (this.hasHiddenParser && mayHaveBody(request)) warnOfUnknownLimit(endpoint);
    const settings = this.json ?? (await this.settingsAhead(endpoint));
    const given = request.body;
    await parseBody(request, this.response, endpoint, {
      stream: isSniffed || isUntouched(request) ? request : undefined,
      isXml: true,
      keepsStream,
      sent: this.sent?.(),
      ...settings,
    });
    const read = request.rawBody ?? given;
    const size = isText(read) ? Buffer.byteLength(read) : 0;
    this.xml = { endpoint, size, isKept: keepsStream && size > 0 };
    // A request emits `close` only once it has been read, and middleware may reply before that.
    if (this.isStreamKept) this.response.once('close', () => request.resume());
    this.markIfEnded();
  }

  /** Leaves the refusal of its type, or notes what the app's parser has made of it. */
  async readOther(endpoint: Endpoint): Promise<void> {
    const { request } = this;
    const stream = request.readableEnded ? undefined : request;
    await parseBody(request, this.response, endpoint, { stream });
    this.markIfEnded();
  }

  /** Whether XML has been parsed, and its bytes are still in the stream. */
  get isStreamKept(): boolean {
    return Boolean(this.xml?.isKept) && !this.request.readableEnded;
  }

  /** Puts the parsed body back, if a function has read the kept stream into `request.body`. */
  restore(body: unknown, isParser: boolean): void {
    const { request } = this;
    // A route that never asked for us goes on getting the object that its own parser makes.
    const isExplicit = this.xml?.endpoint.route.body?.payload.isExplicit;
    if (request.readableEnded && (isText(request.body) || (isParser && isExplicit)))
      request.body = body;
  }

  /** A parser passes over a request whose client has gone, so its `verify` has not run. */
  refuseIfClientLeft(): void {
    const parsed = exchangeOf(this.response)?.parsed;
    if (!parsed || !this.isStreamKept || this.request.socket?.readable) return;
    parsed.refusal = badRequest('The body could not be read: aborted', undefined);
    this.request.body = {};
  }

  async endStream(): Promise<void> {
    // The body is whole, so it is no error if the client has gone.
    await finished(this.request.resume()).catch(() => {});
    this.markIfEnded();
  }

  /** Whether the app is listening for a body that is still to come. */
  get hasListener(): boolean {
    return this.request.readableFlowing === true && isUntouched(this.request);
  }

  async isTakenBy(parsers: readonly Middleware[]): Promise<boolean> {
    const { request } = this;
    return (await ask(parsers, request, [request.headers['content-type'] ?? ''])) !== 'passes';
  }

  /** The bytes of XML will show whether a text parser has decoded them rightly. */
  copyIfListenedTo(find: () => Endpoint | undefined): void {
    if (this.sent || !this.hasListener || labelOf(this.request) !== 'xml') return;
    const rules = find()?.rules;
    if (rules)
      this.sent = copyAsRead(this.request, sizeLimit(rules.limits.bodySize, this.json ?? {}));
  }

  /** Older parsers go by this flag, and would wait for a stream that has ended. */
  private markIfEnded(): void {
    if (this.request.readableEnded) this.request._body = true;
  }

  /** For XML that is read before the parser for JSON has had its turn. */
  private async settingsAhead({ route }: Endpoint): Promise<JsonSettings | undefined> {
    const parsers = this.appParsers();
    const own = await ask(parsers, this.request, route.body?.offer.jsonTypes ?? []);
    const answer = own === 'passes' ? await ask(parsers, this.request, PLAIN_JSON) : own;
    return typeof answer === 'object' ? answer : undefined;
  }
}

export function labelOf(request: IncomingMessage): 'xml' | 'json' | undefined {
  return formatOf(request.headers['content-type'] ?? '');
}

export function isText(body: unknown): body is string | Buffer {
  return typeof body === 'string' || Buffer.isBuffer(body);
}

function isUntouched(request: IncomingMessage): boolean {
  return !request.readableDidRead && !request.readableEnded;
}

/** The answer of the first parser that does not pass over all these types. */
async function ask(
  parsers: readonly Middleware[],
  request: IncomingMessage,
  types: readonly string[],
): Promise<Answer> {
  // Middleware that listens to the body has set it flowing, and it must not go by meanwhile.
  const wasFlowing = request.readableFlowing;
  if (wasFlowing) request.pause();
  let answer: Answer = 'passes';
  for (const parser of parsers)
    for (const type of types)
      if (answer === 'passes') answer = await askParser(parser, request, type);
  // Even with no parser to ask, the caller has to go on before the stream does.
  if (wasFlowing) await Promise.resolve().then(() => request.resume());
  return answer;
}
