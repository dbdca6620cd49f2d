import type { Type } from '@nestjs/common';
import { ApiExtraModels, DECORATORS } from '@nestjs/swagger';

/** What `@ApiProperty` and the CLI plugin record of one property. */
export type PropertyMetadata = Record<string | symbol, unknown>;

/** The static method that the Swagger CLI plugin adds to DTOs and controllers. */
export const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';
export type PluginFactory = () => Record<string, PropertyMetadata>;

const HOOK = Symbol.for('nestjs-xml:hook');
const BUILT_INS = new Set<unknown>([
  String,
  Number,
  Boolean,
  Object,
  Array,
  Date,
  BigInt,
  Function,
  Promise,
]);

/** A class and its bases, base first. */
export function lineage(type: Type): Type[] {
  const base = Object.getPrototypeOf(type) as Type;
  return base.prototype ? [...lineage(base), type] : [type];
}

export function pluginFactory(type: Type): PluginFactory | undefined {
  return Object.hasOwn(type, PLUGIN_FACTORY)
    ? (Reflect.get(type, PLUGIN_FACTORY) as PluginFactory)
    : undefined;
}

export function propertyKeys(type: Type): string[] {
  const keys = Reflect.getMetadata(
    DECORATORS.API_MODEL_PROPERTIES_ARRAY,
    type.prototype as object,
  ) as string[] | undefined;
  return (keys ?? []).map((key) => key.slice(1));
}

export function propertyMetadata(type: Type, key: string): PropertyMetadata {
  return (
    (Reflect.getMetadata(DECORATORS.API_MODEL_PROPERTIES, type.prototype as object, key) as
      PropertyMetadata | undefined) ?? {}
  );
}

export function ownSchemaOptions(type: Type): Record<string, unknown> {
  return (
    (
      Reflect.getOwnMetadata(DECORATORS.API_SCHEMA, type) as Record<string, unknown>[] | undefined
    )?.at(-1) ?? {}
  );
}

export function schemaName(type: Type): string {
  return (ownSchemaOptions(type).name as string | undefined) ?? type.name;
}

/** Swagger takes a function named `type` for a lazy reference. */
export function resolveLazy(type: unknown): unknown {
  return typeof type === 'function' && type.name === 'type' ? (type as () => unknown)() : type;
}

export function isModel(type: unknown): type is Type {
  return typeof type === 'function' && type.prototype !== undefined && !BUILT_INS.has(type);
}

/** The classes that a `type` option mentions. */
export function modelsIn(option: unknown): Type[] {
  const type = resolveLazy(option);
  if (Array.isArray(type)) return type.flatMap(modelsIn);
  if (isModel(type)) return [type];
  // The plugin describes an object literal's type as a record of properties.
  const literal =
    typeof type === 'object' && type !== null
      ? (Object.values(type) as ({ type?: unknown } | null)[])
      : [];
  return literal.flatMap((property) => modelsIn(property?.type));
}

export function extraModelsOf(target: object): Type[] {
  const models =
    (Reflect.getMetadata(DECORATORS.API_EXTRA_MODELS, target) as object[] | undefined) ?? [];
  return models.filter((model) => model && !(HOOK in model)).flatMap(modelsIn);
}

const hooked = new WeakSet<Type>();

/**
 * Runs `listener` whenever Swagger is about to read a DTO or a controller. It is registered as a
 * lazy extra model, which Swagger resolves first and then ignores, as it gives no class.
 */
export function beforeSwaggerReads(target: Type, listener: () => void): void {
  if (hooked.has(target)) return;
  hooked.add(target);
  const type = (): object => {
    listener();
    return {};
  };
  ApiExtraModels(Object.assign(type, { [HOOK]: true }))(target);
}
