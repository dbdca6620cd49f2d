// Swagger exports its metadata keys, but not what it keeps under them. We rely on that layout for a
// model: a list of `:key` names, each property's options, and lists of `@ApiSchema` options and of
// extra models.
import type { Type } from '@nestjs/common';
import { DECORATORS } from '@nestjs/swagger';
import { isHook } from './before-read.js';
import { resolveLazy } from './lazy-type.js';
import { TEMPORAL_SCHEMAS } from './temporal.js';

/** What `@ApiProperty` and the CLI plugin record of one property. */
export type PropertyMetadata = Record<string | symbol, unknown>;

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
  ...TEMPORAL_SCHEMAS.keys(),
]);

/** A class and its bases, base first. */
export function lineage(type: Type): Type[] {
  const base = Object.getPrototypeOf(type) as Type;
  return base.prototype ? [...lineage(base), type] : [type];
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

/** A property's `enumName`, and the options that decide the values of the component of that name. */
export interface NamedEnum {
  readonly name: string;
  readonly declaration: readonly unknown[];
}

export function namedEnumsOf(type: Type): NamedEnum[] {
  return propertyKeys(type).flatMap((key) => {
    const property = propertyMetadata(type, key);
    if (typeof property.enumName !== 'string') return [];
    const value = (property.items as PropertyMetadata | undefined) ?? property;
    const declaration = [value.enum ?? property.enum, value.type, property.enumSchema];
    return [{ name: property.enumName, declaration }];
  });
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
  return models.filter((model) => model && !isHook(model)).flatMap(modelsIn);
}
