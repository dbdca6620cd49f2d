// Swagger has no hook for libraries. We rely on it resolving the lazy extra models of a DTO or a
// controller before it reads anything else of the class, and on it ignoring one that gives no class.
import type { Type } from '@nestjs/common';
import { ApiExtraModels, DECORATORS } from '@nestjs/swagger';
import { lazyType } from './lazy-type.js';

const HOOK = Symbol.for('nestjs-xml:hook');
const hooked = new WeakSet<Type>();

/** Runs `listener` whenever Swagger is about to read the class. A class keeps its first listener. */
export function beforeSwaggerReads(target: Type, listener: () => void): void {
  if (hooked.has(target)) return;
  hooked.add(target);
  // The listeners of its bases would do their work for classes that Swagger is not reading.
  const models = (Reflect.getMetadata(DECORATORS.API_EXTRA_MODELS, target) ?? []) as object[];
  const kept = models.filter((model) => !model || !isHook(model));
  Reflect.defineMetadata(DECORATORS.API_EXTRA_MODELS, kept, target);
  ApiExtraModels(hookModel(() => void listener()))(target);
}

/** An extra model that is chosen, if there is to be one, only when Swagger comes to it. */
export function hookModel(choose: () => Type | undefined): Type {
  const hook = lazyType(() => choose() ?? {});
  return Object.assign(hook, { [HOOK]: true }) as unknown as Type;
}

export function isHook(extraModel: object): boolean {
  return HOOK in extraModel;
}
