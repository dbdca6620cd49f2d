import { setupError } from '../../common/setup-error.js';
import type { Routed, Site } from '../../unpromised/nest/routing.js';
import type { Endpoint } from './endpoint.js';
import type { Reply } from './exchange.js';

/** All that differs between Express and Fastify. Each hooks one app's instance, never a shared prototype. */
export interface Platform {
  /** Hooks the parsing and the serializing, once the app has set up its own. */
  start(endpoints: readonly Endpoint[]): void;
  /** Registers one of Nest's routes, so that a request which reaches it enters its endpoint. */
  route(
    site: Site | undefined,
    endpoint: Endpoint | undefined,
    routed: Routed,
    register: (routed: Routed) => void,
  ): void;
  /** The endpoint that a request is bound for, when it fails on the way there. */
  findEndpoint(reply: Reply): Endpoint | undefined;
  /** Whether this result would go through JSON's serializer, where the platform calls the encoder. */
  serializes(reply: Reply, body: unknown): boolean;
  send(reply: Reply, content: Buffer | string): unknown;
  /** Called when a reply is known to be XML, before the handler runs. */
  expectXml?(reply: Reply): void;
  /** What JSON shows of a part of the reply. Nothing if the app's hooks need to see it whole. */
  partFilter(reply: Reply): ((value: unknown) => unknown) | undefined;
  /** Whether the app has no setting, schema or hook that would change this reply's body. */
  sendsAsItIs(reply: Reply): boolean;
}

/** Makes a value of what the app's own serializer wrote. */
export function parseSerialized(text: unknown, where: string = 'a reply'): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    throw setupError(
      where,
      "the app's serializer did not write JSON, so the XML reply cannot be made from its output. Make the serializer return JSON text, or keep it off routes that send XML.",
    );
  }
}
