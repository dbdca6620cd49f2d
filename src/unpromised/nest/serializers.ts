// We rely on Nest's serializer interceptors letting a `StreamableFile` pass as it is, and on
// `ClassSerializerInterceptor.serialize` giving back a stream that it means to map itself. We
// also rely on its `intercept` calling `serialize` with its two protected sets of options merged.
import type { Readable } from 'node:stream';
import {
  ClassSerializerInterceptor,
  StreamableFile,
  type ClassSerializerContextOptions,
  type ExecutionContext,
} from '@nestjs/common';
import { lastValueFrom, of } from 'rxjs';

/**
 * The only key that is left of an `ItemSource` when a serializer copies an envelope such as `{ data
 * }` around it.
 */
const MARKER_KEY = 'nestjs-xml:stream';

const EMPTY_STREAM = (async function* (): AsyncGenerator<never> {})();

/**
 * Whether Nest has a way of its own to send a stream of items, as 12 has. Its serializer then gives
 * a stream back as it is.
 */
export const NEST_STREAMS_ITEMS = ((): boolean => {
  const transformToPlain = (): object => ({});
  return (
    ClassSerializerInterceptor.prototype.serialize.call({ transformToPlain }, EMPTY_STREAM, {}) ===
    EMPTY_STREAM
  );
})();

/** Whether a result may be a stream of items, rather than one of bytes. */
export function isItemStream(value: unknown): value is AsyncIterable<unknown> {
  if (typeof value !== 'object' || value === null || !(Symbol.asyncIterator in value)) return false;
  return !('then' in value) && (value as Partial<Readable>).readableObjectMode !== false;
}

/** Which of a request's sources this is a serializer's copy of, if any. */
export function sourceCopiedAs(
  value: unknown,
  sources: readonly ItemSource[],
): ItemSource | undefined {
  if (typeof value !== 'object' || value === null || !(MARKER_KEY in value)) return undefined;
  return sources.at(Number(value[MARKER_KEY]));
}

interface SerializerOptions {
  readonly defaultOptions?: ClassSerializerContextOptions;
  getContextOptions?(context: ExecutionContext): ClassSerializerContextOptions | undefined;
}

export interface ClassSerializer {
  readonly serialize: (value: unknown) => unknown;
  /** Whether an item may be serialized after the value around it. */
  readonly takesLateItems: boolean;
}

/**
 * What an interceptor does to a result, if it is Nest's own `ClassSerializerInterceptor`. Of any
 * other, a subclass included, there is no telling.
 */
export function classSerializer(
  interceptor: object,
  context: ExecutionContext,
): ClassSerializer | undefined {
  const own = interceptor as SerializerOptions;
  const isNests = Object.getPrototypeOf(interceptor) === ClassSerializerInterceptor.prototype;
  if (!isNests || !own.defaultOptions || !own.getContextOptions) return undefined;
  const options = { ...own.defaultOptions, ...own.getContextOptions(context) };
  return {
    serialize: (value) =>
      (interceptor as ClassSerializerInterceptor).serialize(value as object, options),
    // That check needs an item's ancestors to be still in the making.
    takesLateItems: !options.enableCircularCheck,
  };
}

/**
 * Stands for a handler's stream on its way through the app's interceptors. ClassSerializerInterceptor
 * empties a stream in Nest 11, and one inside an envelope in Nest 12, but leaves a `StreamableFile` alone.
 */
export class ItemSource extends StreamableFile implements AsyncIterable<unknown> {
  private readonly serializers: ClassSerializerInterceptor[];

  /** @param index its place among the request's sources, as a handler may give several results */
  constructor(
    private readonly original: AsyncIterable<unknown>,
    interceptors: readonly object[],
    private readonly context: ExecutionContext,
    index = 0,
  ) {
    super(Buffer.alloc(0));
    this.serializers = interceptors
      .filter((each) => each instanceof ClassSerializerInterceptor)
      .reverse();
    for (const key of Object.keys(this)) Object.defineProperty(this, key, { enumerable: false });
    Object.assign(this, { [MARKER_KEY]: index });
  }

  /** The serializers that cannot map a stream themselves are applied here. */
  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    return this.iterateThrough(
      this.serializers.filter((each) => each.serialize(EMPTY_STREAM, {}) !== EMPTY_STREAM),
    );
  }

  /** Keeps it out of caches, which would go on to serve an envelope with no items. */
  toJSON(): never {
    throw new Error(
      'nestjs-xml: a stream can be sent only once, so it cannot be cached or copied. Keep the cache off this route, or return an array.',
    );
  }

  /** The items with every serializer applied, for when none has mapped the stream itself. */
  serialized(): AsyncIterable<unknown> {
    return { [Symbol.asyncIterator]: () => this.iterateThrough(this.serializers) };
  }

  private iterateThrough(
    serializers: readonly ClassSerializerInterceptor[],
  ): AsyncIterator<unknown> {
    const { original, context } = this;
    if (serializers.length === 0) return original[Symbol.asyncIterator]();
    return (async function* (): AsyncGenerator<unknown> {
      for await (let item of original) {
        for (const serializer of serializers) {
          const result = of(item);
          item = await lastValueFrom(await serializer.intercept(context, { handle: () => result }));
        }
        yield item;
      }
    })();
  }
}
