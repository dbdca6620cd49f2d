import type { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { ListGuide } from '../core/list-guide.js';
import { findNestedStreams, withLists, type NestedStream } from './nested-streams.js';

const logger = new Logger('XmlModule');
/** A source that is always ready would keep the event loop to itself, and never see the client leave. */
const ITEMS_A_TURN = 1024;
const DONE = { done: true, value: undefined } as const;

const byResponse = new WeakMap<ServerResponse, Sources>();

/** The async iterables of one reply. All are ended when it is over or the client leaves, read or not. */
export class Sources {
  /** Those that have not come to their end, with the iterator of each that has been started. */
  private readonly unfinished = new Map<
    AsyncIterable<unknown>,
    AsyncIterator<unknown> | undefined
  >();
  private readonly controller = new AbortController();
  private isOver = false;
  private collected = 0;

  static of(response: ServerResponse): Sources {
    const sources = byResponse.get(response) ?? new Sources(response);
    byResponse.set(response, sources);
    return sources;
  }

  private constructor(response: ServerResponse) {
    // A reply that waits behind another on its connection has no socket yet, and gets no event.
    const { socket, httpVersionMajor } = response.req;
    const watched: EventEmitter[] =
      httpVersionMajor < 2 && !response.socket ? [response, socket] : [response];
    const stop = (): void => {
      for (const each of watched) each.off('close', stop);
      this.isOver = true;
      this.controller.abort();
      for (const [source, iterator] of this.unfinished) end(source, iterator);
      this.unfinished.clear();
    };
    // Nest and Node's streams come close to the limit on listeners by themselves.
    for (const each of watched)
      each
        .setMaxListeners(each.getMaxListeners() && each.getMaxListeners() + 1)
        .once('close', stop);
    if (response.destroyed || socket.destroyed) stop();
  }

  get stopped(): AbortSignal {
    return this.controller.signal;
  }

  /** Takes charge of a source that may be read later, or never. */
  add(source: AsyncIterable<unknown>): void {
    if (this.unfinished.has(source)) return;
    // An error while it waits for its turn would end the process. Its iterator throws that later.
    if (source instanceof Readable) source.on('error', () => {});
    if (this.isOver) end(source, undefined);
    else this.unfinished.set(source, undefined);
  }

  /** The items of a source, with arrays for the streams inside each. */
  read(source: AsyncIterable<unknown>, itemGuide?: ListGuide): AsyncIterableIterator<unknown> {
    this.add(source);
    let iterator: AsyncIterator<unknown> | undefined;
    let isDone = false;
    const items: AsyncIterableIterator<unknown> = {
      [Symbol.asyncIterator]: () => items,
      next: async () => {
        if (isDone) return DONE;
        this.throwIfOver();
        if (!iterator) this.unfinished.set(source, (iterator = source[Symbol.asyncIterator]()));
        const next = await iterator.next();
        if (next.done) {
          this.throwIfOver();
          this.unfinished.delete(source);
          isDone = true;
          return DONE;
        }
        const streams = findNestedStreams(next.value, itemGuide);
        return streams.length === 0 ? next : { value: await this.collect(next.value, streams) };
      },
      // An interceptor may stop reading long before the reply is over.
      return: () => {
        isDone = true;
        if (this.unfinished.delete(source)) end(source, iterator);
        return Promise.resolve(DONE);
      },
    };
    return items;
  }

  /** Gives nothing once the client has left, as a failure is then no news. */
  async unlessStopped<T>(pending: Promise<T>): Promise<T | undefined> {
    try {
      const value = await pending;
      return this.isOver ? undefined : value;
    } catch (error) {
      if (this.isOver) return undefined;
      throw error;
    }
  }

  /** A copy of the value with an array for each stream. They are read in turn, as they may share a connection. */
  async collect(value: unknown, streams: readonly NestedStream[]): Promise<unknown> {
    for (const { items } of streams) this.add(items);
    const read = new Map<unknown, unknown[]>();
    const lists: unknown[][] = [];
    for (const { items, itemGuide } of streams) {
      const list = read.get(items) ?? (await this.toArray(this.read(items, itemGuide)));
      read.set(items, list);
      lists.push(list);
    }
    return withLists(value, streams, lists);
  }

  async toArray(items: AsyncIterable<unknown>): Promise<unknown[]> {
    const list: unknown[] = [];
    for await (const item of items) {
      list.push(item);
      if (++this.collected % ITEMS_A_TURN === 0) await nextTurn();
    }
    return list;
  }

  /** A part must not be taken for the whole, by a cache for one. */
  private throwIfOver(): void {
    if (this.isOver) throw new Error('The client left while its list was being collected.');
  }
}

function end(source: AsyncIterable<unknown>, iterator: AsyncIterator<unknown> | undefined): void {
  // A Node stream's iterator would wait for the next item first.
  if (source instanceof Readable) source.destroy();
  const close = async (): Promise<unknown> =>
    (iterator ?? source[Symbol.asyncIterator]()).return?.();
  close().catch((error: unknown) => logger.error(error));
}
