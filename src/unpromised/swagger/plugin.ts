// We rely on the Swagger CLI plugin keeping what it learns in a static method of each class,
// `_OPENAPI_METADATA_FACTORY`, which gives a DTO's properties in their declared order. Under SWC,
// `loadPluginMetadata` sets it after the decorators have run, and gives controllers one too.
// Swagger's mapped types get one with or without the plugin: a function without that name, which
// gives what the plugin has said of their source class.
import type { Type } from '@nestjs/common';
import { lineage } from './metadata.js';

const FACTORY = '_OPENAPI_METADATA_FACTORY';

/** The options of each property, or the response of each handler. */
export type PluginMetadata = Record<string, Record<string | symbol, unknown> | undefined>;

/** The class's own factory. It is another function once new metadata has been loaded. */
export function pluginFactory(type: Type): (() => PluginMetadata) | undefined {
  return Object.hasOwn(type, FACTORY)
    ? (Reflect.get(type, FACTORY) as () => PluginMetadata)
    : undefined;
}

/** Tells whether metadata has been loaded for a class or its bases since it was taken. */
export type PluginVersion = readonly unknown[];

export function pluginVersion(type: Type): PluginVersion {
  return lineage(type).map(pluginFactory);
}

export function isSameVersion(type: Type, earlier: PluginVersion | undefined): boolean {
  return earlier !== undefined && pluginVersion(type).every((each, at) => each === earlier[at]);
}

export function pluginMetadata(type: Type): PluginMetadata {
  return pluginFactory(type)?.call(type) ?? {};
}

/** The class or base for which the plugin lists the property with no type, as it does for `data: T`. */
export function listedWithoutType(type: Type, key: string): Type | undefined {
  const owner = lineage(type).findLast((each) => isPluginModel(each) && pluginMetadata(each)[key]);
  const entry = owner && pluginMetadata(owner)[key];
  return entry && !(entry.type ?? entry.enum) ? owner : undefined;
}

/** Adds the fields to every entry that the plugin has made for the class, or to that of `onlyKey`. */
export function extendPluginMetadata(type: Type, fields: object, onlyKey?: string): void {
  const factory = pluginFactory(type);
  if (!factory) return;
  const extended = (): PluginMetadata =>
    Object.fromEntries(
      Object.entries(factory.call(type)).map(([key, entry]) => [
        key,
        key === (onlyKey ?? key) ? { ...entry, ...fields } : entry,
      ]),
    );
  Reflect.set(type, FACTORY, extended);
}

/** Whether the class has a factory of Swagger's making. nestjs-zod gives its DTOs a factory of its own. */
export function isPluginModel(type: unknown): type is Type {
  return (
    typeof type === 'function' && !('isZodDto' in type) && pluginFactory(type as Type) !== undefined
  );
}

/** Whether the class proves that the plugin has run, which the empty factory of a mapped type does not. */
export function showsPluginRan(type: Type): boolean {
  if (!isPluginModel(type)) return false;
  return pluginFactory(type)?.name === FACTORY || Object.keys(pluginMetadata(type)).length > 0;
}
