import { Readable } from 'node:stream';
import { StreamableFile, type ExecutionContext } from '@nestjs/common';
import { serializeAround } from '../../unpromised/class-transformer/item-by-item.js';
import { needsWholeList } from '../../unpromised/nest/list-serializers.js';
import { classSerializers, isItemStream, ItemSource } from '../../unpromised/nest/serializers.js';
import type { Endpoint } from '../core/endpoint.js';
import { setHeader, type Exchange, type Reply } from '../core/exchange.js';
import { ANYWHERE, listGuideOf } from '../core/list-guide.js';
import type { Platform } from '../core/platform.js';
import { chunksOf, splitJson, type StreamedList } from './chunks.js';
import type { Encoder } from './encoder.js';
import { findStream, listAt, withList } from './find-stream.js';
import { ListStream } from './list-stream.js';
import {
  findNestedStreams,
  mayBeComputedFrom,
  withLists,
  type NestedStream,
} from './nested-streams.js';
import { Sources } from './sources.js';

/** Each empty stream has the rest of the body written again, so more than these are collected. */
const MAX_STREAMS = 32;

/** Sends a result that is or holds streams of items as one XML or JSON document. */
export class Streamer {
  constructor(
    private readonly encoder: Encoder,
    private readonly platform: Platform,
  ) {}

  /** What the app's interceptors get for a handler's result: a wrapper around a stream, or all its items. */
  async protect(result: unknown, exchange: Exchange, context: ExecutionContext): Promise<unknown> {
    const { interceptors } = exchange.endpoint as Endpoint;
    if (!isItemStream(result) || exchange.stream) return result;
    const sources = Sources.of(exchange.response);
    const source = sources.read(result, streamsIn(result, exchange).at(0)?.itemGuide);
    if (!needsWholeList(interceptors, context))
      return (exchange.stream = new ItemSource(source, interceptors, context));
    const { first, items } = await peek(source);
    if (isLeftToNest(first, exchange)) return Readable.from(items);
    return (exchange.result = await sources.toArray(items));
  }

  /** Waits for the first item, so that a failure before it is a normal error reply. */
  async send(result: unknown, exchange: Exchange, reply: Reply): Promise<unknown> {
    const found = findStream(result, exchange.stream);
    // An interceptor has consumed the stream, or put something else in its place.
    if (!found) return result;
    const { path } = found;
    const sources = Sources.of(exchange.response);
    const itemGuide = exchange.stream ? undefined : streamsIn(result, exchange).at(0)?.itemGuide;
    const peeked = await sources.unlessStopped(peek(sources.read(found.items, itemGuide)));
    if (!peeked) return undefined;
    const { first, items } = peeked;
    if (result === found.items && isLeftToNest(first, exchange)) return Readable.from(items);

    exchange.result = [first.value];
    const collect = async (): Promise<unknown> =>
      withList(result, path, await sources.toArray(items));
    const filter = this.platform.partFilter(reply);
    if (!filter || first.done) return collect();
    const shown = (list: readonly unknown[]): unknown => filter(withList(result, path, list));
    const envelope = shown([]);
    // The app's JSON settings may hide the whole list.
    if (!listAt(envelope, path)) return withList(result, path, []);

    const gap: unknown[] = [];
    const isUnfiltered = this.platform.sendsAsItIs(reply);
    const show = (item: unknown): unknown[] =>
      isUnfiltered ? [item] : (listAt(shown([item]), path) ?? []);
    const lists = new Map([[gap, { items, show }]]);
    return this.stream(withList(envelope, path, gap), lists, exchange, reply) ?? collect();
  }

  /**
   * For a handler's result with streams inside it: the reply as a file, or else the result with
   * arrays in their place. Nothing for any other result.
   */
  sendNested(
    result: unknown,
    exchange: Exchange,
    reply: Reply,
    context: ExecutionContext,
  ): Promise<unknown> | undefined {
    const streams = streamsIn(result, exchange);
    if (streams.length === 0) return undefined;
    const sources = Sources.of(exchange.response);
    for (const { items } of streams) sources.add(items);
    return (
      this.streamNested(result, streams, exchange, reply, context) ??
      sources.collect(result, streams).then((whole) => (exchange.result = whole))
    );
  }

  /** Nothing unless it is certain that the reply is the same as with arrays. */
  private streamNested(
    result: unknown,
    streams: readonly NestedStream[],
    exchange: Exchange,
    reply: Reply,
    context: ExecutionContext,
  ): Promise<unknown> | undefined {
    const serializers = classSerializers((exchange.endpoint as Endpoint).interceptors, context);
    if (
      !serializers ||
      !this.platform.sendsAsItIs(reply) ||
      streams.length > MAX_STREAMS ||
      new Set(streams.map(({ items }) => items)).size < streams.length ||
      streams.some((stream) => mayBeComputedFrom(result, stream))
    )
      return undefined;

    const paths = streams.map(({ path }) => path);
    const shown = serializeAround(serializers, result, paths, (value, lists) =>
      withLists(value, streams, lists),
    );
    if (!shown) return undefined;
    const sources = Sources.of(exchange.response);
    const lists = streams.map(({ items, itemGuide }, at) => {
      const { list, show } = shown.lists[at];
      return [list, { items: sources.read(items, itemGuide), show }] as const;
    });
    return this.stream(shown.value, new Map(lists), exchange, reply);
  }

  /** Nothing if the reply cannot be written in parts. No item has been read then. */
  private stream(
    value: unknown,
    lists: ReadonlyMap<readonly unknown[], StreamedList>,
    { response }: Exchange,
    reply: Reply,
  ): Promise<unknown> | undefined {
    const plan = this.encoder.plan(reply);
    const writer = plan?.writerFor?.(value);
    // An XSD needs the whole document.
    if (plan && (!writer || plan.payload?.options.xsd)) return undefined;
    const chunks = chunksOf((at) => writer?.split(value, at) ?? splitJson(value, at), lists);
    if (!chunks) return undefined;
    const sources = Sources.of(response);
    return sources.unlessStopped(ListStream.of(chunks, response)).then((stream) => {
      if (!stream) return undefined;
      const output = response.req.method === 'HEAD' ? Readable.from([]) : stream;
      sources.stopped.addEventListener('abort', () => output.destroy());
      if (plan) setHeader(reply, 'Content-Type', plan.type);
      return new StreamableFile(output, { type: 'application/json; charset=utf-8' });
    });
  }
}

/** The streams that stand for lists in a handler's result, which may itself be one. */
function streamsIn(result: unknown, { endpoint, response }: Exchange): NestedStream[] {
  if (!endpoint?.route.policies.sendsNestedStreams) return [];
  const payload = endpoint.payloadFor(response.statusCode);
  // With no interceptor, there is no telling whether the handler has made the envelope itself.
  if (!payload || (payload.isEnveloped && endpoint.interceptors.length === 0))
    return findNestedStreams(result, ANYWHERE);
  const streams = findNestedStreams(payload.inPlace(result), listGuideOf(payload.model.shape.root));
  if (payload.isEnveloped) for (const { path } of streams) path.shift();
  return streams;
}

/** Waits for the first item, which `items` still gives. */
async function peek(
  source: AsyncIterableIterator<unknown>,
): Promise<{ first: IteratorResult<unknown>; items: AsyncIterableIterator<unknown> }> {
  const first = await source.next();
  let waiting: Promise<IteratorResult<unknown>> | undefined = Promise.resolve(first);
  const items: AsyncIterableIterator<unknown> = {
    [Symbol.asyncIterator]: () => items,
    next: () => {
      const next = waiting ?? source.next();
      waiting = undefined;
      return next;
    },
  };
  return { first, items };
}

/** Where nothing says that the route sends a list, Nest's own streaming of text, bytes or NDJSON stays. */
function isLeftToNest(
  first: IteratorResult<unknown>,
  { endpoint, choice, response }: Exchange,
): boolean {
  const left = endpoint?.payloadFor(response.statusCode)?.policies.streamsLeftToNest;
  const isBytes = typeof first.value === 'string' || first.value instanceof Uint8Array;
  return (
    choice?.format === 'other' ||
    (left !== 'none' && isBytes) ||
    (left === 'bytes and JSON' && choice?.format !== 'xml')
  );
}
