import { randomUUID } from 'node:crypto';
import type { SplitDocument } from '../../codec/write/writer.js';

/** Splits one reply's body at those of its lists that are given. The others are empty. */
export type Split = (lists: ReadonlySet<readonly unknown[]>) => SplitDocument;

/** What is to go in the place of an empty array in a reply. */
export interface StreamedList {
  readonly items: AsyncIterable<unknown>;
  /** What the app's serializers leave of an item: a list of it, or of nothing. */
  readonly show: (item: unknown, index: number) => readonly unknown[];
}

/**
 * Hands over a body's bytes an item at a time, with the first item in the first chunk, and waits
 * whenever `write` gives a promise. A generator would cost more promises for each item.
 */
export type Chunks = (write: (bytes: Buffer) => Promise<void> | undefined) => Promise<void>;

/** Nothing if some list cannot be written apart from the rest. */
export function chunksOf(
  split: Split,
  lists: ReadonlyMap<readonly unknown[], StreamedList>,
): Chunks | undefined {
  const whole = split(new Set(lists.keys()));
  const order = new Set(whole.gaps.map(({ list }) => list));
  if (order.size !== lists.size || whole.gaps.length !== lists.size) return undefined;

  return async (write) => {
    // A list is started only when those before it have ended, as they may share a connection. If it
    // is empty, the tags around it change, so the body is split again without it.
    let document: SplitDocument | undefined = whole;
    let at = 0;
    for (const list of order) {
      const { items, show } = lists.get(list) as StreamedList;
      let read = 0;
      let written = 0;
      for await (const item of items) {
        for (const shown of show(item, read++)) {
          document ??= split(order);
          const bytes = document.gaps[at].encode(shown, written);
          const room = write(written++ === 0 ? Buffer.concat([document.texts[at], bytes]) : bytes);
          if (room) await room;
        }
      }
      if (written > 0) at++;
      else {
        order.delete(list);
        document = undefined;
      }
    }
    await write((document ?? split(order)).texts[at]);
  };
}

/** As `Writer.split`, for JSON. */
export function splitJson(value: unknown, lists: ReadonlySet<readonly unknown[]>): SplitDocument {
  const mark = randomUUID();
  const gaps: SplitDocument['gaps'][number][] = [];
  const text = JSON.stringify(value, (_key, held: unknown[]) => {
    if (!lists.has(held)) return held;
    gaps.push({ list: held, encode: encodeJsonItem });
    return [mark];
  });
  return { texts: text.split(`"${mark}"`).map((part) => Buffer.from(part)), gaps };
}

function encodeJsonItem(item: unknown, index: number): Buffer {
  const { toJSON } = (item ?? {}) as { toJSON?: unknown };
  // In an array, `toJSON()` is given the item's index.
  const value =
    typeof toJSON === 'function'
      ? { toJSON: (): unknown => toJSON.call(item, String(index)) }
      : item;
  const json = JSON.stringify(value) as string | undefined;
  return Buffer.from((index > 0 ? ',' : '') + (json ?? 'null'));
}
