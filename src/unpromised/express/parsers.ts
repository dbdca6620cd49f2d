// We rely on the names and the source of body-parser's functions, on a parser first looking at
// `request.finished` (or `request._body`, in version 1), on it setting `request.body` even where it
// passes a request over, and on it telling its settings in its errors for a probe.
import { EventEmitter } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type { Layer, Middleware } from './router.js';

const PARSER = /^(json|urlencoded|text|raw)Parser$/;
const DEFAULT_LIMIT = 100 * 1024;
/** For each parser. The media type may be a client's text. */
const MAX_ANSWERS = 16;

/** What the app has set in a parser. The limit is absent if it is the default. */
export interface JsonSettings {
  readonly jsonLimit: number | undefined;
  readonly inflates: boolean;
}

/** `unknown` if a function of the app's throws or rejects for a probe. */
export type ParserAnswer = JsonSettings | 'passes' | 'unknown';

type Refusal = { limit?: number; type?: string } | undefined;

/** By parser and media type, where nothing else of the request had a say. */
const answers = new WeakMap<Middleware, Map<string, ParserAnswer>>();

/** One look of a parser at a request. */
export interface ParserTurn {
  /** What `request.body` was then. */
  readonly found: unknown;
}

const turns = new WeakMap<object, ParserTurn | undefined>();

/** A function of the app's may have such a name too, and is not to be sent a probe. */
export function isParser(middleware: Middleware): boolean {
  return PARSER.test(middleware.name) && /[^.]\bread\w*\(req, res, next\b/.test(String(middleware));
}

/** In the app's own stack, Nest takes anything named `jsonParser` for that, such as a traced one. */
export function isAppParser({ name, handle }: Layer): boolean {
  return name === 'jsonParser' || isParser(handle);
}

/** Whether it is a parser that leaves a body as a string or a Buffer. */
export function isTextParser(middleware: Middleware): boolean {
  return /^(text|raw)Parser$/.test(middleware.name) && isParser(middleware);
}

/** That of the last parser, even one hidden in a function of the app's. The first call starts to watch. */
export function lastTurn(request: { body?: unknown }): ParserTurn | undefined {
  if (!turns.has(request)) {
    // A parser of an outer app may have passed it over already.
    const isPassedOver = 'body' in request && request.body === undefined;
    turns.set(request, isPassedOver ? { found: undefined } : undefined);
    for (const key of ['finished', '_body']) {
      let value: unknown = Reflect.get(request, key);
      Object.defineProperty(request, key, {
        configurable: true,
        get: (): unknown => (turns.set(request, { found: request.body }), value),
        set: (given: unknown): void => void (value = given),
      });
    }
  }
  // Other middleware may look too, but only a parser leaves this trace.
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
  const refusalOf = (length: number, coding?: string): Promise<Refusal> =>
    new Promise((resolve, reject) => {
      let borrows = false;
      const probe = probeFor(request, type, length, coding, () => (borrows = true));
      const next = (error: unknown): void => resolve(error as Refusal);
      const result: unknown = parser(probe as never, new EventEmitter() as never, next);
      Promise.resolve(result).catch(reject);
      // It has decided by now. What the stream is asked while it is read does not count.
      dependsOnRequest ||= borrows;
    });
  try {
    const tooLarge = await refusalOf(2 ** 50);
    const answer: ParserAnswer = tooLarge
      ? {
          jsonLimit: tooLarge.limit === DEFAULT_LIMIT ? undefined : tooLarge.limit,
          inflates: (await refusalOf(1, 'gzip'))?.type !== 'encoding.unsupported',
        }
      : 'passes';
    if (!dependsOnRequest && known.size < MAX_ANSWERS) answers.set(parser, known.set(type, answer));
    return answer;
  } catch {
    return 'unknown';
  }
}

/** The request as a `type` function sees it, with another body and no connection. */
function probeFor(
  request: IncomingMessage,
  type: string,
  length: number,
  coding: string | undefined,
  onBorrow: () => void,
): object {
  const borrowing = (own: object, real: object, lends: (key: string) => boolean): object =>
    new Proxy(own, {
      get(_own, key, self): unknown {
        if (key in own || typeof key !== 'string' || !lends(key))
          return Reflect.get(own, key, self);
        onBorrow();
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
    headers: borrowing(headers, request.headers, () => true),
    socket: undefined,
    complete: undefined,
    finished: undefined,
  });
  // Node and the parser look for these on any stream, and the real one must not supply them.
  return borrowing(stream, request, (key) => !/^(_|writable)/.test(key));
}
