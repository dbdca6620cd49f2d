// Swagger reads an extra model anew each time that it is named, so a document names each only once.
import type { Type } from '@nestjs/common';
import { reachableModels } from '../model/known-models.js';
import { hookModel } from '../unpromised/swagger/before-read.js';
import { addModels } from '../unpromised/swagger/operation.js';

let unread = new Set<Type>();
const published = new Set<Type>();

export function beginDocument(controllers: Iterable<Type>): void {
  unread = new Set(controllers);
  published.clear();
}

/** A controller that is not expected may be part of a document that nobody announced. */
export function beginController(controller: Type): void {
  if (!unread.delete(controller)) beginDocument([]);
}

export function publishModels(handler: object, models: readonly Type[]): void {
  const hooks = models.map((model) =>
    hookModel(() => {
      if (published.has(model)) return undefined;
      for (const each of reachableModels([model])) published.add(each);
      return model;
    }),
  );
  addModels(handler, hooks);
}
