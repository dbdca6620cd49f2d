import type { Type } from '@nestjs/common';
import type { Schema } from '../shape/schema.js';
import { subschemasOf } from '../shape/subschemas.js';
import {
  ownSchemaOptions,
  propertyKeys,
  propertyMetadata,
} from '../unpromised/swagger/metadata.js';
import { propertyHints, rootHints } from './hints.js';
import { reachableModels } from './known-models.js';

/** Whether the class, or one that it reaches, has an XML decorator or an `xml` option. */
export function hasXmlHints(type: Type): boolean {
  return reachableModels([type]).some(hasOwnXmlHints);
}

export function hasOwnXmlHints(type: Type): boolean {
  return (
    rootHints(type) !== undefined ||
    ownSchemaOptions(type).xml !== undefined ||
    propertyKeys(type).some(
      (key) => propertyHints(type, key) !== undefined || hasXmlOption(propertyMetadata(type, key)),
    )
  );
}

/** Whether a schema, or the options that stand for one, has an XML Object at any depth. */
export function hasXmlOption(schema: Schema): boolean {
  return schema.xml !== undefined || subschemasOf(schema).some(hasXmlOption);
}
