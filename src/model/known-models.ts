import type { Type } from '@nestjs/common';
import {
  extraModelsOf,
  modelsIn,
  propertyKeys,
  propertyMetadata,
  schemaName,
} from '../unpromised/swagger/metadata.js';

/** The classes that a class's properties and `@ApiExtraModels` name. */
export function modelsUsedBy(type: Type): Type[] {
  const typed = propertyKeys(type).flatMap((key) => modelsIn(propertyMetadata(type, key).type));
  return [...extraModelsOf(type), ...typed];
}

/** The classes, and all that they lead to. */
export function reachableModels(
  roots: readonly Type[],
  usedBy: (type: Type) => readonly Type[] = modelsUsedBy,
): Type[] {
  const found = new Set(roots);
  for (const type of found) for (const model of usedBy(type)) found.add(model);
  return [...found];
}

/**
 * The derived types that imported classes list in a static `xsiTypes`. They may hold each other,
 * and Swagger would follow such a circle of extra models without end.
 */
export function derivedModels(roots: readonly Type[]): Map<string, Type> {
  const lists = reachableModels(roots).map((type) => (type as { xsiTypes?: unknown }).xsiTypes);
  const derived = lists.map((list) => (typeof list === 'function' ? (list as () => Type[])() : []));
  return new Map([...new Set(derived)].flat().map((type) => [schemaName(type), type]));
}

/** The class with this schema name, among these and all that they lead to. */
export function findModel(name: string, roots: readonly Type[]): Type | undefined {
  return reachableModels(roots).find((type) => schemaName(type) === name);
}
