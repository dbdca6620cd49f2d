// Nest has no way to ask for a route's pipes. We rely on their order: global, global and scoped, the
// controller's, the handler's and the parameter's. We also rely on a pipe's class being among the
// `injectables` of the controller's module, where that module's `ModuleRef` can resolve it.
import { UsePipes, type PipeTransform, type Type } from '@nestjs/common';
import { ContextIdFactory, ModuleRef, type ApplicationConfig, type ContextId } from '@nestjs/core';
import { setupError } from '../../common/setup-error.js';
import { keySetBy, read } from './metadata.js';
import type { HostModule, Site } from './routing.js';

export type Pipe = PipeTransform | Type<PipeTransform>;
type Wrapper = NonNullable<ReturnType<HostModule['injectables']['get']>>;
type Resolve = (context: () => ContextId) => PipeTransform | Promise<PipeTransform>;

const PIPES = keySetBy(UsePipes({ transform: (value: unknown) => value }));

/**
 * Gives the function that finds, for a request, the pipes that Nest would run on a parameter.
 *
 * @param own those of the parameter itself
 * @throws if Nest has not created one of them
 */
export function pipesOn(
  { module, controller, holder, method }: Site,
  own: readonly Pipe[],
  config: ApplicationConfig,
): (request: object) => Promise<PipeTransform[]> {
  const local = [controller, holder]
    .flatMap((target) => read<Pipe[]>(PIPES, target) ?? [])
    .concat(own)
    .map((pipe): Resolve => {
      if (typeof pipe !== 'function') return () => pipe;
      const wrapper = module.injectables.get(pipe);
      if (wrapper) return (context) => instanceOf(wrapper, context);
      throw setupError(
        `${controller.name}.${method}`,
        `Nest has not created its pipe ${pipe.name}. Pass an instance of it.`,
      );
    });

  return async (request) => {
    let id: ContextId | undefined;
    const context = (): ContextId => (id ??= ContextIdFactory.getByRequest(request));
    const pipes = [...config.getGlobalPipes()];
    for (const wrapper of config.getGlobalRequestPipes())
      pipes.push(await instanceOf(wrapper, context));
    for (const resolve of local) pipes.push(await resolve(context));
    return pipes;
  };
}

function instanceOf(wrapper: Wrapper, context: () => ContextId): ReturnType<Resolve> {
  if (wrapper.isDependencyTreeStatic() && !wrapper.isTransient)
    return wrapper.instance as PipeTransform;
  const { instance: moduleRef } = (wrapper.host as HostModule).getProviderByKey<ModuleRef>(
    ModuleRef,
  );
  return moduleRef.resolve<PipeTransform>(wrapper.token, context(), { strict: true });
}
