import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';
import { mayBeList } from '../../shape/nodes.js';
import type { Chunks } from '../input.js';
import type { DroppedNode } from '../read/dropped-node.js';
import { ItemReader, NEEDS_BYTES, type ItemSettings } from './item-reader.js';
import { utf8Chunks } from './utf8-chunks.js';

/** A source that is always ready would otherwise keep the event loop from all other work. */
const MAX_BUSY_MS = 10;
/** Reading the clock for each small item would show in the speed. */
const ITEMS_PER_CHECK = 4;

/**
 * The items of one list in a document, which are read as your `for await` loop asks for them.
 * `@XmlItems()` and `codec.items()` give one. You can loop over it only once. If the document turns
 * out to be wrong or cut short, the loop throws.
 *
 * @example
 * ```ts
 *   import type { XmlItemStream } from 'nestjs-xml';
 *
 *   async function print(offers: XmlItemStream<{ price: number }, { currency: string }>) {
 *     for await (const offer of offers) console.log(offer.price, offers.document.currency);
 *   }
 * ```
 */
export interface XmlItemStream<Item = unknown, Doc = unknown> extends AsyncIterable<Item> {
  /**
   * All of the document that has been read so far, apart from the items of the list. It is complete
   * when the loop has ended.
   */
  readonly document: Doc;
}

export class ItemStream implements XmlItemStream {
  private readonly reader: ItemReader;
  private readonly empty: object;
  private isStarted = false;

  /** @param report is given all the nodes dropped so far, whenever there are new ones */
  constructor(
    private readonly settings: ItemSettings,
    private readonly input: Chunks,
    private readonly report: (dropped: readonly DroppedNode[]) => void,
  ) {
    this.reader = new ItemReader(settings);
    this.empty = mayBeList(settings.shape) ? [] : {};
  }

  get document(): unknown {
    const { document } = this.reader;
    return document === undefined ? this.empty : document;
  }

  /** It grows whenever the document gets keys that the sender chose. */
  get outsideSize(): number {
    return this.reader.outsideSize;
  }

  /** The line on which the item starts that the loop has now. */
  get line(): number {
    return this.reader.itemPosition.line;
  }

  /** After an error, the index of the item that was being read. `undefined` outside the items. */
  get failedIndex(): number | undefined {
    return this.reader.isInItem ? this.reader.count : undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<unknown, void> {
    if (this.isStarted)
      throw new Error(
        'nestjs-xml: the items can be looped over only once. To use them again, save them in the first loop.',
      );
    this.isStarted = true;
    const { reader, report } = this;
    const { streamSize = Infinity } = this.settings.limits;
    const chunks = utf8Chunks(this.input, streamSize, () => reader.endPosition);
    let reported = 0;
    const reportDropped = (): void => {
      if (reader.dropped.length > reported) report(reader.dropped);
      reported = reader.dropped.length;
    };
    let pausedAt = performance.now();
    try {
      for (const step of reader.read()) {
        if (step !== NEEDS_BYTES) yield step;
        else {
          const chunk = await chunks.next();
          if (chunk.done) reader.end();
          else reader.add(chunk.value);
        }
        if (step !== NEEDS_BYTES && reader.count % ITEMS_PER_CHECK !== 0) continue;
        if (performance.now() - pausedAt < MAX_BUSY_MS) continue;
        reportDropped();
        await setImmediate();
        pausedAt = performance.now();
      }
    } finally {
      reportDropped();
      await chunks.return();
    }
  }
}
