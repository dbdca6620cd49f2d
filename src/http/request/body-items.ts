/** The items of a request's body, in whichever format they came. */
export interface BodyItems {
  /** What is outside the list, so far. */
  readonly document: unknown;
  /** The line of the item that was given last, or of the one that failed. */
  readonly line?: number;
  /** After an error, the index of the item that was being read. */
  readonly failedIndex?: number;
  /** Called when the loop begins. */
  open(): Iterable<unknown> | Promise<Iterable<unknown> | AsyncIterable<unknown>>;
  /** Checks the document before an item is given. */
  beforeItem?(): void;
  /** Checks an item before the pipes get it. */
  check?(item: unknown): void;
  /** Checks the document after the last item. */
  finish?(): void;
  /** Called however the loop ends. */
  release?(): void;
}
