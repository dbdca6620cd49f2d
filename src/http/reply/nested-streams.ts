import { EventEmitter } from 'node:events';
import { StreamableFile } from '@nestjs/common';
import { getOwn, type PlainObject } from '../../codec/own-properties.js';
import { isItemStream } from '../../unpromised/nest/serializers.js';
import { ANYWHERE, type ListGuide } from '../core/list-guide.js';

/** An async iterable that stands for a list, and the keys that lead to it. */
export interface NestedStream {
  readonly items: AsyncIterable<unknown>;
  readonly path: string[];
  /** Where its items may have lists of their own. */
  readonly itemGuide: ListGuide | undefined;
}

/** A search this deep may be going round in a circle, so it starts to remember where it has been. */
const USUAL_DEPTH = 32;
/** The writer refuses anything deeper. */
const MAX_DEPTH = 1024;

/** Looks at own properties only, and calls no `toJSON()`, so that the app's code does not run twice. */
export function findNestedStreams(value: unknown, guide: ListGuide | undefined): NestedStream[] {
  if (!guide || typeof value !== 'object' || value === null) return [];
  const search = new Search();
  search.visit(value, guide, 0);
  return search.found;
}

class Search {
  readonly found: NestedStream[] = [];
  private seen: Set<object> | undefined = undefined;

  visit(value: object, guide: ListGuide, depth: number): void {
    if (depth > USUAL_DEPTH) this.seen ??= new Set();
    if (this.seen && (depth > MAX_DEPTH || this.seen.has(value))) return;
    const before = this.found.length;
    this.seen?.add(value);

    if (guide.kind === 'object') {
      for (const { key, guide: inner } of guide.fields)
        if (Object.hasOwn(value, key)) this.into((value as PlainObject)[key], key, inner, depth);
    } else {
      const itemGuide = guide.kind === 'list' ? guide.item : guide;
      if (Array.isArray(value)) {
        if (itemGuide)
          for (let at = 0; at < value.length; at++) this.into(value[at], at, itemGuide, depth);
      } else if (isList(value)) this.found.push({ items: value, path: [], itemGuide });
      else this.visitUntyped(value as PlainObject, depth);
    }
    // An object with a stream may be in the value twice, and is then to be found twice.
    if (this.found.length > before) this.seen?.delete(value);
  }

  private visitUntyped(value: PlainObject, depth: number): void {
    if (value.constructor !== Object && isOpaque(value)) return;
    // What is behind a `toJSON()`, such as an ORM's document, may be large and is not the reply.
    const isShallow = typeof value.toJSON === 'function';
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      const held = value[key];
      if (typeof held !== 'object') continue;
      if (!isShallow || isList(held)) this.into(held, key, ANYWHERE, depth);
    }
  }

  /** A path is made on the way back, so that a value with no stream needs none. */
  private into(value: unknown, key: string | number, guide: ListGuide, depth: number): void {
    if (typeof value !== 'object' || value === null) return;
    // The commonest case by far: an array whose items can hold no list.
    if (guide.kind === 'list' && !guide.item && Array.isArray(value)) return;
    let at = this.found.length;
    this.visit(value, guide, depth + 1);
    for (; at < this.found.length; at++) this.found[at].path.unshift(String(key));
  }
}

/** One with a `toJSON()` has said how it is to be sent. */
function isList(value: unknown): value is AsyncIterable<unknown> {
  return isItemStream(value) && !('toJSON' in value);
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

/** A copy of the value with a list in each stream's place. What leads to no stream is shared. */
export function withLists(
  value: unknown,
  streams: readonly NestedStream[],
  lists: readonly unknown[][],
): unknown {
  if (streams[0]?.path.length === 0) return lists[0];
  const copies = new Map<unknown, object>();
  const put = (holder: unknown, [key, ...rest]: readonly string[], list: unknown): unknown => {
    const copy = copies.get(holder) ?? copyOf(holder as object);
    copies.set(holder, copy).set(copy, copy);
    const member = rest.length === 0 ? list : put(getOwn(copy, key), rest, list);
    return Object.defineProperty(copy, key, { value: member, writable: true });
  };
  return streams.reduce((whole, { path }, at) => put(whole, path, lists[at]), value);
}

/** It keeps its class and its getters, by which serializers go. */
function copyOf(holder: object): object {
  if (Array.isArray(holder)) return holder.slice() as unknown[];
  const properties = Object.getOwnPropertyDescriptors(holder);
  // The original may be frozen.
  for (const property of Object.values(properties)) property.configurable = true;
  return Object.create(Object.getPrototypeOf(holder) as object | null, properties) as object;
}

/** Whether a `toJSON()` or a getter on the way to a stream could make something of its items. */
export function mayBeComputedFrom(value: unknown, { path }: NestedStream): boolean {
  let holder = value as PlainObject;
  for (const key of path) {
    const properties = Object.values(Object.getOwnPropertyDescriptors(holder));
    if ('toJSON' in holder || properties.some((each) => 'get' in each)) return true;
    holder = holder[key] as PlainObject;
  }
  return false;
}
