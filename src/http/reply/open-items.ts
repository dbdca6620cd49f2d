import type { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { destroySource } from '../../unpromised/nest/serializers.js';

const logger = new Logger('XmlModule');
/** A source that is always ready would keep the event loop to itself, and never see the client leave. */
const ITEMS_A_TURN = 1024;

/** A stream whose first item is in, and which is ended when the reply is over or the client leaves. */
export class OpenItems {
  private constructor(
    readonly first: IteratorResult<unknown>,
    readonly rest: AsyncIterator<unknown>,
    readonly stopped: AbortSignal,
  ) {}

  /** @param source what the handler returned, which `items` may only be mapped from */
  static async of(
    items: AsyncIterable<unknown>,
    source: unknown,
    response: ServerResponse,
  ): Promise<OpenItems> {
    const rest = items[Symbol.asyncIterator]();
    const controller = new AbortController();
    // A reply that waits behind another on its connection has no socket yet, and gets no event.
    const { socket, httpVersionMajor } = response.req;
    const watched: EventEmitter[] =
      httpVersionMajor < 2 && !response.socket ? [response, socket] : [response];
    const stop = (): void => {
      for (const each of watched) each.off('close', stop);
      controller.abort();
      destroySource(source);
      Promise.resolve(rest.return?.()).catch((error: unknown) => logger.error(error));
    };
    // Nest and Node's streams come close to the limit on listeners by themselves.
    for (const each of watched)
      each
        .setMaxListeners(each.getMaxListeners() && each.getMaxListeners() + 1)
        .once('close', stop);

    const isGone = response.destroyed || socket.destroyed;
    if (isGone) stop();
    const first = isGone ? ({ done: true, value: undefined } as const) : await rest.next();
    return new OpenItems(first, rest, controller.signal);
  }

  async *all(): AsyncGenerator<unknown> {
    for (let next = this.first; !next.done; next = await this.rest.next()) yield next.value;
  }

  async toArray(): Promise<unknown[]> {
    const list: unknown[] = [];
    for await (const item of this.all()) if (list.push(item) % ITEMS_A_TURN === 0) await nextTurn();
    // A part must not be taken for the whole, by a cache for one.
    if (this.stopped.aborted)
      throw new Error('The client left while its list was being collected.');
    return list;
  }
}
