import { Readable } from 'node:stream';
import { StreamableFile, type ExecutionContext } from '@nestjs/common';
import { formatOf } from '../../common/media-type.js';
import { needsWholeList } from '../../unpromised/nest/list-serializers.js';
import { ItemSource } from '../../unpromised/nest/serializers.js';
import type { Endpoint } from '../core/endpoint.js';
import { setHeader, type Exchange, type Reply } from '../core/exchange.js';
import { itemGuideOf, type ListGuide } from '../core/list-guide.js';
import type { Platform } from '../core/platform.js';
import { chunksOf, splitJson, type StreamedList } from './chunks.js';
import type { Encoder } from './encoder.js';
import { fillEnvelope, findInEnvelope, listAt } from './enveloped-stream.js';
import { ListStream } from './list-stream.js';
import { SentLists } from './sent-lists.js';
import { Sources } from './sources.js';
import { NestedStreams } from './stream-search.js';

/** Each empty stream has the rest of the body written again, so more than these are collected. */
const MAX_STREAMS = 32;

/** Sends a result that is or holds streams of items as one XML or JSON document. */
export class Streamer {
  constructor(
    private readonly encoder: Encoder,
    private readonly platform: Platform,
  ) {}

  /** What the app's interceptors get for a handler's stream: a wrapper around it, or all its items. */
  async protect(
    result: AsyncIterable<unknown>,
    exchange: Exchange,
    reply: Reply,
    context: ExecutionContext,
  ): Promise<unknown> {
    const { interceptors } = exchange.endpoint as Endpoint;
    const sources = Sources.of(exchange.response);
    const source = this.read(result, exchange, reply, context);
    if (!needsWholeList(interceptors, context)) {
      const wrappers = (exchange.wrappers ??= []);
      const wrapper = new ItemSource(source, interceptors, context, wrappers.length);
      wrappers.push(wrapper);
      return wrapper;
    }
    const { first, items } = await peek(source);
    if (isLeftToNest(first, exchange)) return Readable.from(items);
    return (exchange.result = await sources.toArray(items));
  }

  /** Waits for the first item, so that a failure before it is a normal error reply. */
  async send(
    result: unknown,
    exchange: Exchange,
    reply: Reply,
    context: ExecutionContext,
  ): Promise<unknown> {
    const found = findInEnvelope(result, exchange.wrappers);
    // An interceptor has consumed the stream, or put something else in its place.
    if (!found) return result;
    const { path } = found;
    const sources = Sources.of(exchange.response);
    const source = exchange.wrappers
      ? sources.read(found.items)
      : this.read(found.items, exchange, reply, context);
    const peeked = await sources.unlessStopped(peek(source));
    if (!peeked) return undefined;
    const { first, items } = peeked;
    if (result === found.items && isLeftToNest(first, exchange)) return Readable.from(items);

    exchange.result = [first.value];
    const collect = async (): Promise<unknown> =>
      fillEnvelope(result, path, await sources.toArray(items));
    const filter = this.platform.partFilter(reply);
    if (!filter || first.done) return collect();
    const shown = (list: readonly unknown[]): unknown => filter(fillEnvelope(result, path, list));
    const envelope = shown([]);
    // The app's JSON settings may hide the whole list.
    if (!listAt(envelope, path)) return fillEnvelope(result, path, []);

    const gap: unknown[] = [];
    const isUnfiltered = this.platform.sendsAsItIs(reply);
    const show = (item: unknown): unknown[] =>
      isUnfiltered ? [item] : (listAt(shown([item]), path) ?? []);
    const lists = new Map([[gap, { items, show }]]);
    return this.stream(fillEnvelope(envelope, path, gap), lists, exchange, reply) ?? collect();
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
    const found = NestedStreams.in(result, guideOf(exchange));
    if (!found) return undefined;
    const lists = this.sentLists(exchange, reply, context);
    const chosen = lists.choose(found);
    if (!chosen) return undefined;
    const mayStream = chosen.streams.length <= MAX_STREAMS && this.platform.sendsAsItIs(reply);
    const parts = mayStream ? lists.inParts(chosen) : undefined;
    return (
      (parts && this.stream(parts.value, parts.lists, exchange, reply)) ??
      lists.collect(chosen).then((whole) => (exchange.result = whole))
    );
  }

  private read(
    result: AsyncIterable<unknown>,
    exchange: Exchange,
    reply: Reply,
    context: ExecutionContext,
  ): AsyncIterable<unknown> {
    const itemGuide = itemGuideOf(guideOf(exchange));
    return this.sentLists(exchange, reply, context).readResult(result, itemGuide);
  }

  private sentLists(
    { endpoint, response }: Exchange,
    reply: Reply,
    context: ExecutionContext,
  ): SentLists {
    const filter = this.platform.partFilter(reply);
    return new SentLists(Sources.of(response), endpoint as Endpoint, context, filter);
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
      const preset = reply.getHeader('content-type') as string | undefined;
      const type = plan?.type ?? jsonType(preset);
      // Nest sets a file's type when it sends it, which it does not if a later result takes its place.
      if (preset) setHeader(reply, 'Content-Type', type);
      return new StreamableFile(output, { type });
    });
  }
}

function guideOf({ endpoint, response }: Exchange): ListGuide | undefined {
  return endpoint?.listGuideFor(response.statusCode);
}

/** Both platforms add a charset to the JSON type that a handler has set, but not for a file. */
function jsonType(preset = 'application/json'): string {
  const lacksCharset = formatOf(preset) === 'json' && !/;\s*charset=/i.test(preset);
  return lacksCharset ? `${preset}; charset=utf-8` : preset;
}

/** Waits for the first item, which `items` still gives. */
async function peek(
  iterable: AsyncIterable<unknown>,
): Promise<{ first: IteratorResult<unknown>; items: AsyncIterableIterator<unknown> }> {
  const source = iterable[Symbol.asyncIterator]();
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
