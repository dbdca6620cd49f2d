import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { Logger, StreamableFile, type ExecutionContext } from '@nestjs/common';
import type { ListEncoder } from '../../codec/write/writer.js';
import type { Payload } from '../../route/payload.js';
import { exchangeOf, rawResponse, type Exchange, type Reply } from '../core/exchange.js';
import type { Platform } from '../platform/platform.js';
import { findStream, listAt, withList } from './envelope.js';
import { destroySource, type ItemSource } from '../../unpromised/nest-serializers.js';
import { ListStream } from './list-stream.js';
import type { Responder } from './encoder.js';

/** Makes the whole reply from its list. */
type Around = (list: unknown) => unknown;

/** Sends a stream of items as one XML document or one JSON array. */
export class Streamer {
  private readonly logger = new Logger('XmlModule');

  constructor(
    private readonly responder: Responder,
    private readonly platform: Platform,
  ) {}

  /** Waits for the first item, so that a failure before it is a normal error reply. */
  async stream(result: unknown, context: ExecutionContext): Promise<unknown> {
    const reply = context.getArgByIndex<Reply>(1);
    const response = rawResponse(reply);
    const exchange = exchangeOf(reply) as Exchange;
    const found = findStream(result, exchange.source as ItemSource | undefined);
    // An interceptor has consumed the stream, or put something else in its place.
    if (!found) return result;

    const items = found.items[Symbol.asyncIterator]();
    const stopped = new AbortController();
    const stop = (): void => {
      stopped.abort();
      destroySource(exchange.source ?? found.items);
      Promise.resolve(items.return?.()).catch((error: unknown) => this.logger.error(error));
    };
    if (response.destroyed) return stop();
    // Nest and Node's streams come close to the limit by themselves.
    response
      .setMaxListeners(response.getMaxListeners() && response.getMaxListeners() + 1)
      .once('close', stop);

    const first = await items.next();
    const all = resume(first, items);
    const payload = exchange.endpoint.payloadFor(reply.statusCode) as Payload;
    const isBytes = typeof first.value === 'string' || first.value instanceof Uint8Array;
    if (stopped.signal.aborted) return undefined;
    // Where nothing says that the route sends a list, Nest's own streaming of text, bytes or NDJSON stays.
    const format = exchange.choice?.format;
    const isUndeclared = !payload.isTyped && (isBytes || (!payload.isExplicit && format !== 'xml'));
    if (result === found.items && (isUndeclared || format === 'other')) return Readable.from(all);

    const isXml = this.responder.settle(reply) !== undefined;
    const { path } = found;
    const visible = (list: readonly unknown[]): unknown =>
      this.platform.visiblePart(withList(result, path, list), reply);
    const envelope = visible([]);
    // The app's JSON settings may hide the whole list.
    if (first.done || !listAt(envelope, path)) return withList(result, path, []);
    if (isXml && payload.options.xsd) {
      // A contract can only be checked on the whole document.
      const list: unknown[] = [];
      for await (const item of all) list.push(item);
      return withList(result, path, list);
    }
    const around = (list: unknown): unknown => withList(envelope, path, list);
    const plain = isXml ? this.xmlEncoder(around, exchange, payload) : jsonEncoder(around);
    const encoder: ListEncoder = {
      ...plain,
      items: (some, at) => plain.items(listAt(visible(some), path) ?? [], at),
    };
    const start = [encoder.head, encoder.items([first.value], 0)];
    const output =
      response.req.method === 'HEAD'
        ? Readable.from([])
        : new ListStream(start, items, encoder, response);
    stopped.signal.addEventListener('abort', () => output.destroy());
    if (isXml)
      this.platform.setHeader(reply, 'Content-Type', this.responder.xmlType(reply, exchange));
    return new StreamableFile(output, { type: 'application/json; charset=utf-8' });
  }

  private xmlEncoder(around: Around, { endpoint }: Exchange, payload: Payload): ListEncoder {
    const gap: unknown[] = [];
    const value = around(gap);
    return this.responder.writerFor(endpoint, payload, value).split(value, gap);
  }
}

function jsonEncoder(around: Around): ListEncoder {
  const gap = randomUUID();
  const [head, tail] = JSON.stringify(around(gap)).split(`"${gap}"`);
  return {
    head: Buffer.from(`${head}[`),
    tail: Buffer.from(`]${tail}`),
    items: (items, first) =>
      Buffer.from((first > 0 ? ',' : '') + JSON.stringify(items).slice(1, -1)),
  };
}

async function* resume(
  first: IteratorResult<unknown>,
  rest: AsyncIterator<unknown>,
): AsyncGenerator<unknown> {
  for (let next = first; !next.done; next = await rest.next()) yield next.value;
}
