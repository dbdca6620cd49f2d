// We rely on Nest calling the adapter's `init` before it calls `configure` on the instance of any
// module. Afterwards it keeps a middleware function only in a closure.
import type { MiddlewareConsumer, NestModule } from '@nestjs/common';
import type { AbstractHttpAdapter, ModulesContainer } from '@nestjs/core';

type Applied = Parameters<MiddlewareConsumer['apply']>[number];

const hooked = new WeakSet<object>();

/**
 * Has each function or class that a module applies as middleware go through `replace`. That also
 * holds for later apps of the same testing module, whose adapters are not known before `configure`.
 */
export function onMiddleware(
  adapter: AbstractHttpAdapter,
  modules: ModulesContainer,
  replace: (middleware: object) => object,
): void {
  const init = adapter.init.bind(adapter);
  adapter.init = () => {
    for (const { instance } of modules.values()) {
      const module = instance as Partial<NestModule> | undefined;
      const configure = module?.configure?.bind(module);
      if (!module || !configure || hooked.has(module)) continue;
      hooked.add(module);
      module.configure = (consumer): unknown => {
        const apply = consumer.apply.bind(consumer);
        consumer.apply = (...all) =>
          apply(...all.flat().map((each: unknown) => (each ? replace(each) : each) as Applied));
        return configure(consumer);
      };
    }
    return init();
  };
}
