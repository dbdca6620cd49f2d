import type { Type } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { KEYS, read, returnType } from '../unpromised/nest-metadata.js';
import { NEGOTIATES, type Route } from '../route/route.js';
import { mayBeList } from '../shape/nodes.js';
import type { Endpoint } from './core/endpoint.js';
import { gateGuard } from './gate.guard.js';
import { streamInterceptor } from './stream.interceptor.js';

export type HostModule = NonNullable<ReturnType<ModulesContainer['get']>>;

export function negotiatesGlobally(config: ApplicationConfig): boolean {
  return config.getGlobalInterceptors().some((each) => NEGOTIATES in each.constructor);
}

/** The instances of the app's own interceptors on a route, outermost first. */
export function interceptorsOn(
  { controller, handler }: Route,
  host: HostModule,
  config: ApplicationConfig,
): object[] {
  const local = [controller, handler]
    .flatMap((target) => read<object[]>(KEYS.interceptors, target) ?? [])
    .map((each) =>
      typeof each === 'function' ? (host.injectables.get(each as Type)?.instance ?? each) : each,
    );
  return [...globalInterceptors(config), ...(local as object[])].filter(
    (each) => each !== streamInterceptor,
  );
}

/**
 * Adds our guard and, where a stream is possible, our interceptor. Both hold no state and pass
 * over requests that are not ours, so they do no harm to another app with the same controller.
 */
export function enhance({ route, interceptors }: Endpoint, config: ApplicationConfig): void {
  const { controller, handler, method, success } = route;
  place(KEYS.guards, handler, gateGuard, 'last');

  const isIntercepted = interceptors.length > 0;
  const mayStream = success && (isIntercepted || mayBeList(success.payload.model.shape));
  if (!mayStream || returnType(controller, method) === Array) return;
  if (isIntercepted) place(KEYS.interceptors, handler, streamInterceptor, 'last');

  // An interceptor slows every route that it is on, so it goes no further out than it must.
  if (globalInterceptors(config).length > 0) {
    const globals = config.getGlobalInterceptors();
    if (globals[0] !== streamInterceptor) globals.unshift(streamInterceptor);
  } else {
    place(
      KEYS.interceptors,
      read(KEYS.interceptors, controller) ? controller : handler,
      streamInterceptor,
      'first',
    );
  }
}

function globalInterceptors(config: ApplicationConfig): object[] {
  const scoped = config
    .getGlobalRequestInterceptors()
    .map((wrapper) => (wrapper.instance as object | null) ?? wrapper);
  return [...config.getGlobalInterceptors(), ...scoped];
}

function place(key: unknown, target: object, enhancer: object, end: 'first' | 'last'): void {
  const list = read<object[]>(key, target) ?? [];
  if (list.at(end === 'first' ? 0 : -1) === enhancer) return;
  Reflect.defineMetadata(key, end === 'first' ? [enhancer, ...list] : [...list, enhancer], target);
}
