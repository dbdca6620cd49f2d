import type { Readable } from 'node:stream';
import type { Endpoint } from '../core/endpoint.js';
import type { Reply, Request } from '../core/exchange.js';

/** Writes a body as XML, and sets the reply's `Content-Type` once that has succeeded. */
export type Encode = (body: unknown) => Buffer | string;

export interface UnreadBody {
  readonly stream: Readable;
  /** Whether a plugin has undone its `Content-Encoding` already. */
  readonly isInflated: boolean;
}

/** What a platform asks of the module. */
export interface Hooks {
  /** Settles the format of a reply that is about to be serialized. Nothing means JSON. */
  settle(reply: Reply): Encode | undefined;
  /** The endpoint behind a function that Nest gave to the router. */
  endpointBehind(routed: object): Endpoint | undefined;
}

/** All that differs between Express and Fastify. Each hooks one app's instance, never a shared prototype. */
export interface Platform {
  /** Whether it sends a string as it is. Otherwise it would only make a Buffer of it. */
  readonly sendsStrings: boolean;
  /** Called when a reply is known to be XML, before the handler runs. */
  expectXml(reply: Reply): void;
  /** Nothing if another parser has read it. */
  unreadBody(request: Request): UnreadBody | undefined;
  /** The endpoint that a request is bound for, when it fails before any guard has run. */
  findEndpoint(reply: Reply): Endpoint | undefined;
  /** Whether an object sent on this reply would miss `Hooks.settle`. */
  skipsHooks(reply: Reply): boolean;
  /** What the app's JSON settings leave of a value. */
  visiblePart(value: unknown, reply: Reply): unknown;
  setHeader(reply: Reply, name: string, value: string): void;
  send(reply: Reply, content: Buffer | string): unknown;
}
