// A stream that the reply hides may be a live one that never ends, so it must be neither read nor
// closed. To tell, the value is first serialized with an empty list in the place of each stream.
import type { ExecutionContext } from '@nestjs/common';
import {
  serializeAround,
  tryOut,
  type Serialize,
  type Serialized,
  type Trial,
} from '../../unpromised/class-transformer/item-by-item.js';
import { classSerializer, type ClassSerializer } from '../../unpromised/nest/serializers.js';
import type { Endpoint } from '../core/endpoint.js';
import type { ListGuide } from '../core/list-guide.js';
import type { StreamedList } from './chunks.js';
import type { Sources } from './sources.js';
import { NestedStreams, type NestedStream } from './stream-search.js';

/** How to try out what becomes of a value on its way to the client. */
interface Preview {
  /** Absent if there is no telling. */
  readonly serialize: Serialize | undefined;
  /** Whether what it leaves out is certainly hidden. */
  readonly isExact: boolean;
}

/** The streams of a value that reach the reply. */
export interface Chosen {
  readonly found: NestedStreams;
  readonly streams: readonly NestedStream[];
  /** Kept if it had these streams and no other, to spare the serializer a second run. */
  readonly trial: Trial | undefined;
  readonly serialize: Serialize | undefined;
}

/** Chooses and reads the streams in one result of a handler. */
export class SentLists {
  /** Innermost first, with nothing for an interceptor that is no `ClassSerializerInterceptor`. */
  private readonly interceptors: (ClassSerializer | undefined)[];
  private readonly ofResult: Preview;
  /** An item is tried without what is around it, such as its list's `@Type`. */
  private readonly ofItems: Preview;
  /** The streams that have been started, with the items of each that has been collected. */
  private readonly started = new WeakMap<object, unknown[] | undefined>();

  /** @param filter what the platform leaves of a value, if it can tell */
  constructor(
    private readonly sources: Sources,
    private readonly endpoint: Endpoint,
    context: ExecutionContext,
    filter: Serialize | undefined,
  ) {
    this.interceptors = endpoint.interceptors
      .map((each) => classSerializer(each, context))
      .reverse();
    if (this.interceptors.length === 0 && filter) {
      this.ofResult = { serialize: (value) => toJson(filter(value)), isExact: true };
      this.ofItems = { serialize: toJson, isExact: false };
    } else {
      const serialize = this.interceptors.find(Boolean)?.serialize;
      this.ofResult = { serialize, isExact: this.interceptors[0] !== undefined };
      this.ofItems = { serialize, isExact: false };
    }
  }

  /** The items of a result that is itself a stream, with arrays for the streams inside each. */
  readResult(result: AsyncIterable<unknown>, itemGuide?: ListGuide): AsyncIterable<unknown> {
    const { serialize, isExact } = this.ofResult;
    return this.read(result, itemGuide, {
      serialize: serialize && ((item) => serialize([item])),
      isExact,
    });
  }

  /** Takes charge of the streams that reach the reply. Nothing if none does. */
  choose(found: NestedStreams, { serialize, isExact } = this.ofResult): Chosen | undefined {
    const all = found.streams;
    const trial =
      serialize && (isExact || all.some(({ isExpected }) => !isExpected))
        ? tryOut(serialize, all.length, (lists) => found.replace(all, lists))
        : undefined;
    const isCertain = trial !== undefined && isExact;
    const streams = all.filter(
      ({ isExpected }, at) => trial?.spies[at].isUsedAsList || (isExpected && !isCertain),
    );
    const isAll = streams.length === all.length;
    if (!trial && !isAll) this.warnOfUnread();
    for (const { items } of streams) this.sources.add(items);
    return streams.length > 0
      ? { found, streams, trial: isAll ? trial : undefined, serialize }
      : undefined;
  }

  /** The serialized result with empty lists, and their items. Nothing unless that gives the same reply as arrays. */
  inParts(
    chosen: Chosen,
  ): { value: unknown; lists: Map<readonly unknown[], StreamedList> } | undefined {
    const { found, streams } = chosen;
    const shown = found.mayBeComputedFrom(streams) ? undefined : this.serializeAround(chosen);
    if (!shown) return undefined;
    const lists = streams.map((stream, at): [readonly unknown[], StreamedList] => {
      const { list, show } = shown.lists[at];
      const preview = { serialize: (item: unknown) => toJson(show(item, 0)), isExact: true };
      const items = { [Symbol.asyncIterator]: () => this.start(stream, preview) };
      return [list, { items, show: (item, index) => [show(item, index)] }];
    });
    return { value: shown.value, lists: new Map(lists) };
  }

  /** A copy of the value with an array for each stream. They are read in turn, as they may share a connection. */
  async collect({ found, streams, serialize }: Chosen): Promise<unknown> {
    const lists = new Map<NestedStream, unknown[]>();
    for (let next = streams; next.length > 0; next = usedNow(found, lists, serialize)) {
      for (const { items } of next) this.sources.add(items);
      for (const stream of next) {
        const items = { [Symbol.asyncIterator]: () => this.start(stream, this.ofItems) };
        const list = this.started.get(stream.items) ?? (await this.sources.toArray(items));
        this.started.set(stream.items, list);
        lists.set(stream, list);
      }
    }
    return found.replace([...lists.keys()], [...lists.values()]);
  }

  private serializeAround({ found, streams, trial }: Chosen): Serialized | undefined {
    const serializers = this.interceptors.flatMap((each) =>
      each?.takesLateItems ? [each.serialize] : [],
    );
    if (serializers.length < this.interceptors.length) return undefined;
    const valueWith = (lists: unknown[][]): unknown => found.replace(streams, lists);
    if (serializers.length === 0) {
      const lists = streams.map(() => ({ list: [], show: (item: unknown) => item }));
      return { value: valueWith(lists.map(({ list }) => list)), lists };
    }
    const [first, ...later] = serializers;
    const paths = streams.map(({ path }) => path);
    return serializeAround(trial ?? tryOut(first, streams.length, valueWith), later, paths);
  }

  /** A generator that was read before would pass for an empty list. */
  private start({ items, itemGuide }: NestedStream, preview: Preview): AsyncIterator<unknown> {
    if (this.started.has(items))
      throw new Error(
        `nestjs-xml: the reply of ${this.where} has the same async iterable as a streamed list and inside an item. Collect it into an array first.`,
      );
    this.started.set(items, undefined);
    return this.read(items, itemGuide, preview)[Symbol.asyncIterator]();
  }

  private read(
    source: AsyncIterable<unknown>,
    itemGuide: ListGuide | undefined,
    preview: Preview,
  ): AsyncIterable<unknown> {
    return this.sources.read(source, (item) => {
      const found = NestedStreams.in(item, itemGuide);
      const chosen = found && this.choose(found, preview);
      return chosen && this.collect(chosen);
    });
  }

  private warnOfUnread(): void {
    this.endpoint.warnings.once(
      'wrong-type',
      `an iterable of ${this.where}`,
      () =>
        `An async iterable in the result of ${this.where} is not read, as the app may mean to leave it out of the reply. To send it, put it in a property that the route's type declares as a list.`,
    );
  }

  private get where(): string | undefined {
    return this.endpoint.route.success?.payload.where;
  }
}

/** The unread streams that are sent after all, as that may depend on the items of those that were read. */
function usedNow(
  found: NestedStreams,
  read: ReadonlyMap<NestedStream, unknown[]>,
  serialize: Serialize | undefined,
): NestedStream[] {
  const unread = found.streams.filter((stream) => !read.has(stream));
  if (!serialize || unread.length === 0) return [];
  // The trial gets copies, since a `@Transform` may sort or reverse its list.
  const trial = tryOut(serialize, unread.length, (spies) =>
    found.replace(
      [...read.keys(), ...unread],
      [...[...read.values()].map((list) => [...list]), ...spies],
    ),
  );
  return unread.filter((_, at) => trial?.spies[at].isUsedAsList);
}

/** XML can hold a bigint, so one must not fail the trial. */
function toJson(value: unknown): unknown {
  return JSON.stringify(value, (_key, held: unknown) => (typeof held === 'bigint' ? 0 : held));
}
