// The search reads own data properties only. It runs no getter and no `toJSON()`, as the app may
// count on their running once, or never.
import { EventEmitter } from 'node:events';
import { Readable } from 'node:stream';
import { isProxy } from 'node:util/types';
import { StreamableFile, type Type } from '@nestjs/common';
import { publishedKey } from '../../model/apply-decorators.js';
import { propertyKeys } from '../../unpromised/swagger/metadata.js';
import { isItemStream } from '../../unpromised/nest/serializers.js';
import { ANYWHERE, itemGuideOf, type GuideToObject, type ListGuide } from '../core/list-guide.js';

/** An async iterable inside a value, which stands for a list if it reaches the reply. */
export interface NestedStream {
  readonly items: AsyncIterable<unknown>;
  /** The keys of the shortest way to it. */
  readonly path: readonly string[];
  /** Where its items may have lists of their own. */
  readonly itemGuide: ListGuide | undefined;
  /** Whether the type declares a list there, or nothing on the way to it is likely to hide it. */
  isExpected: boolean;
}

/** One property on the way to a stream. `isOpen` is false if its holder may well hide it. */
type Step = (held: object, key: string | number, guide: ListGuide, isOpen: boolean) => boolean;

/** A value that is deeper may contain itself, so it is left to the search that remembers its way. */
const USUAL_DEPTH = 16;
/** A part with more objects than this is remembered, in case many ways lead to it. */
const SMALL_PART = 64;

/** The streams inside one value. */
export class NestedStreams {
  readonly streams: NestedStream[];
  /** For each object that was reached, the properties that hold it. */
  private readonly places = new Map<object, { holder: object; key: string | number }[]>();

  /** Nothing if the value has none. */
  static in(value: unknown, guide: ListGuide | undefined): NestedStreams | undefined {
    if (!guide || !isObject(value) || !mayHoldStream(value, guide)) return undefined;
    const found = new NestedStreams(value, guide);
    return found.streams.length > 0 ? found : undefined;
  }

  /** Goes into each object once for each type that it has, however many ways lead to it. */
  private constructor(
    private readonly value: object,
    rootGuide: ListGuide,
  ) {
    const streams = new Map<object, NestedStream>();
    const visited = new Map<ListGuide, Set<object>>();
    const queue: Visit[] = [{ value, guide: rootGuide, isOpen: true }];
    for (const visit of queue) {
      const { value: holder, guide } = visit;
      if (standsForList(holder, guide)) {
        const stream = streams.get(holder) ?? streamAt(holder, visit);
        stream.isExpected ||= visit.isOpen || guide.kind === 'list';
        streams.set(holder, stream);
        continue;
      }
      // A copy of a Proxy would show what its traps hide.
      if (isProxy(holder)) continue;
      const seen = visited.get(guide) ?? new Set();
      if (seen.has(holder)) continue;
      visited.set(guide, seen.add(holder));
      someStep(holder, guide, (held, key, inner, isOpen) => {
        const places = this.places.get(held) ?? [];
        places.push({ holder, key });
        this.places.set(held, places);
        const from = { visit, key };
        queue.push({ value: held, guide: inner, isOpen: isOpen && visit.isOpen, from });
        return false;
      });
    }
    this.streams = [...streams.values()];
  }

  /** A copy of the value with a list in the place of each of these streams. The rest is shared. */
  replace(streams: readonly NestedStream[], lists: readonly unknown[][]): unknown {
    const copies = new Map<object, object>(streams.map(({ items }, at) => [items, lists[at]]));
    // The loop goes on to the holders that it adds, and so up to the root.
    for (const [original, copy] of copies) {
      for (const { holder, key } of this.places.get(original) ?? []) {
        if (!copies.has(holder)) copies.set(holder, copyOf(holder));
        Object.defineProperty(copies.get(holder), key, { value: copy, writable: true });
      }
    }
    return copies.get(this.value) ?? this.value;
  }

  /** Whether a `toJSON()` or a getter on some way to these streams could make something of their items. */
  mayBeComputedFrom(streams: readonly NestedStream[]): boolean {
    const ways = new Set<object>(streams.map(({ items }) => items));
    for (const held of ways) {
      for (const { holder } of this.places.get(held) ?? []) {
        if (!ways.has(holder) && ('toJSON' in holder || hasOwnGetter(holder))) return true;
        ways.add(holder);
      }
    }
    return false;
  }
}

interface Visit {
  readonly value: object;
  readonly guide: ListGuide;
  readonly isOpen: boolean;
  readonly from?: { visit: Visit; key: string | number };
}

function streamAt(items: AsyncIterable<unknown>, { guide, from }: Visit): NestedStream {
  const path: string[] = [];
  for (let step = from; step; step = step.visit.from) path.unshift(String(step.key));
  return { items, path, itemGuide: itemGuideOf(guide), isExpected: false };
}

/** A first look that remembers little, as nearly every value has no stream. */
function mayHoldStream(root: object, rootGuide: ListGuide): boolean {
  let [depth, count] = [0, 0];
  let searched: Map<object, ListGuide> | undefined;
  const look: Step = (value, _key, guide) => {
    const before = count++;
    if (searched?.get(value) === guide) return false;
    if (standsForList(value, guide) || ++depth > USUAL_DEPTH) return true;
    const isFound = someStep(value, guide, look);
    if (count - before > SMALL_PART) (searched ??= new Map()).set(value, guide);
    depth--;
    return isFound;
  };
  return look(root, '', rootGuide, true);
}

function standsForList(value: object, guide: ListGuide): value is AsyncIterable<unknown> {
  // One with a `toJSON()` has said how it is to be sent.
  if (guide.kind === 'object' || Array.isArray(value) || !isItemStream(value) || 'toJSON' in value)
    return false;
  if (guide.kind === 'list' || value instanceof Readable) return true;
  // With no list declared, an SDK's page is sent as its own data, and a web stream may be bytes.
  return (
    !(value instanceof ReadableStream) &&
    Object.keys(value).every((key) => typeof ownData(value, key) === 'function')
  );
}

/** Takes each step that may lead to a list, until one gives true. */
function someStep(holder: object, guide: ListGuide, step: Step): boolean {
  if (guide.kind === 'object') return someField(holder, guide, step);
  if (Array.isArray(holder)) {
    const itemGuide = itemGuideOf(guide);
    if (!itemGuide) return false;
    for (let at = 0; at < holder.length; at++) {
      const item: unknown = holder[at];
      if (isObject(item) && step(item, at, itemGuide, true)) return true;
    }
    return false;
  }
  const isPlain = isPlainObject(holder);
  if (!isPlain && isOpaque(holder)) return false;
  // What is deeper behind a `toJSON()`, such as an ORM's document, may be large and is not the reply.
  if ('toJSON' in holder) return someOwnStream(holder, step);
  for (const key in holder) {
    const held = ownData(holder, key);
    if (isObject(held) && step(held, key, ANYWHERE, isPlain)) return true;
  }
  return false;
}

function someField(holder: object, { fields }: GuideToObject, step: Step): boolean {
  const hasToJson = 'toJSON' in holder;
  let isComputed = hasToJson;
  for (const { key: published, guide } of fields) {
    let key = published;
    let property = Object.getOwnPropertyDescriptor(holder, key);
    if (!property && !isPlainObject(holder)) {
      key = ownKeyFor(holder, published);
      property = Object.getOwnPropertyDescriptor(holder, key);
    }
    const held: unknown = property?.value;
    // The commonest case by far: an array whose items can hold no list.
    if (guide.kind === 'list' && !guide.item && Array.isArray(held)) continue;
    if (isObject(held) && step(held, key, guide, !hasToJson)) return true;
    isComputed ||= property ? property.get !== undefined : key in holder;
  }
  return isComputed && someOwnStream(holder, step);
}

/** A getter or `toJSON()` may send a stream that its object has under any key, such as `_rows`. */
function someOwnStream(holder: object, step: Step): boolean {
  return Object.keys(holder).some((key) => {
    const held = ownData(holder, key);
    return isObject(held) && standsForList(held, ANYWHERE) && step(held, key, ANYWHERE, false);
  });
}

const keysByClass = new WeakMap<object, Map<string, string>>();

/** The property that `@ApiProperty({ name })` has published under another name. */
function ownKeyFor(holder: object, published: string): string {
  const type: unknown = (Object.getPrototypeOf(holder) as object).constructor;
  if (type === Object || typeof type !== 'function' || !type.prototype) return published;
  let keys = keysByClass.get(type);
  if (!keys) {
    keys = new Map(propertyKeys(type as Type).map((key) => [publishedKey(type as Type, key), key]));
    keysByClass.set(type, keys);
  }
  return keys.get(published) ?? published;
}

/** It keeps its class and its getters, by which serializers go. */
function copyOf(holder: object): object {
  if (Array.isArray(holder)) return holder.slice() as unknown[];
  const properties = Object.getOwnPropertyDescriptors(holder);
  // The original may be frozen.
  for (const property of Object.values(properties)) property.configurable = true;
  return Object.create(Object.getPrototypeOf(holder) as object | null, properties) as object;
}

/** Bytes, files, and the response that a handler with `@Res()` may return. */
function isOpaque(value: object): boolean {
  return (
    value instanceof Date ||
    ArrayBuffer.isView(value) ||
    value instanceof StreamableFile ||
    value instanceof EventEmitter
  );
}

function ownData(holder: object, key: string): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

function hasOwnGetter(holder: object): boolean {
  return Object.values(Object.getOwnPropertyDescriptors(holder)).some((each) => 'get' in each);
}

function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
