// We rely on Nest, and its default exception filter, sending every result through the method
// `reply` of the adapter's instance. Only there can a handler's string result be told from a
// body that is already serialized.
import type { AbstractHttpAdapter } from '@nestjs/core';

export type Send<Reply> = (reply: Reply, body: unknown, status?: number) => unknown;

/** Replaces how one app sends its results. `wrap` is given the adapter's own way. */
export function wrapReply<Reply>(
  adapter: AbstractHttpAdapter,
  wrap: (send: Send<Reply>) => Send<Reply>,
): void {
  adapter.reply = wrap(adapter.reply.bind(adapter));
}
