// We rely on Nest registering each route through the adapter's method for its verb, after every
// module's `configure` and in the order of its controllers, with a function that has a copy of the
// handler's metadata.
import { RequestMethod, type Type } from '@nestjs/common';
import type { AbstractHttpAdapter, ModulesContainer } from '@nestjs/core';
import { handlersOf, read, type Handler } from './metadata.js';

export type HostModule = NonNullable<ReturnType<ModulesContainer['get']>>;
/** The function that Nest registers with the adapter for a route. */
export type Routed = (request: never, reply: never, next: never) => unknown;

/** One handler of one controller. */
export interface Site {
  readonly module: HostModule;
  readonly controller: Type;
  readonly method: string;
  readonly handler: Handler;
  /** The function whose metadata Nest reads: the handler, or an `instanceDecorator`'s wrapper of it. */
  readonly holder: object;
}

const HANDLER = 'nestjs-xml:handler';
const VERBS = Object.keys(RequestMethod).flatMap((key) =>
  /\d/.test(key) ? [] : key.toLowerCase(),
);

/** Every handler of the app, each marked so that it is recognised when Nest routes to it. */
export function markSites(modules: ModulesContainer): Site[] {
  return [...modules.values()].flatMap((module) =>
    [...module.controllers.values()].flatMap(({ metatype, instance }) => {
      const controller = metatype as Type;
      const onInstance = (method: string): unknown => instance && Reflect.get(instance, method);
      return [...handlersOf(controller)].map(([method, handler]) => {
        // A proxy may make a new wrapper on each access, and that can only copy the handler's metadata.
        const holder = (onInstance(method) === onInstance(method) && onInstance(method)) || handler;
        for (const target of [handler, holder]) Reflect.defineMetadata(HANDLER, handler, target);
        return { module, controller, method, handler, holder };
      });
    }),
  );
}

/**
 * Calls `listener` in place of each registration of a route with the adapter, with the route's
 * controller and handler. A route that the app adds to the adapter by hand has no `site`.
 */
export function onRouting(
  adapter: AbstractHttpAdapter,
  sites: readonly Site[],
  listener: (site: Site | undefined, routed: Routed, register: (routed: Routed) => void) => void,
): void {
  const byHandler = new Map<unknown, { sites: Site[]; seen: Routed[] }>();
  for (const site of sites) {
    const known = byHandler.get(site.handler) ?? { sites: [], seen: [] };
    byHandler.set(site.handler, known).get(site.handler)?.sites.push(site);
  }
  /**
   * Controllers that inherit one handler are told apart by the name that Nest 12 gives `routed`, or
   * else by their order.
   */
  const siteOf = (routed: Routed): Site | undefined => {
    const { sites, seen } = byHandler.get(read(HANDLER, routed)) ?? { sites: [], seen: [] };
    if (!seen.includes(routed)) seen.push(routed);
    const named = sites.filter((site) => routed.name === `${site.controller.name}.${site.method}`);
    return named.length === 1 ? named[0] : (sites[seen.indexOf(routed)] ?? sites.at(-1));
  };
  for (const verb of VERBS) {
    const register = Reflect.get(adapter, verb) as ((...args: unknown[]) => unknown) | undefined;
    if (!register) continue;
    Reflect.set(adapter, verb, (...args: unknown[]) => {
      const routed = args.at(-1) as Routed;
      if (typeof routed !== 'function') return register.apply(adapter, args);
      let result: unknown;
      listener(siteOf(routed), routed, (final) => {
        result = register.call(adapter, ...args.slice(0, -1), final);
      });
      return result;
    });
  }
}
