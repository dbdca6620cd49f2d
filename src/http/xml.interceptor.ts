import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import type { Observable } from 'rxjs';
import { NEGOTIATES } from '../route/route.js';
import { throwRefusal } from './gate.guard.js';
import { missingModule } from './module-check.guard.js';
import { isServed } from './server.js';

/**
 * Negotiates the routes that it is bound to, as `@XmlNegotiated()` does. Bound globally, it is
 * `routes: 'all'`. Its place among other interceptors does not matter, and it needs `XmlModule`.
 *
 * @example
 * \@UseInterceptors(XmlInterceptor)
 * \@Controller('products')
 * class ProductsController {}
 */
@Injectable()
export class XmlInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getType() === 'http' && !isServed(context.getArgByIndex(0))) throw missingModule();
    throwRefusal(context);
    return next.handle();
  }
}

Reflect.set(XmlInterceptor, NEGOTIATES, true);
