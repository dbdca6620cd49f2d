import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { Chunks } from './chunks.js';

const CHUNK_SIZE = 32 * 1024;
const logger = new Logger('XmlModule');

/** The bytes of a reply whose items are still arriving. It pulls them only as the client reads. */
export class ListStream extends Readable {
  private pending: Buffer[] = [];
  private pendingSize = 0;
  private hasRoom = false;
  private onRoom: (() => void) | undefined;
  private flushTimer: NodeJS.Immediate | undefined;

  /** Waits for the first chunk, so that a failure before it can still be a reply. */
  static of(chunks: Chunks, response: ServerResponse): Promise<ListStream> {
    return new Promise((resolve, reject: (error: Error) => void) => {
      let stream: ListStream | undefined;
      chunks((bytes) => {
        if (stream) return stream.add(bytes);
        resolve((stream = new ListStream(bytes, response)));
        return stream.room();
      }).then(
        () => stream?.finish(),
        (error: unknown) => (stream ? stream.abort(error) : reject(error as Error)),
      );
    });
  }

  private constructor(
    start: Buffer,
    private readonly response: ServerResponse,
  ) {
    super({ highWaterMark: CHUNK_SIZE });
    this.push(start);
  }

  override _read(): void {
    this.hasRoom = true;
    this.onRoom?.();
    this.onRoom = undefined;
  }

  /** It never comes once the stream is destroyed, so nothing more is pulled. */
  private room(): Promise<void> | undefined {
    if (this.hasRoom && !this.destroyed) return undefined;
    return new Promise((resolve) => (this.onRoom = resolve));
  }

  private finish(): void {
    this.flush();
    if (!this.destroyed) this.push(null);
  }

  /** Items that arrive in one turn of the event loop go out as one chunk. */
  private add(bytes: Buffer): Promise<void> | undefined {
    this.pending.push(bytes);
    this.pendingSize += bytes.length;
    this.flushTimer ??= setImmediate(() => this.flush());
    // A source that is always ready would otherwise keep the event loop to itself.
    return this.pendingSize >= CHUNK_SIZE ? nextTurn().then(() => this.room()) : this.room();
  }

  private flush(): void {
    clearImmediate(this.flushTimer);
    this.flushTimer = undefined;
    const chunk = Buffer.concat(this.pending);
    this.pending = [];
    this.pendingSize = 0;
    if (chunk.length === 0 || this.destroyed) return;
    // `push` may call `_read`, which has the last word.
    this.hasRoom = false;
    if (this.push(chunk)) this.hasRoom = true;
  }

  /** Cuts the connection, so that no client takes the part that it has for the whole list. */
  private async abort(error: unknown): Promise<void> {
    if (this.destroyed) return;
    logger.error(error);
    this.flush();
    await nextTurn();
    this.response.flushHeaders();
    await nextTurn();
    this.response.destroy();
  }
}
