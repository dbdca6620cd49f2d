// We rely on Express keeping its middleware and routes as layers in `router.stack`, on
// body-parser's names for its functions, and on the JSON parser telling its settings in the errors
// that it gives for a probe.
import { Readable } from 'node:stream';

export type Middleware = (request: never, response: never, next: (error?: unknown) => void) => void;

export interface Layer {
  readonly name: string;
  readonly handle: Middleware;
  readonly route?: { readonly methods: Record<string, boolean> };
  match(path: string): unknown;
}

export interface Router {
  readonly router: { readonly stack: Layer[] };
  use(middleware: Middleware): unknown;
}

const PARSER = /^(json|urlencoded|text|raw)Parser$/;
const DEFAULT_JSON_LIMIT = 100 * 1024;

export function lastLayer({ router }: Router): Layer {
  return router.stack[router.stack.length - 1];
}

export function jsonLayers({ router }: Router): Layer[] {
  return router.stack.filter(({ name }) => name === 'jsonParser');
}

/** Puts middleware behind a body parser, and behind the other parsers that directly follow it. */
export function useAfter(app: Router, parser: Layer, middleware: Middleware): void {
  const { stack } = app.router;
  let at = stack.indexOf(parser);
  while (PARSER.test(stack[at]?.name)) at++;
  useAt(app, at, middleware);
}

/** Puts middleware before the first body parser, or else last. */
export function useBeforeParsers(app: Router, middleware: Middleware): void {
  const at = app.router.stack.findIndex(({ name }) => PARSER.test(name));
  useAt(app, at < 0 ? app.router.stack.length : at, middleware);
}

function useAt(app: Router, at: number, middleware: Middleware): void {
  const { stack } = app.router;
  app.use(middleware);
  stack.splice(at, 0, ...stack.splice(-1));
}

export function matchesPath(layer: Layer, path: string): boolean {
  try {
    return Boolean(layer.match(path));
  } catch {
    // The path fits, but a parameter in it cannot be decoded.
    return true;
  }
}

/** What the app has set in a JSON parser. The limit is absent if it is the default. */
export interface JsonSettings {
  readonly jsonLimit: number | undefined;
  readonly inflates: boolean;
}

export async function jsonSettings(layer: Layer): Promise<JsonSettings> {
  const limit = (await refusalOf(layer, { 'content-length': String(2 ** 50) }))?.limit;
  const zipped = await refusalOf(layer, { 'content-length': '1', 'content-encoding': 'gzip' });
  return {
    jsonLimit: limit === DEFAULT_JSON_LIMIT ? undefined : limit,
    inflates: zipped?.type !== 'encoding.unsupported',
  };
}

type Refusal = { limit?: number; type?: string } | undefined;

function refusalOf({ handle }: Layer, given: object): Promise<Refusal> {
  const headers = { 'content-type': 'application/json', ...given };
  const probe = Object.assign(Readable.from([Buffer.from('{')]), {
    method: 'POST',
    url: '/',
    headers,
  });
  const refusal = new Promise((resolve) => handle(probe as never, {} as never, resolve));
  // The app's own `type` function may not take the probe for a request.
  return refusal.catch(() => undefined) as Promise<Refusal>;
}
