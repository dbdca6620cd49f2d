// We rely on the descriptions of the symbols under which Fastify keeps a route's context, the
// app's serializers, and a request's parsed content type. It has no getter for any of them, nor for
// the parsers that a context holds.

export type Serialize = (value: unknown, status?: number) => string;

interface Parser {
  readonly asString: boolean;
  readonly asBuffer: boolean;
  readonly bodyLimit: number;
}

interface Context {
  readonly contentTypeParser: { getParser(type: string): Parser | undefined };
  readonly preSerialization: readonly unknown[] | null;
}

const symbols = new Map<string, symbol>();

/** The value that Fastify keeps under one of its symbols. */
function readInternal<T>(holder: object, description: string): T {
  const known = symbols.get(description);
  if (known && known in holder) return Reflect.get(holder, known) as T;
  const symbol = symbolOf(holder, description);
  if (!symbol)
    throw new Error(
      `nestjs-xml: this version of Fastify has no "${description}", which nestjs-xml needs. Go back to the version that you had, or update nestjs-xml.`,
    );
  symbols.set(description, symbol);
  return Reflect.get(holder, symbol) as T;
}

function symbolOf(holder: object, description: string): symbol | undefined {
  return Object.getOwnPropertySymbols(holder).find((each) => each.description === description);
}

const contextOf = (request: object): Context => readInternal(request, 'fastify.context');

/** What `reply.serializer()` was last given. */
export function replySerializer(reply: object): Serialize | null {
  return readInternal(reply, 'fastify.reply.serializer');
}

/** What `setReplySerializer()` was given, in the plugin scope of the request's route. */
export function defaultSerializer(request: object): Serialize | null {
  return readInternal(contextOf(request), 'fastify.replySerializerDefault');
}

export function preSerializationHookCount(request: object): number {
  return contextOf(request).preSerialization?.length ?? 0;
}

/**
 * The parser for the first of these types that has one. Fastify does not limit one that takes the
 * stream.
 */
export function parserFor(
  request: object,
  types: readonly string[],
): { bodyLimit: number; isLimited: boolean } | undefined {
  const { contentTypeParser } = contextOf(request);
  const parser = types.map((type) => contentTypeParser.getParser(type)).find(Boolean);
  return parser && { bodyLimit: parser.bodyLimit, isLimited: parser.asString || parser.asBuffer };
}

let contentType: symbol | undefined;

interface RequestWithHeaders {
  headers: Record<string, unknown>;
  readonly raw: { readonly headers: Record<string, unknown> };
}

/** Fastify picks a body's parser by this header. Gives the function that puts the header back. */
export function swapContentType(request: RequestWithHeaders, type: string): () => void {
  const { headers } = request.raw;
  const [sent, seen] = [headers['content-type'], request.headers['content-type']];
  const set = (raw: unknown, shown: unknown): void => {
    if (raw === undefined) delete headers['content-type'];
    else headers['content-type'] = raw;
    // Once a hook has assigned to `headers`, they are a copy, in which the hook's values win.
    if (request.headers['content-type'] !== shown)
      request.headers = { ...request.headers, 'content-type': shown };
    forgetContentType(request);
  };
  set(type, type);
  return () => set(sent, seen);
}

/** Newer versions of Fastify cache the parsed header. */
function forgetContentType(request: object): void {
  if (!contentType || !(contentType in request))
    contentType = symbolOf(request, 'fastify.request.contentType') ?? contentType;
  if (contentType && contentType in request) Reflect.set(request, contentType, undefined);
}
