import type { Type } from '@nestjs/common';
import {
  lineage,
  ownSchemaOptions,
  propertyKeys,
  propertyMetadata,
  schemaName,
} from '../unpromised/swagger/metadata.js';
import { hasXmlOption } from './has-xml-hints.js';
import { hasOwnRoot, propertyHints } from './hints.js';

/** Whether a class extends the one with this schema name, and says more of XML than that one does. */
export function addsXmlHints(type: Type, baseName: string): boolean {
  const classes = lineage(type);
  const at = classes.findLastIndex((each) => schemaName(each) === baseName);
  if (at < 0) return false;
  const subclasses = classes.slice(at + 1);
  const inherited = propertyKeys(classes[at]);
  const isAdded = (key: string): boolean =>
    subclasses.includes(propertyHints(type, key)?.owner as Type) ||
    (!inherited.includes(key) && hasXmlOption(propertyMetadata(type, key)));
  return (
    subclasses.some((each) => hasOwnRoot(each) || ownSchemaOptions(each).xml !== undefined) ||
    propertyKeys(type).some(isAdded)
  );
}
