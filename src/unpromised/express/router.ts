// We rely on Express keeping its middleware and routes as layers in `router.stack` and
// `route.stack`, on it running each through the layer's `handleRequest`, and on a mounted app
// giving a request its own prototype before it runs any middleware.

export type Next = (error?: unknown) => void;
export type Middleware = (request: never, response: never, next: Next) => void;

export interface Layer {
  readonly name: string;
  readonly handle: Middleware;
  readonly route?: { readonly methods: Record<string, boolean>; readonly stack: Layer[] };
  handleRequest: Middleware;
  match(path: string): unknown;
}

export interface Router {
  readonly router: { readonly stack: Layer[] };
  use(middleware: Middleware): unknown;
}

/**
 * Gives a wrapper for `run`, the function that runs `layer`. `following` are the layers behind it
 * in its stack.
 */
export type WrapLayer = (run: Middleware, layer: Layer, following: readonly Layer[]) => Middleware;

export function lastLayer({ router }: Router): Layer {
  return router.stack[router.stack.length - 1];
}

/**
 * Adds middleware ahead of all the app's.
 *
 * @throws if the app's layers are not of the kind that `wrapLayers` knows
 */
export function useFirst(app: Router, middleware: Middleware): void {
  const { stack } = app.router;
  app.use(middleware);
  if (!stack.every(isLayer))
    throw new Error(
      'nestjs-xml: this version of Express has no "handleRequest", which nestjs-xml needs. Go back to the version that you had, or update nestjs-xml.',
    );
  stack.unshift(...stack.splice(-1));
}

export function matchesPath(layer: Layer, path: string): boolean {
  try {
    return Boolean(layer.match(path));
  } catch {
    // The path fits, but a parameter in it cannot be decoded.
    return true;
  }
}

/** Wraps each function in an app or a `Router`, also those in its routes, routers and mounted apps. */
export function wrapLayers(holder: object, wrap: WrapLayer): void {
  const stacks = new Set([stackOf(holder) ?? []]);
  for (const stack of stacks) {
    stack.forEach((layer, at) => {
      const inner = layer.route?.stack ?? stackOf(mountedApp(layer) ?? layer.handle);
      if (inner) stacks.add(inner);
      else layer.handleRequest = wrap(layer.handleRequest.bind(layer), layer, stack.slice(at + 1));
    });
  }
}

/** Nothing for an app or a router of Connect or Express 4, which then counts as one function. */
function stackOf(holder: object): Layer[] | undefined {
  // Express 4 throws when it is asked for its `router`.
  if ('lazyrouter' in holder) return undefined;
  const { stack } = (holder as Partial<Router>).router ?? (holder as { stack?: unknown });
  return Array.isArray(stack) && stack.every(isLayer) ? stack : undefined;
}

function isLayer(layer: unknown): layer is Layer {
  return typeof (layer as Partial<Layer> | undefined)?.handleRequest === 'function';
}

/**
 * Express keeps a mounted app in a closure. We send it a fake request, find the app on the prototype
 * that it tries to give that request, and refuse the prototype so that no middleware runs.
 */
function mountedApp({ name, handle }: Layer): object | undefined {
  if (name !== 'mounted_app') return undefined;
  let app: object | undefined;
  const setPrototypeOf = (_request: object, prototype: { app?: object }): boolean => {
    app = prototype.app;
    return false;
  };
  try {
    handle(new Proxy({}, { setPrototypeOf }) as never, { setHeader() {} } as never, () => {});
  } catch {
    // Refusing the prototype throws, as it is meant to.
  }
  return app;
}
