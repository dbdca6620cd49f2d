import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { StreamableFile, type ExecutionContext } from '@nestjs/common';
import type { ListEncoder } from '../../codec/write/writer.js';
import { needsWholeList } from '../../unpromised/nest/list-serializers.js';
import { isItemStream, ItemSource } from '../../unpromised/nest/serializers.js';
import type { Endpoint } from '../core/endpoint.js';
import { setHeader, type Exchange, type Reply } from '../core/exchange.js';
import type { Platform } from '../core/platform.js';
import type { Encoder } from './encoder.js';
import { findStream, listAt, withList } from './find-stream.js';
import { ListStream } from './list-stream.js';
import { OpenItems } from './open-items.js';

/** Sends a stream of items as one XML document or one JSON array. */
export class Streamer {
  constructor(
    private readonly encoder: Encoder,
    private readonly platform: Platform,
  ) {}

  /** What the app's interceptors get for a handler's result: a wrapper around a stream, or all its items. */
  async protect(result: unknown, exchange: Exchange, context: ExecutionContext): Promise<unknown> {
    const { interceptors } = exchange.endpoint as Endpoint;
    if (!isItemStream(result) || exchange.stream) return result;
    if (!needsWholeList(interceptors, context))
      return (exchange.stream = new ItemSource(result, interceptors, context));
    const items = await OpenItems.of(result, result, exchange.response);
    return isLeftToNest(items, exchange) ? Readable.from(items.all()) : items.toArray();
  }

  /** Waits for the first item, so that a failure before it is a normal error reply. */
  async send(result: unknown, exchange: Exchange, reply: Reply): Promise<unknown> {
    const found = findStream(result, exchange.stream);
    // An interceptor has consumed the stream, or put something else in its place.
    if (!found) return result;
    const { path } = found;
    const items = await OpenItems.of(
      found.items,
      exchange.stream ?? found.items,
      exchange.response,
    );
    if (items.stopped.aborted) return undefined;
    if (result === found.items && isLeftToNest(items, exchange)) return Readable.from(items.all());

    exchange.result = [items.first.value];
    const plan = this.encoder.plan(reply);
    const filter = this.platform.partFilter(reply);
    // An XSD, like some of the app's hooks, needs the whole list.
    if (!filter || plan?.payload?.options.xsd) return withList(result, path, await items.toArray());
    const shown = (list: readonly unknown[]): unknown => filter(withList(result, path, list));
    const envelope = shown([]);
    // The app's JSON settings may hide the whole list.
    if (items.first.done || !listAt(envelope, path)) return withList(result, path, []);

    const gap: unknown[] = [];
    const whole = withList(envelope, path, gap);
    const parts = plan?.writerFor?.(whole).split(whole, gap) ?? jsonParts(envelope, path);
    const encoder: ListEncoder = {
      ...parts,
      items: (some, at) => parts.items(listAt(shown(some), path) ?? [], at),
    };
    const start = [encoder.head, encoder.items([items.first.value], 0)];
    const output =
      exchange.response.req.method === 'HEAD'
        ? Readable.from([])
        : new ListStream(start, items.rest, encoder, exchange.response);
    items.stopped.addEventListener('abort', () => output.destroy());
    if (plan) setHeader(reply, 'Content-Type', plan.type);
    return new StreamableFile(output, { type: 'application/json; charset=utf-8' });
  }
}

/** Where nothing says that the route sends a list, Nest's own streaming of text, bytes or NDJSON stays. */
function isLeftToNest({ first }: OpenItems, { endpoint, choice, response }: Exchange): boolean {
  const left = endpoint?.payloadFor(response.statusCode)?.policies.streamsLeftToNest;
  const isBytes = typeof first.value === 'string' || first.value instanceof Uint8Array;
  return (
    choice?.format === 'other' ||
    (left !== 'none' && isBytes) ||
    (left === 'bytes and JSON' && choice?.format !== 'xml')
  );
}

function jsonParts(envelope: unknown, path: readonly string[]): ListEncoder {
  const gap = randomUUID();
  const [head, tail] = JSON.stringify(withList(envelope, path, gap)).split(`"${gap}"`);
  return {
    head: Buffer.from(`${head}[`),
    tail: Buffer.from(`]${tail}`),
    items: (items, first) =>
      Buffer.from((first > 0 ? ',' : '') + JSON.stringify(items).slice(1, -1)),
  };
}
