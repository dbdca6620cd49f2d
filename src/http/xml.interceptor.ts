import {
  Inject,
  Injectable,
  Optional,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  type OnModuleInit,
  type Type,
} from '@nestjs/common';
import { HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { concatMap, type Observable } from 'rxjs';
import { BOUND } from '../route/metadata-keys.js';
import { NEGOTIATES, optsIn } from '../route/route.js';
import { handlersOf, read } from '../unpromised/nest/metadata.js';
import { isItemStream, NEST_STREAMS_ITEMS } from '../unpromised/nest/serializers.js';
import { exchangeOf, type Exchange, type Reply, type Request } from './core/exchange.js';
import { checkBody } from './request/body-check.js';
import { serverOf } from './server.js';

/** `XmlModule` provides this to the whole app. */
export const XML_MODULE_PRESENT = 'nestjs-xml:present';

/**
 * The interceptor behind the route decorators. After your guards have passed, it refuses a request
 * that the route cannot serve, checks the XSD and starts streams.
 *
 * The decorators bind it for you. If you bind it yourself, it acts like `@XmlNegotiated()` on a
 * controller or a handler, and like `routes: 'all'` as a global interceptor. Its place among your
 * interceptors does not matter. It needs `XmlModule`.
 *
 * @example
 * ```ts
 *   import { Controller, UseInterceptors } from '@nestjs/common';
 *   import { XmlInterceptor } from 'nestjs-xml';
 *
 *   @ UseInterceptors(XmlInterceptor)
 *   @ Controller('products')
 *   class ProductsController {}
 * ```
 */
@Injectable()
export class XmlInterceptor implements NestInterceptor, OnModuleInit {
  @Optional() @Inject(XML_MODULE_PRESENT) private readonly hasModule?: boolean;
  @Optional() @Inject(HttpAdapterHost) private readonly host?: HttpAdapterHost;
  @Optional() @Inject(ModulesContainer) private readonly modules?: ModulesContainer;

  /**
   * Stops start-up if a controller uses XML and `XmlModule` is not imported. Nest calls this for
   * you.
   */
  onModuleInit(): void {
    if (this.hasModule || !this.host?.httpAdapter) return;
    const user = [...(this.modules?.values() ?? [])]
      .flatMap(({ controllers }) => [...controllers.keys()] as Type[])
      .find((each) => [each, ...handlersOf(each).values()].some((holder) => read(BOUND, holder)));
    if (user) throw missingModule(user);
  }

  /** Handles one request. Nest calls this for you. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getType() !== 'http') return next.handle();
    const [request, reply] = context.getArgs<[Request, Reply]>();
    const server = serverOf(request);
    if (!server && optsIn(this)) throw missingModule(context.getClass());
    const exchange = exchangeOf(reply);
    const endpoint = exchange?.endpoint;
    if (!server || !exchange || !endpoint) return next.handle();

    const { streamer, contracts, platform } = server;
    const onStream = (
      use: (result: unknown, isHandlers: boolean) => Promise<unknown>,
    ): Observable<unknown> => {
      if (!endpoint.watchesResult || leavesResultAlone(exchange)) return next.handle();
      const watch = (result: unknown): Promise<unknown> | unknown[] => {
        // A handler gives several results if it returns an Observable, or is retried.
        const isHandlers = exchange.innermost === watch;
        if (isHandlers) exchange.result = result;
        else exchange.result ??= result;
        if (isItemStream(result) || (exchange.wrappers && !isHandlers))
          return use(result, isHandlers);
        // Streams inside a result are dealt with before any interceptor of the app's gets it.
        return (isHandlers && streamer.sendNested(result, exchange, reply, context)) || [result];
      };
      exchange.innermost = watch;
      return next.handle().pipe(concatMap(watch));
    };
    // Where the app has interceptors it is bound a second time, inside them, to keep a stream from them.
    if (exchange.hasPassedGuards)
      return onStream((result, isHandlers) =>
        isItemStream(result) && (isHandlers || !exchange.wrappers)
          ? streamer.protect(result, exchange, reply, context)
          : Promise.resolve(result),
      );
    exchange.hasPassedGuards = true;

    const { choice, response } = exchange;
    checkBody(request, exchange, contracts);
    if (choice?.format === 'xml') platform.expectXml?.(reply);
    else if (!choice && endpoint.negotiator && !endpoint.mayRefuseLater(response.req))
      throw endpoint.negotiator.refusal(response.req);
    return onStream((result) => streamer.send(result, exchange, reply, context));
  }
}

Reflect.set(XmlInterceptor, NEGOTIATES, true);

/** A client that does not ask for XML gets what the app sent before it had the module. */
function leavesResultAlone({ endpoint, choice }: Exchange): boolean {
  const leavesStreams = endpoint?.route.policies.leavesStreamsToNest === true;
  return NEST_STREAMS_ITEMS && leavesStreams && choice?.format !== 'xml';
}

function missingModule(controller: Type): Error {
  return new Error(
    `nestjs-xml: ${controller.name} uses XML, but XmlModule is not imported. Add XmlModule to the imports of the root module.`,
  );
}
