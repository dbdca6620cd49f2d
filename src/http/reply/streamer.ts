import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { Logger, StreamableFile, type ExecutionContext } from '@nestjs/common';
import { isRecord } from '../../codec/select-member.js';
import type { ListEncoder } from '../../codec/write/writer.js';
import type { Payload } from '../../route/payload.js';
import { contradiction } from '../../shape/names.js';
import { exchangeOf, rawResponse, type Exchange, type Reply } from '../exchange.js';
import type { Platform } from '../platform/platform.js';
import { destroySource, isCopyOfSource, isItemStream, type ItemSource } from './item-source.js';
import { ListStream } from './list-stream.js';
import type { Responder } from './responder.js';

/** A stream inside a result, and how to make the same result with a list in its place. */
interface Found {
  readonly items: AsyncIterable<unknown>;
  readonly around: (list: unknown) => unknown;
}

const ENVELOPE_DEPTH = 3;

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
    const found = find(result, exchange.source as ItemSource | undefined, ENVELOPE_DEPTH);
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
    if (first.done) return found.around([]);
    if (isXml && payload.options.xsd) {
      // A contract can only be checked on the whole document.
      const list: unknown[] = [];
      for await (const item of all) list.push(item);
      return found.around(list);
    }
    const encoder = isXml
      ? this.xmlEncoder(found, exchange, payload)
      : this.jsonEncoder(found, payload);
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

  private xmlEncoder({ around }: Found, { endpoint }: Exchange, payload: Payload): ListEncoder {
    const gap: unknown[] = [];
    const value = around(gap);
    const encoder = this.responder.writerFor(endpoint, payload, value).split(value, gap);
    const visible = (item: unknown): unknown => this.platform.visiblePart(item);
    return { ...encoder, items: (items, first) => encoder.items(items.map(visible), first) };
  }

  private jsonEncoder({ around }: Found, { where }: Payload): ListEncoder {
    const gap = randomUUID();
    const [head, tail] = JSON.stringify(around(gap)).split(`"${gap}"`) as (string | undefined)[];
    if (tail === undefined)
      throw contradiction(where, 'the toJSON() of its result leaves the stream out.');
    return {
      head: Buffer.from(`${head}[`),
      tail: Buffer.from(`]${tail}`),
      items: (items, first) => {
        const json = JSON.stringify(this.platform.visiblePart(items)).slice(1, -1);
        return Buffer.from(first > 0 ? `,${json}` : json);
      },
    };
  }
}

function find(value: unknown, source: ItemSource | undefined, depth: number): Found | undefined {
  const around = (list: unknown): unknown => list;
  if (isItemStream(value)) return { items: value, around };
  if (source && isCopyOfSource(value)) return { items: source.serialized(), around };
  if (depth === 0 || !isRecord(value) || value instanceof StreamableFile) return undefined;
  for (const [key, member] of Object.entries(value)) {
    const found = find(member, source, depth - 1);
    if (found) return { ...found, around: (list) => ({ ...value, [key]: found.around(list) }) };
  }
  return undefined;
}

async function* resume(
  first: IteratorResult<unknown>,
  rest: AsyncIterator<unknown>,
): AsyncGenerator<unknown> {
  for (let next = first; !next.done; next = await rest.next()) yield next.value;
}
