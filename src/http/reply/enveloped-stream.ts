import { StreamableFile } from '@nestjs/common';
import { getOwn } from '../../codec/own-properties.js';
import { isRecord } from '../../common/objects.js';
import { jsonValue } from '../../codec/json-value.js';
import {
  isItemStream,
  sourceCopiedAs,
  type ItemSource,
} from '../../unpromised/nest/serializers.js';

/** The stream that a handler returned, and the keys of any envelope that interceptors have put around it. */
export interface EnvelopedStream {
  readonly items: AsyncIterable<unknown>;
  readonly path: readonly string[];
}

const MAX_DEPTH = 3;

/** Looks where JSON would: through `toJSON()`, at own properties. */
export function findInEnvelope(
  value: unknown,
  wrappers: readonly ItemSource[] | undefined,
  path: readonly string[] = [],
): EnvelopedStream | undefined {
  if (isItemStream(value)) return { items: value, path };
  const source = wrappers && sourceCopiedAs(value, wrappers);
  if (source) return { items: source.serialized(), path };
  const envelope =
    path.length < MAX_DEPTH && !(value instanceof StreamableFile)
      ? jsonValue(value, '')
      : undefined;
  for (const [key, member] of isRecord(envelope) ? Object.entries(envelope) : []) {
    const found = findInEnvelope(member, wrappers, [...path, key]);
    if (found) return found;
  }
  return undefined;
}

/** A copy of the result with `list` in the stream's place. */
export function fillEnvelope(
  value: unknown,
  [key, ...rest]: readonly string[],
  list: unknown,
): unknown {
  if (key === undefined) return list;
  const envelope = jsonValue(value, '') as object;
  return { ...envelope, [key]: fillEnvelope(getOwn(envelope, key), rest, list) };
}

export function listAt(value: unknown, path: readonly string[]): unknown[] | undefined {
  const list = path.reduce(getOwn, value);
  return Array.isArray(list) ? list : undefined;
}
