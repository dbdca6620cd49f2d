import type { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { HttpException, Logger } from '@nestjs/common';

const logger = new Logger('XmlModule');
/** A source that is always ready would keep the event loop to itself, and never see the client leave. */
const ITEMS_A_TURN = 1024;
const DONE = { done: true, value: undefined } as const;
/** The status that nginx logs for a client that has left. */
const CLIENT_CLOSED = 499;

type Next = IteratorResult<unknown>;
type Complete = (item: unknown) => Promise<unknown> | undefined;

const byResponse = new WeakMap<ServerResponse, Sources>();

/** The async iterables of one reply. All are ended when it is over or the client leaves, read or not. */
export class Sources {
  /** Those that have not come to their end, each with the iterators that have been started. */
  private readonly unfinished = new Map<AsyncIterable<unknown>, Set<AsyncIterator<unknown>>>();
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
      for (const [source, started] of this.unfinished) end(source, [...started]);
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
    if (this.isOver) end(source, []);
    else this.unfinished.set(source, new Set());
  }

  /**
   * The items of a source. Each loop over them starts the source again, as one over it would.
   *
   * @param complete gives what is to take an item's place, if anything is
   */
  read(source: AsyncIterable<unknown>, complete?: Complete): AsyncIterable<unknown> {
    this.add(source);
    return { [Symbol.asyncIterator]: () => this.iterate(source, complete) };
  }

  private iterate(
    source: AsyncIterable<unknown>,
    complete: Complete | undefined,
  ): AsyncIterableIterator<unknown> {
    let iterator: AsyncIterator<unknown> | undefined;
    let isDone = false;
    /** Whether the iterator was still to be closed. */
    const finish = (): boolean => {
      isDone = true;
      const started = this.unfinished.get(source);
      if (!iterator || !started?.delete(iterator)) return false;
      if (started.size === 0) this.unfinished.delete(source);
      return true;
    };
    const take = (next: Next): Next | Promise<Next> => {
      if (!next.done) return complete?.(next.value)?.then((value) => ({ value })) ?? next;
      if (this.isOver) throw clientLeft();
      finish();
      return DONE;
    };
    // A `Readable` fails once we have destroyed it.
    const fail = (error: unknown): never => {
      throw this.isOver ? clientLeft() : error;
    };
    const items: AsyncIterableIterator<unknown> = {
      [Symbol.asyncIterator]: () => items,
      next: () => {
        if (isDone) return Promise.resolve(DONE);
        if (this.isOver) return Promise.reject(clientLeft());
        if (!iterator) {
          this.add(source);
          iterator = source[Symbol.asyncIterator]();
          this.unfinished.get(source)?.add(iterator);
        }
        return Promise.resolve(iterator.next()).then(take, fail);
      },
      // An interceptor may stop reading long before the reply is over.
      return: async () => {
        if (!finish()) return DONE;
        if (source instanceof Readable) source.destroy();
        await iterator?.return?.();
        return DONE;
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

  async toArray(items: AsyncIterable<unknown>): Promise<unknown[]> {
    const list: unknown[] = [];
    for await (const item of items) {
      list.push(item);
      if (++this.collected % ITEMS_A_TURN === 0) await nextTurn();
    }
    return list;
  }
}

/** Thrown so that no cache takes a part for the whole. Nest does not log an `HttpException`. */
function clientLeft(): Error {
  return new HttpException('The client left while its list was being collected.', CLIENT_CLOSED);
}

function end(source: AsyncIterable<unknown>, started: readonly AsyncIterator<unknown>[]): void {
  // A Node stream's iterator would wait for the next item first.
  if (source instanceof Readable) source.destroy();
  const close = async (): Promise<unknown> => {
    if (started.length > 0) return Promise.all(started.map(async (each) => each.return?.()));
    // Asking for an iterator only to close it could open a cursor.
    if (source instanceof ReadableStream) return source.cancel();
    return (source as Partial<AsyncIterator<unknown>>).return?.();
  };
  close().catch((error: unknown) => logger.error(error));
}
