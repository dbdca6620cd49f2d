import { getSchemaPath } from '@nestjs/swagger';
import type { Envelope } from '../options/module.js';
import type { Schema } from '../shape/schema.js';
import { kindOf, Viewer } from '../shape/view.js';
import { resolveLazy } from '../unpromised/swagger/lazy-type.js';
import { isModel, lineage, propertyMetadata, schemaName } from '../unpromised/swagger/metadata.js';
import { extendPluginMetadata, listedWithoutType } from '../unpromised/swagger/plugin.js';
import type { ClassSchemas } from './class-schemas.js';
import type { DescribedType } from './described-type.js';
import { namedRoot } from './root-schema.js';
import type { TypeSource } from './type-source.js';

/** Whether a route declares the envelope itself: as its type, a subclass, or a part of an `allOf`. */
export function declaresEnvelope(
  { type, isArray, schema }: TypeSource,
  envelope: Envelope,
): boolean {
  const resolved = resolveLazy(type);
  if (isModel(resolved)) return !isArray && lineage(resolved).includes(envelope.type);
  const ref = getSchemaPath(schemaName(envelope.type));
  const { allOf = [], $ref } = (schema ?? {}) as Schema;
  return $ref === ref || allOf.some((part) => part.$ref === ref);
}

/**
 * A type inside the envelope. `forXml` is the same with a list's wrapper and items named.
 *
 * @param item the name of a list's items
 */
export function inEnvelope(
  value: DescribedType,
  { type, key }: Envelope,
  item: string | undefined,
  classes: ClassSchemas,
  where: string,
): DescribedType & { forXml: Schema } {
  allowAnyResult({ type, key });
  const own = classes.of(type);
  const schemas = { ...value.schemas, ...own.schemas };
  const reference = { $ref: getSchemaPath(schemaName(type)) };
  const around = (schema: Schema): Schema => ({
    allOf: [reference, { type: 'object', properties: { [key]: schema } }],
  });
  const { forXml = value.schema } = value;
  const viewer = new Viewer(forXml, schemas, '3.1.0');
  const declared = viewer.view([reference], where).properties.get(key) ?? [];
  const name = viewer.view(declared, where).own.name ?? key;
  const isList = kindOf(viewer.view([forXml], where)) === 'array';
  return {
    schemas,
    models: [...value.models, ...own.models],
    schema: around(value.schema),
    forXml: around(isList ? namedRoot(forXml, schemas, { name, item }, key, where) : forXml),
  };
}

/**
 * The CLI plugin gives `data: T` no type, and Swagger refuses such a class. Each route supplies the
 * type of the envelope's key, so the class itself can allow any value there.
 */
function allowAnyResult({ type, key }: Envelope): void {
  const owner = listedWithoutType(type, key);
  if (!owner || propertyMetadata(type, key).type !== undefined) return;
  // Beside `allOf`, Swagger leaves out `type: 'object'`, which a list or a string would not match.
  extendPluginMetadata(owner, { type: Object, allOf: [{}] }, key);
}
