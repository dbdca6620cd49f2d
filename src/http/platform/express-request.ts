import type { IncomingMessage } from 'node:http';
import { formatOf } from '../../common/media-type.js';
import type { Next } from '../../unpromised/express/router.js';

export interface ExpressRequest extends IncomingMessage {
  path: string;
  baseUrl: string;
  originalUrl: string;
  next: Next;
  body?: unknown;
  rawBody?: Buffer;
  _body?: boolean;
}

/** The format that `Content-Type` names. The body itself may be something else. */
export function statedFormat(request: IncomingMessage): 'xml' | 'json' | undefined {
  return formatOf(request.headers['content-type'] ?? '');
}

/** Whether a body is as `express.text()` or `express.raw()` leaves it. */
export function isTextOrBytes(body: unknown): body is string | Buffer {
  return typeof body === 'string' || Buffer.isBuffer(body);
}

/** Whether nothing has been read of the body yet. */
export function isUnread(request: IncomingMessage): boolean {
  return !request.readableDidRead && !request.readableEnded;
}

/** Whether the app is listening, as with `request.on('data')`, for a body that is still to come. */
export function hasBodyListener(request: IncomingMessage): boolean {
  return request.readableFlowing === true && isUnread(request);
}
