import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Logger } from '@nestjs/common';

const CHUNK_SIZE = 32 * 1024;
const logger = new Logger('XmlModule');

/** The bytes of a reply whose items are still arriving. It pulls them only as the client reads. */
export class ListStream extends Readable {
  private pending: Buffer[] = [];
  private pendingSize = 0;
  private isPumping = false;
  private hasRoom = true;
  private flushTimer: NodeJS.Immediate | undefined;

  /** @param start the head and the first item, which are encoded while a failure can still be a reply */
  constructor(
    start: Buffer,
    private readonly rest: AsyncIterator<Buffer>,
    private readonly response: ServerResponse,
  ) {
    super({ highWaterMark: CHUNK_SIZE });
    this.push(start);
  }

  override _read(): void {
    this.hasRoom = true;
    if (!this.isPumping) void this.pump();
  }

  private async pump(): Promise<void> {
    this.isPumping = true;
    try {
      while (this.hasRoom && !this.destroyed) {
        const next = await this.rest.next();
        if (this.destroyed) return;
        if (next.done) return void (this.flush(), this.push(null));
        this.add(next.value);
        // A source that is always ready would otherwise keep the event loop to itself.
        if (this.pendingSize >= CHUNK_SIZE) await nextTurn();
      }
      this.isPumping = false;
    } catch (error) {
      if (!this.destroyed) await this.abort(error);
    }
  }

  /** Items that arrive in one turn of the event loop go out as one chunk. */
  private add(bytes: Buffer): void {
    this.pending.push(bytes);
    this.pendingSize += bytes.length;
    this.flushTimer ??= setImmediate(() => this.flush());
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
    logger.error(error);
    this.flush();
    await nextTurn();
    this.response.flushHeaders();
    await nextTurn();
    this.response.destroy();
  }
}
