// PartialType and its kin copy a property's Swagger metadata and nothing of the class's. We rely on
// symbol keys in that metadata being copied with it, and on no document showing them.
import type { Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { lineage, propertyKeys, propertyMetadata } from './metadata.js';
import { extendPluginMetadata } from './plugin.js';

type Marks = Record<symbol, unknown>;

/** Declares the property to Swagger, with marks that `propertyMetadata` finds in mapped types too. */
export function markProperty(type: Type, key: string, marks: Marks): void {
  ApiProperty(marks)(type.prototype as object, key);
}

/** Marks each property that the class itself declares, with a decorator or through the plugin. */
export function markOwnProperties(type: Type, marks: Marks): void {
  const bases = lineage(type).slice(0, -1);
  for (const key of propertyKeys(type)) {
    const metadata = propertyMetadata(type, key);
    if (!bases.some((base) => propertyMetadata(base, key) === metadata))
      Object.assign(metadata, marks);
  }
  extendPluginMetadata(type, marks);
}
