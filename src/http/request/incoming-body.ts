import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { setupError } from '../../common/setup-error.js';
import { lingerOnClose } from '../../unpromised/node/lingering-close.js';
import { wronglyDecoded } from './decoded-text.js';
import { maxSentSize, tooLarge, unreadable } from './read-bytes.js';

/** How far past its limit a body is still discarded, so that its sender gets to read the 413. */
const GRACE = 16 * 1024 * 1024;

/**
 * The bytes of a streamed body as they were sent. They wait in the connection until they are asked
 * for, and those that nobody takes are discarded.
 */
export class IncomingBody {
  /** How many bytes have been taken. */
  private size = 0;
  /** A failed `pipeline` takes it off the request. */
  private readonly socket: Socket;
  private readonly wasLookedAt: boolean;
  private failure: Error | undefined = undefined;
  private isReleased = false;
  private isReplied = false;
  private wake: (() => void) | undefined = undefined;

  /** @param stream the request, or what a hook has piped it into */
  constructor(
    readonly request: IncomingMessage,
    response: ServerResponse,
    readonly stream: Readable,
    private readonly limit: number,
    private readonly where: string,
  ) {
    this.socket = request.socket;
    this.wasLookedAt = stream.readableDidRead;
    // A listener of the app's would let the bytes run past while the guards work. It gets them as we read.
    if (stream.readableFlowing) stream.pause();
    stream.on('error', (error) => this.fail(error));
    response.once('close', () => {
      if (!this.isReplied && !response.writableEnded) this.fail(new Error('aborted'));
      this.afterReply();
    });
    response.once('finish', () => {
      if (request.httpVersionMajor < 2 && !request.complete) lingerOnClose(this.socket);
      this.afterReply();
    });
  }

  /** Whether something else has started to read the body since it was set aside. */
  get isTaken(): boolean {
    if (this.isReleased) return false;
    const { readableFlowing, readableEnded, readableDidRead } = this.stream;
    return readableFlowing === true || readableEnded || (readableDidRead && !this.wasLookedAt);
  }

  /** Ends only if the body is whole. */
  async *chunks(): AsyncGenerator<Buffer, void> {
    const { request, stream, limit } = this;
    const maxSent = maxSentSize(request, limit);
    const wake = (): void => this.wake?.();
    stream.on('readable', wake).on('end', wake).on('close', wake);
    request.on('close', wake);
    for (;;) {
      // An HTTP/2 stream that is reset ends as if it were whole.
      const isCut = request.aborted || (stream.destroyed && !stream.readableEnded);
      if (this.failure || isCut) throw unreadable(this.failure ?? new Error('aborted'));
      if (this.isReleased)
        throw setupError(
          this.where,
          'the reply was sent before the loop had taken all the items. Await the loop over @XmlItems() before the handler returns.',
        );
      if (stream.readableEnded) return;
      const data = stream.read() as Buffer | string | null;
      if (data === null) {
        await new Promise<void>((resolve) => (this.wake = resolve));
        continue;
      }
      const chunk = typeof data === 'string' ? bytesOf(data, stream) : data;
      this.size += chunk.length;
      yield chunk;
      if (this.size > maxSent) throw tooLarge(limit);
    }
  }

  /**
   * Discards the rest. Many clients read no reply until they have sent everything, and the next
   * request on the connection comes behind it.
   */
  release(): void {
    const { request, stream } = this;
    if (this.isReleased) return;
    this.isReleased = true;
    this.wake?.();
    // Destroying a hook's stream could take the connection with it.
    if (stream !== request) request.unpipe();
    request.on('readable', () => this.discard());
    this.discard();
  }

  private discard(): void {
    const { request, limit } = this;
    while (this.size <= limit + GRACE) {
      const data = request.read() as Buffer | string | null;
      if (data === null) return;
      this.size += data.length;
    }
    if (this.isReplied) this.socket.destroy();
  }

  private afterReply(): void {
    this.isReplied = true;
    if (this.isReleased) this.discard();
    else this.release();
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.wake?.();
  }
}

/** Middleware may have called `setEncoding`, which puts U+FFFD for bytes that it cannot decode. */
function bytesOf(text: string, { readableEncoding }: Readable): Buffer {
  if (text.includes('\uFFFD')) throw wronglyDecoded();
  return Buffer.from(text, readableEncoding ?? 'utf8');
}
