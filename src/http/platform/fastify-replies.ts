import { formatOf, parseMediaType } from '../../common/media-type.js';
import {
  defaultSerializer,
  preSerializationHookCount,
  replySerializer,
  type Serialize,
} from '../../unpromised/fastify/internals.js';
import { exchangeOf, setHeader, type Reply } from '../core/exchange.js';
import type { RequestHead } from '../core/negotiator.js';
import { parseSerialized } from '../core/platform.js';
import type { Encoder } from '../reply/encoder.js';

export interface FastifyReply extends Reply {
  readonly request: RequestHead;
  getSerializationFunction(status: string): Serialize | Record<string, Serialize> | undefined;
  serializer(serialize: (payload: unknown) => unknown): unknown;
  send(payload: unknown): unknown;
  /** Set once the serializer is ours: what the app has given to `reply.serializer()`. */
  [APP_SERIALIZER]?: Serialize | null;
}

const APP_SERIALIZER = Symbol("the app's serializer");

/** A serializer runs after all the app's hooks, and is the only way to send an object as XML. */
export function takeOverSerializer(reply: FastifyReply, encoder: Encoder): void {
  if (reply[APP_SERIALIZER] !== undefined) return;
  reply[APP_SERIALIZER] = replySerializer(reply);
  reply.serializer((payload) => {
    if (typeof payload === 'string') return reply[APP_SERIALIZER]?.(payload) ?? payload;
    const json = jsonSerializer(reply);
    const plan = encoder.plan(reply);
    if (plan)
      return encoder.encode(
        reply,
        plan,
        json ? parseSerialized(json(payload), plan.payload?.where) : payload,
        true,
      );
    if (!reply.getHeader('content-type'))
      setHeader(reply, 'content-type', 'application/json; charset=utf-8');
    return (json ?? JSON.stringify)(payload);
  });
  reply.serializer = keepAppSerializer;
}

/** Takes the place of `reply.serializer()`, so that a later call by the app does not remove ours. */
function keepAppSerializer(
  this: FastifyReply,
  serialize: (payload: unknown) => unknown,
): FastifyReply {
  this[APP_SERIALIZER] = serialize as Serialize;
  return this;
}

/**
 * A response schema can filter a list item by item. The app's hooks and serializers may need all of
 * it.
 */
export function partFilter(reply: FastifyReply): ((value: unknown) => unknown) | undefined {
  // One of the hooks is ours.
  if (appSerializer(reply) || preSerializationHookCount(reply.request) > 1) return undefined;
  const serialize = schemaSerializer(reply);
  const where = exchangeOf(reply)?.endpoint?.payloadFor(reply.statusCode)?.where;
  return (value) => (serialize ? parseSerialized(serialize(value), where) : value);
}

export function sendsAsItIs(reply: FastifyReply): boolean {
  return partFilter(reply) !== undefined && !schemaSerializer(reply);
}

/** What would write this reply as JSON, unless it is plain `JSON.stringify`. */
function jsonSerializer(reply: FastifyReply): Serialize | undefined {
  return appSerializer(reply) ?? schemaSerializer(reply);
}

function appSerializer(reply: FastifyReply): Serialize | undefined {
  const own = reply[APP_SERIALIZER] === undefined ? replySerializer(reply) : reply[APP_SERIALIZER];
  const shared = own ? null : defaultSerializer(reply.request);
  return own ?? (shared ? (value) => shared(value, reply.statusCode) : undefined);
}

function schemaSerializer(reply: FastifyReply): Serialize | undefined {
  const status = String(reply.statusCode);
  const found =
    reply.getSerializationFunction(status) ??
    reply.getSerializationFunction(`${status[0]}xx`) ??
    reply.getSerializationFunction('default');
  if (typeof found !== 'object') return found;

  const preset = (reply.getHeader('content-type') ?? '') as string;
  const offered = exchangeOf(reply)?.endpoint?.route.success?.offer.jsonTypes ?? [];
  const types = formatOf(preset) === 'json' ? [preset] : ['application/json', ...offered];
  return [...types, '*/*'].map((type) => found[parseMediaType(type)?.essence ?? '']).find(Boolean);
}
