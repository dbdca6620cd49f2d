import type { IncomingMessage } from 'node:http';

/** How a body is compressed: its `Content-Encoding` in lower case, or `identity` if it is not. */
export function codingOf({ headers }: Pick<IncomingMessage, 'headers'>): string {
  return headers['content-encoding']?.trim().toLowerCase() || 'identity';
}
