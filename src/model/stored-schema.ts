// A class's rewritten schema is stored on the class, so that Swagger publishes the very schema that
// the codec uses. Like Swagger's own metadata, it belongs to the class and not to an app.
import type { Type } from '@nestjs/common';
import type { Schema } from '../shape/schema.js';
import { isSameVersion, pluginVersion, type PluginVersion } from '../unpromised/swagger/plugin.js';
import { addOverlay, type Overlay } from '../unpromised/swagger/schema-overlay.js';

interface Stored {
  readonly overlay: Overlay;
  readonly originalXml: unknown;
  /** Absent once the schema has been taken off. */
  factories: PluginVersion | undefined;
}

const STORED = 'nestjs-xml:finished';

function storedOn(type: Type): Stored | undefined {
  return Reflect.getOwnMetadata(STORED, type) as Stored | undefined;
}

/** False too if SWC's plugin metadata has arrived since. */
export function hasStoredSchema(type: Type): boolean {
  return isSameVersion(type, storedOn(type)?.factories);
}

export function storeSchema(type: Type, { properties, xml }: Schema): void {
  let stored = storedOn(type);
  if (!stored) {
    const overlay = addOverlay(type);
    stored = { overlay, originalXml: overlay.xml, factories: undefined };
    Reflect.defineMetadata(STORED, stored, type);
  }
  Object.assign(stored.overlay, { properties }, xml && { xml });
  stored.factories = pluginVersion(type);
}

/** Returns whether the class had an outdated schema. */
export function removeOutdatedSchema(type: Type): boolean {
  const stored = storedOn(type);
  if (!stored?.factories || hasStoredSchema(type)) return false;
  delete stored.overlay.properties;
  delete stored.overlay.xml;
  if (stored.originalXml) stored.overlay.xml = stored.originalXml;
  stored.factories = undefined;
  return true;
}
