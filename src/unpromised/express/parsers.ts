// We rely on the names and the source of body-parser's functions, on a parser first looking at
// `request.finished` (or `request._body`, in version 1), on it setting `request.body` even where it
// skips a request, and on its errors telling its settings. To get those errors we send it a probe:
// a made-up request whose body is too large, or compressed.
import { EventEmitter } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type { Layer, Middleware } from './router.js';

const PARSER = /^(json|urlencoded|text|raw)Parser$/;
const DEFAULT_LIMIT = 100 * 1024;
/**
 * How many answers are kept for each parser. A client can choose the media type that they are kept
 * by.
 */
const MAX_ANSWERS = 16;

/** What the app has set in a parser. The limit is absent if it is the default. */
export interface JsonSettings {
  readonly jsonLimit: number | undefined;
  readonly inflates: boolean;
}

/**
 * The settings under which a parser would read a body. `passes` if it would skip the request, and
 * `unknown` if a function of the app's throws or rejects for a probe.
 */
export type ParserAnswer = JsonSettings | 'passes' | 'unknown';

type ParserError = { limit?: number; type?: string } | undefined;

/**
 * By parser and media type. An answer is kept only if the parser looked at nothing else of the
 * request.
 */
const answers = new WeakMap<Middleware, Map<string, ParserAnswer>>();

/** One run of a body parser on a request, whether it read the body or skipped it. */
export interface ParserTurn {
  /** What the parser found in `request.body`. */
  readonly found: unknown;
}

const turns = new WeakMap<object, ParserTurn | undefined>();

/**
 * Whether it is one of body-parser's. The source is checked too, as an app's function of that name
 * must get no probe.
 */
export function isParser(middleware: Middleware): boolean {
  return PARSER.test(middleware.name) && /[^.]\bread\w*\(req, res, next\b/.test(String(middleware));
}

/**
 * For a layer of `app.use()`. There Nest takes anything named `jsonParser` for one, such as a
 * tracer's wrapper.
 */
export function isAppParser({ name, handle }: Layer): boolean {
  return name === 'jsonParser' || isParser(handle);
}

/** Whether it is a parser that leaves a body as a string or a Buffer. */
export function isTextParser(middleware: Middleware): boolean {
  return /^(text|raw)Parser$/.test(middleware.name) && isParser(middleware);
}

/**
 * The turn of the last parser that ran, even one inside a function of the app's. The first call puts
 * getters on the two properties that a parser looks at first, and they record each turn.
 */
export function lastTurn(request: { body?: unknown }): ParserTurn | undefined {
  if (!turns.has(request)) {
    // A parser of an outer app may have skipped it already.
    const wasSkipped = 'body' in request && request.body === undefined;
    turns.set(request, wasSkipped ? { found: undefined } : undefined);
    for (const key of ['finished', '_body']) {
      let value: unknown = Reflect.get(request, key);
      Object.defineProperty(request, key, {
        configurable: true,
        get: (): unknown => (turns.set(request, { found: request.body }), value),
        set: (given: unknown): void => void (value = given),
      });
    }
  }
  // Other middleware may read those properties too, but only a parser always sets `body`.
  if (!('body' in request)) turns.set(request, undefined);
  return turns.get(request);
}

/** What a parser would do with this request, if its body had this media type. */
export async function askParser(
  parser: Middleware,
  request: IncomingMessage,
  type: string,
): Promise<ParserAnswer> {
  const known = answers.get(parser) ?? new Map<string, ParserAnswer>();
  const remembered = known.get(type);
  if (remembered) return remembered;

  let dependsOnRequest = false;
  const errorFor = (length: number, coding?: string): Promise<ParserError> =>
    new Promise((resolve, reject) => {
      let readsRequest = false;
      const probe = probeFor(request, type, length, coding, () => (readsRequest = true));
      const next = (error: unknown): void => resolve(error as ParserError);
      const result: unknown = parser(probe as never, new EventEmitter() as never, next);
      Promise.resolve(result).catch(reject);
      // The parser has decided by now, so what it looks at while it reads the body does not count.
      dependsOnRequest ||= readsRequest;
    });
  try {
    const tooLarge = await errorFor(2 ** 50);
    const answer: ParserAnswer = tooLarge
      ? {
          jsonLimit: tooLarge.limit === DEFAULT_LIMIT ? undefined : tooLarge.limit,
          inflates: (await errorFor(1, 'gzip'))?.type !== 'encoding.unsupported',
        }
      : 'passes';
    if (!dependsOnRequest && known.size < MAX_ANSWERS) answers.set(parser, known.set(type, answer));
    return answer;
  } catch {
    return 'unknown';
  }
}

/**
 * A request with another body and no connection. The rest comes from the real one, for the parser's
 * `type` function.
 */
function probeFor(
  request: IncomingMessage,
  type: string,
  length: number,
  coding: string | undefined,
  onRequestRead: () => void,
): object {
  const withFallback = (own: object, real: object, mayFallBack: (key: string) => boolean): object =>
    new Proxy(own, {
      get(_own, key, self): unknown {
        if (key in own || typeof key !== 'string' || !mayFallBack(key))
          return Reflect.get(own, key, self);
        onRequestRead();
        return Reflect.get(real, key, self);
      },
    });
  const headers = {
    'content-type': type,
    'content-length': String(length),
    'content-encoding': coding,
    'transfer-encoding': undefined,
  };
  const stream = Object.assign(Readable.from([Buffer.from('{}')]), {
    headers: withFallback(headers, request.headers, () => true),
    socket: undefined,
    complete: undefined,
    finished: undefined,
  });
  // Node and the parser look for these on any stream, and the real one must not supply them.
  return withFallback(stream, request, (key) => !/^(_|writable)/.test(key));
}
