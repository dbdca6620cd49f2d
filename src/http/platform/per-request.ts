interface Entry<T> {
  readonly request: object;
  readonly value: T;
}

/**
 * A value for each request, kept on the request itself. In a WeakMap, a value that refers to its
 * request would keep it and its body alive until a full garbage collection, which is slow.
 */
export class PerRequest<T> {
  private readonly key = Symbol('nestjs-xml');

  get(request: object): T | undefined {
    const entry = (request as Record<symbol, Entry<T> | undefined>)[this.key];
    // An object that only inherits from a request, such as a probe for a parser, has no value.
    return entry?.request === request ? entry.value : undefined;
  }

  set(request: object, value: T): void {
    (request as Record<symbol, Entry<T>>)[this.key] = { request, value };
  }
}
