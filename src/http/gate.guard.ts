import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { exchangeIn } from './core/exchange.js';

export function throwRefusal(context: ExecutionContext): true {
  const refusal = exchangeIn(context)?.refusal;
  if (refusal) throw refusal;
  return true;
}

/** The last guard of every XML route. It costs far less than an interceptor would. */
export const gateGuard: CanActivate = { canActivate: throwRefusal };
