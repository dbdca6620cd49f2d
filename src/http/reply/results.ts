import { HttpException, StreamableFile } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { wrapReply } from '../../unpromised/nest/reply.js';
import { exchangeOf, openExchange, type Reply } from '../core/exchange.js';
import type { Platform } from '../core/platform.js';
import type { Encoder } from './encoder.js';
import { ReadyXml } from './ready-xml.js';

/** Brings to the encoder the results that a platform would send without serializing, such as strings. */
export function watchResults(
  adapter: AbstractHttpAdapter,
  platform: Platform,
  encoder: Encoder,
): void {
  wrapReply<Reply>(adapter, (send) => (reply, result, status) => {
    const exchange = result instanceof ReadyXml ? openExchange(reply) : exchangeOf(reply);
    if (!exchange && platform.serializes(reply, result)) return send(reply, result, status);

    // Middleware or a guard has thrown on a refused body. Bad JSON would never have reached it, so
    // the client gets the refusal and not a 500.
    const refusal = status === 500 && !exchange?.hasPassedGuards && exchange?.parsed?.refusal;
    if (refusal instanceof HttpException)
      return adapter.reply(reply, refusal.getResponse(), refusal.getStatus()) as unknown;
    if (status) adapter.status(reply, status);

    let body = result;
    if (exchange && result instanceof ReadyXml && (result.data || exchange.endpoint?.negotiator)) {
      const { data, render, isText } = result;
      if (!data || exchange.choice?.format !== 'json')
        exchange.ready = { status: reply.statusCode, render, isText, data };
      body = data ?? '';
    }
    const isObject = typeof body === 'object' && body !== null;
    const isOpaque =
      body instanceof StreamableFile || body instanceof Error || ArrayBuffer.isView(body);
    const isSerialized = platform.serializes(reply, body);
    // Planning now takes a preset XML type off a JSON reply, before Nest warns of it.
    const plan = isOpaque ? undefined : encoder.plan(reply, isObject);
    if (plan && (body === null || body === undefined)) return send(reply, undefined, status);
    if (plan && !isSerialized) return platform.send(reply, encoder.encode(reply, plan, body));
    if (plan && exchange?.ready) platform.expectXml?.(reply);

    if (!exchange || reply.statusCode >= 400) return send(reply, body, status);
    exchange.isSending = true;
    try {
      return send(reply, body, status);
    } finally {
      exchange.isSending = false;
    }
  });
}
