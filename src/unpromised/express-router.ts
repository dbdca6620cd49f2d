// We rely on Express keeping its middleware and routes as layers in `router.stack`, on
// body-parser's names for its functions, and on the JSON parser telling its limit when it refuses
// a length that is announced.
import { PassThrough } from 'node:stream';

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

/** The limit that the app has given a JSON parser, if it has given one. */
export function jsonLimit({ handle }: Layer): Promise<number | undefined> {
  const headers = { 'content-type': 'application/json', 'content-length': String(2 ** 50) };
  const probe = Object.assign(new PassThrough().end(), { method: 'POST', url: '/', headers });
  return new Promise<unknown>((resolve) => handle(probe as never, {} as never, resolve)).then(
    (error) => {
      const limit = (error as { limit?: number } | undefined)?.limit;
      return limit === DEFAULT_JSON_LIMIT ? undefined : limit;
    },
    // The app's own `type` function did not take the probe for a request.
    () => undefined,
  );
}
