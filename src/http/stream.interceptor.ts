import type { NestInterceptor } from '@nestjs/common';
import { concatMap, map, of } from 'rxjs';
import { exchangeIn } from './core/exchange.js';
import { isItemStream, ItemSource } from '../unpromised/nest-serializers.js';

/**
 * Goes on the routes that may return a stream: outermost, where it sends the items as the app's
 * interceptors have left them, and innermost too, where it keeps the stream safe from them.
 */
export const streamInterceptor: NestInterceptor = {
  intercept(context, next) {
    const exchange = exchangeIn(context);
    if (!exchange?.endpoint.negotiator) return next.handle();
    if (exchange.isWatched) {
      const wrap = (result: unknown): unknown =>
        isItemStream(result) && !exchange.source
          ? (exchange.source = new ItemSource(result, exchange.endpoint.interceptors, context))
          : result;
      return next.handle().pipe(map(wrap));
    }
    exchange.isWatched = true;
    return next
      .handle()
      .pipe(
        concatMap((result: unknown) =>
          exchange.source || isItemStream(result)
            ? exchange.streamer.stream(result, context)
            : of(result),
        ),
      );
  },
};
