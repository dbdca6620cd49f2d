// We rely on Nest running a route's interceptors in the order of three lists that can still be
// changed in `configure`: the app's global ones, the controller's, and the handler's.
import type { NestInterceptor, Type } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { KEYS, read } from './metadata.js';
import type { Site } from './routing.js';

/**
 * Outermost first. A request-scoped one has no instance yet, so an empty object of its class stands
 * for it.
 */
export function interceptorsOn(site: Site, config: ApplicationConfig): object[] {
  const local = [...listOn(site.controller), ...listOn(site.holder)].map((each) =>
    typeof each === 'function'
      ? ((site.module.injectables.get(each)?.instance ?? (each as Type).prototype) as object)
      : each,
  );
  return [...globalInterceptors(config), ...local];
}

/**
 * Binds ahead of the app's interceptors. It slows each route that it is on, so it is global only if
 * one of theirs is.
 */
export function bindOutermost(
  interceptor: NestInterceptor,
  { controller, holder }: Site,
  config: ApplicationConfig,
): void {
  if (globalInterceptors(config).length > 0)
    return void config.getGlobalInterceptors().unshift(interceptor);
  const target = listOn(controller).length > 0 ? controller : holder;
  Reflect.defineMetadata(KEYS.interceptors, [interceptor, ...listOn(target)], target);
}

export function bindInnermost(interceptor: NestInterceptor, { holder }: Site): void {
  Reflect.defineMetadata(KEYS.interceptors, [...listOn(holder), interceptor], holder);
}

function listOn(target: object): object[] {
  return read<object[]>(KEYS.interceptors, target) ?? [];
}

function globalInterceptors(config: ApplicationConfig): object[] {
  const scoped = config
    .getGlobalRequestInterceptors()
    .map((wrapper) => (wrapper.instance as object | null) ?? wrapper);
  return [...config.getGlobalInterceptors(), ...scoped];
}
