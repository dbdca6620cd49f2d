import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ExecutionContext } from '@nestjs/common';
import type { Endpoint } from './endpoint.js';
import type { Choice } from './negotiator.js';

/** What Express's request and Fastify's have in common. */
export interface Request {
  readonly raw?: IncomingMessage;
  readonly headers: IncomingMessage['headers'];
  body?: unknown;
  rawBody?: Buffer;
}

/** What Express's response, Fastify's reply and Node's own have in common. */
export interface Reply {
  readonly raw?: ServerResponse;
  readonly statusCode: number;
  getHeader(name: string): unknown;
  removeHeader(name: string): unknown;
}

/** What we know of one request to an XML route. */
export interface Exchange {
  readonly endpoint: Endpoint;
  /** Absent if the route does not negotiate, or the client accepts nothing that it offers. */
  readonly choice: Choice | undefined;
  /** Thrown once the app's guards have passed, so that a 401 comes before a 400 or a 406. */
  refusal: Error | undefined;
  /** Turns a list of items into the reply's bytes. */
  readonly streamer: { stream(result: unknown, context: ExecutionContext): Promise<unknown> };
  /** Whether an interceptor further out has taken on the streaming. */
  isWatched: boolean;
  /** The stream that the handler returned, if the app's interceptors were given a stand-in. */
  source: AsyncIterable<unknown> | undefined;
}

const EXCHANGE = Symbol.for('nestjs-xml:exchange');

type Holder = ServerResponse & { [EXCHANGE]?: Exchange };

export function rawResponse(reply: Reply): ServerResponse {
  return reply.raw ?? (reply as ServerResponse);
}

export function exchangeOf(reply: Reply): Exchange | undefined {
  return (rawResponse(reply) as Holder)[EXCHANGE];
}

export function exchangeIn(context: ExecutionContext): Exchange | undefined {
  return context.getType() === 'http' ? exchangeOf(context.getArgByIndex<Reply>(1)) : undefined;
}

export function setExchange(reply: Reply, exchange: Exchange): void {
  (rawResponse(reply) as Holder)[EXCHANGE] = exchange;
}
