import type { Type } from '@nestjs/common';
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
export function hasXmlOption(schema: unknown): boolean {
  if (typeof schema !== 'object' || schema === null) return false;
  const { xml, properties, items, additionalProperties, prefixItems, allOf, oneOf, anyOf } =
    schema as Record<string, unknown>;
  const groups = [properties, prefixItems, allOf, oneOf, anyOf, [items, additionalProperties]];
  return xml !== undefined || groups.some((group) => Object.values(group ?? {}).some(hasXmlOption));
}
