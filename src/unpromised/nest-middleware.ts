// We rely on Nest calling the adapter's `init` before it calls `configure` on the instance of any
// module. Afterwards it keeps a middleware function only in a closure.
import type { MiddlewareConsumer, NestModule } from '@nestjs/common';
import type { AbstractHttpAdapter, ModulesContainer } from '@nestjs/core';

type Applied = Parameters<MiddlewareConsumer['apply']>[number];

/** Lets `replace` stand in for each function or class that one app's modules apply as middleware. */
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
      if (!module || !configure) continue;
      module.configure = (consumer): unknown => {
        // A testing module can serve a second app, which must not get this one's replacements.
        module.configure = configure;
        const apply = consumer.apply.bind(consumer);
        consumer.apply = (...all) =>
          apply(...all.flat().map((each: unknown) => (each ? replace(each) : each) as Applied));
        return configure(consumer);
      };
    }
    return init();
  };
}
