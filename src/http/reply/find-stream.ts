import { StreamableFile } from '@nestjs/common';
import { getOwn } from '../../codec/own-properties.js';
import { isRecord } from '../../common/objects.js';
import { jsonValue } from '../../codec/json-value.js';
import {
  isCopyOfSource,
  isItemStream,
  type ItemSource,
} from '../../unpromised/nest/serializers.js';

/** A stream inside a result, and the keys that lead to it. */
export interface Found {
  readonly items: AsyncIterable<unknown>;
  readonly path: readonly string[];
}

const MAX_DEPTH = 3;

/** Looks where JSON would: through `toJSON()`, at own properties. */
export function findStream(
  value: unknown,
  source: ItemSource | undefined,
  path: readonly string[] = [],
): Found | undefined {
  if (isItemStream(value)) return { items: value, path };
  if (source && isCopyOfSource(value)) return { items: source.serialized(), path };
  const envelope =
    path.length < MAX_DEPTH && !(value instanceof StreamableFile)
      ? jsonValue(value, '')
      : undefined;
  for (const [key, member] of isRecord(envelope) ? Object.entries(envelope) : []) {
    const found = findStream(member, source, [...path, key]);
    if (found) return found;
  }
  return undefined;
}

/** A copy of the result with `list` in the stream's place. */
export function withList(
  value: unknown,
  [key, ...rest]: readonly string[],
  list: unknown,
): unknown {
  if (key === undefined) return list;
  const envelope = jsonValue(value, '') as object;
  return { ...envelope, [key]: withList(getOwn(envelope, key), rest, list) };
}

export function listAt(value: unknown, path: readonly string[]): unknown[] | undefined {
  const list = path.reduce(getOwn, value);
  return Array.isArray(list) ? list : undefined;
}
