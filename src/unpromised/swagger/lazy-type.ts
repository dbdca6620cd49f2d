// We rely on Swagger telling a lazy reference from a class by its name alone: a function named
// `type`, as the arrow in `{ type: () => Book }` is, gets called.

export function lazyType<T>(resolve: () => T): () => T {
  // A minifier would rename a function that is simply called `type`.
  return Object.defineProperty(() => resolve(), 'name', { value: 'type' });
}

export function resolveLazy(type: unknown): unknown {
  return typeof type === 'function' && type.name === 'type' ? (type as () => unknown)() : type;
}
