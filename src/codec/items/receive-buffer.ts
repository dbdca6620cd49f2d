import type { ReadLimits } from '../../options/limits.js';
import type { Position } from '../scan/position.js';
import { Scanner } from '../scan/scanner.js';
import { Source } from '../scan/source.js';
import { TagFinder } from './tag-finder.js';

/** The scanner compares names four bytes at a time, and may start this far before a short one. */
const MARGIN = 4;

/** The part of a stream that has arrived and is still needed, in memory of this stream's own. */
export class ReceiveBuffer {
  /** The offset of the first byte that is still needed. It is never inside a character or a line end. */
  start = 0;
  private memory = Buffer.alloc(0);
  private source = new Source(this.memory);
  private scanner: Scanner | undefined = undefined;
  private isEnded = false;
  private readonly finder = new TagFinder();

  /** How many bytes have arrived from `start` on. */
  get length(): number {
    return this.source.bytes.length - this.start;
  }

  get startPosition(): Position {
    return this.source.positionOf(this.start);
  }

  get endPosition(): Position {
    return this.source.positionOf(this.source.bytes.length);
  }

  /** Lets go of the bytes before `start`, so that only the scanner's `at` stays a true offset. */
  add(chunk: Buffer): void {
    let { origin, bytes } = this.source;
    const distance = this.start - MARGIN;
    if (this.scanner && distance > 0) {
      origin = { offset: MARGIN, ...this.startPosition };
      bytes = bytes.subarray(distance);
      this.start = MARGIN;
      this.scanner.at -= distance;
      this.finder.moveBack(distance);
    }
    const length = bytes.length + chunk.length;
    const isFull = length > this.memory.length;
    if (isFull) this.memory = Buffer.alloc(length * 2);
    if (isFull || distance > 0) bytes.copy(this.memory);
    chunk.copy(this.memory, bytes.length);
    this.source.replaceBytes(this.memory.subarray(0, length), origin);
  }

  end(): void {
    this.isEnded = true;
  }

  /**
   * Whether the scanner can take its next step, or fail for a better reason than that it must wait.
   * It is `'too-far'` if that step would end more than `room` bytes after `start`.
   */
  hasTag(room: number): boolean | 'too-far' {
    const { scanner, source } = this;
    const at = scanner?.at ?? 0;
    const end = scanner?.isEmpty ? at : this.finder.find(source.bytes, at, source.depth === 0);
    if ((end < 0 ? source.bytes.length : end) - this.start > room) return 'too-far';
    return end >= 0 || this.isEnded;
  }

  /** Reads up to the root's start tag, which must have arrived. */
  startScanner(limits: ReadLimits, toleratesEntities?: boolean): Scanner {
    return (this.source = this.scanner = new Scanner(this.source.bytes, limits, toleratesEntities));
  }
}
