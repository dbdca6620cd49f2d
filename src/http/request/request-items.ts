import { BadRequestException, PayloadTooLargeException, type PipeTransform } from '@nestjs/common';
import { XmlReadError } from '../../codec/errors.js';
import type { XmlItemStream } from '../../codec/items/item-stream.js';
import { setupError } from '../../common/setup-error.js';
import type { RouteBody } from '../../route/route.js';
import type { StreamedList } from '../../route/streamed-list.js';
import { supply } from '../../unpromised/nest/unpiped-parameter.js';
import type { Endpoint } from '../core/endpoint.js';
import type { Exchange, Request } from '../core/exchange.js';
import { asRefusal } from './body-parser.js';
import { heldXmlOf } from './held-xml.js';
import { aboutItem } from './item-errors.js';
import type { BodyItems } from './body-items.js';
import { ParsedSource } from './parsed-source.js';
import { XmlSource } from './xml-source.js';

/** All that one app needs to stream a route's body. */
export interface StreamedRoute {
  readonly list: StreamedList;
  readonly pipesFor: (request: object) => Promise<PipeTransform[]>;
}

const streamedRoutes = new WeakMap<Endpoint, StreamedRoute>();

export function streamBodies(endpoint: Endpoint, route: StreamedRoute): void {
  streamedRoutes.set(endpoint, route);
}

/** Gives the `@XmlItems()` parameter its stream. Nothing is read until the handler's loop begins. */
export function supplyItems(request: Request, exchange: Exchange): void {
  const endpoint = exchange.endpoint as Endpoint;
  const route = streamedRoutes.get(endpoint) as StreamedRoute;
  const held = heldXmlOf(exchange.parsed);
  const body = endpoint.route.body as RouteBody;
  const source = held
    ? new XmlSource(request, held, endpoint, route.list)
    : new ParsedSource(request, body, route.list.steps);
  supply(request, new RequestItems(source, route, request, exchange, body.payload.where));
}

/** What the handler loops over: the items of either format, through the route's pipes. */
class RequestItems implements XmlItemStream {
  // These are hidden from a logger or a serializer, which would otherwise reach the whole request.
  readonly #source: BodyItems;
  readonly #where: string;
  #items: AsyncGenerator<unknown, void> | undefined;
  #failure: Error | undefined;

  constructor(
    source: BodyItems,
    route: StreamedRoute,
    request: Request,
    exchange: Exchange,
    where: string,
  ) {
    this.#source = source;
    this.#where = where;
    this.#items = pipeItems(
      source,
      route,
      request,
      exchange,
      (error) => (this.#failure = error as Error),
    );
  }

  get document(): unknown {
    return this.#source.document;
  }

  [Symbol.asyncIterator](): AsyncGenerator<unknown, void> {
    const items = this.#items;
    // An interceptor that retries the handler must not turn the client's 400 into a 500.
    if (!items)
      throw (
        this.#failure ??
        setupError(
          this.#where,
          'the items can be looped over only once. Collect them into an array if you need them again.',
        )
      );
    this.#items = undefined;
    return items;
  }
}

async function* pipeItems(
  source: BodyItems,
  { list, pipesFor }: StreamedRoute,
  request: Request,
  { response }: Exchange,
  noteFailure: (error: unknown) => Error,
): AsyncGenerator<unknown, void> {
  let index = 0;
  /** Whether an error comes from reading, rather than from one item's checks or from the loop. */
  let isReading = true;
  try {
    const pipes = await pipesFor(request);
    for await (let item of await source.open()) {
      source.beforeItem?.();
      isReading = false;
      try {
        source.check?.(item);
        if (pipes.length > 0) {
          const metadata = list.describeItem(item);
          if (!metadata)
            throw new BadRequestException('It matches none of the types that this list allows');
          for (const pipe of pipes) item = await pipe.transform(item, { ...metadata });
        }
      } catch (error) {
        throw aboutItem(error, index, source.line);
      }
      yield item;
      isReading = true;
      index++;
    }
    source.finish?.();
  } catch (error) {
    if (!isReading) throw noteFailure(error);
    const refusal = asRefusal(error);
    const mayClose = response.req.httpVersionMajor < 2 && !response.headersSent;
    if (refusal instanceof PayloadTooLargeException && mayClose)
      response.setHeader('Connection', 'close');
    const { failedIndex } = source;
    if (failedIndex === undefined) throw noteFailure(refusal);
    // The reader's own message has the line.
    const line = error instanceof XmlReadError ? undefined : source.line;
    throw noteFailure(aboutItem(refusal, failedIndex, line));
  } finally {
    source.release?.();
  }
}
