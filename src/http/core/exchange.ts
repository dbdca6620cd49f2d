import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DroppedNode } from '../../codec/read/dropped-node.js';
import type { WriteOptions } from '../../options/write.js';
import type { RouteBody } from '../../route/route.js';
import type { ItemSource } from '../../unpromised/nest/serializers.js';
import type { Endpoint } from './endpoint.js';
import type { RequestHead, Choice } from './negotiator.js';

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
  readonly request?: RequestHead;
  readonly statusCode: number;
  getHeader(name: string): unknown;
  removeHeader(name: string): unknown;
}

/** What parsing left of a request's body. */
export interface ParsedBody {
  readonly route: RouteBody;
  /** Thrown once the app's guards have passed, so that a 401 comes before a 400. */
  refusal?: Error;
  /** Logged once the guards have passed, so that a client without access cannot use up the warnings. */
  dropped?: DroppedNode[];
  /** The XML, for the XSD. */
  source?: Buffer;
  /** The keys of a JSON body as it was sent, before the app added any. */
  sentKeys?: string[];
}

/** All that we know of one request. */
export class Exchange {
  /** Set once the request has reached an XML route. */
  endpoint: Endpoint | undefined = undefined;
  parsed: ParsedBody | undefined = undefined;
  /** Set when the request reaches `XmlInterceptor`. */
  hasPassedGuards = false;
  /** Whether Nest is sending the result, and so will hand an error to the route's filters. */
  isSending = false;
  /** What the handler returned, or a list of its stream's first item. */
  result: unknown = undefined;
  /** The wrappers that the app's interceptors were given, one for each stream that the handler returned. */
  wrappers: ItemSource[] | undefined = undefined;
  /** Stands for the binding of `XmlInterceptor` that was entered last, and so is next to the handler. */
  innermost: object | undefined = undefined;
  /** Writes the reply of this status in place of the route's schema. */
  ready:
    | {
        status: number;
        isText: boolean;
        data?: object;
        render: (options: WriteOptions, data: unknown) => string | Buffer;
      }
    | undefined = undefined;
  private negotiated: Choice | undefined = undefined;

  constructor(
    readonly response: ServerResponse,
    private readonly request: RequestHead,
  ) {}

  /** Absent if the route does not negotiate, or the client accepts nothing that it offers. */
  get choice(): Choice | undefined {
    return (this.negotiated ??= this.endpoint?.choose(this.request));
  }

  enter(endpoint: Endpoint): void {
    this.endpoint = endpoint;
    this.negotiated = undefined;
    this.hasPassedGuards = false;
  }
}

const EXCHANGE = Symbol.for('nestjs-xml:exchange');

type Holder = ServerResponse & { [EXCHANGE]?: Exchange };

export function nodeRequest(request: Request): IncomingMessage {
  return request.raw ?? (request as IncomingMessage);
}

export function rawResponse(reply: Reply): ServerResponse {
  return reply.raw ?? (reply as ServerResponse);
}

/** Fastify's own request has the headers that a hook has assigned, and Node's does not. */
export function requestOf(reply: Reply): RequestHead {
  return (reply.raw && reply.request) ?? rawResponse(reply).req;
}

export function exchangeOf(reply: Reply): Exchange | undefined {
  return (rawResponse(reply) as Holder)[EXCHANGE];
}

export function openExchange(reply: Reply): Exchange {
  const response: Holder = rawResponse(reply);
  return (response[EXCHANGE] ??= new Exchange(response, requestOf(reply)));
}

export function setHeader(reply: Reply, name: string, value: string): void {
  if (reply.raw) (reply as Reply & { header(...pair: string[]): void }).header(name, value);
  else (reply as ServerResponse).setHeader(name, value);
}
