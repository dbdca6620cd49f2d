import type { Type } from '@nestjs/common';
import { getSchemaPath } from '@nestjs/swagger';
import { setupError } from '../common/setup-error.js';
import { annotate } from '../shape/xml-object.js';
import { toName } from '../shape/names.js';
import { isSchema, type Schema } from '../shape/schema.js';
import { mapSubschemas } from '../shape/subschemas.js';
import { kindOf, Viewer } from '../shape/view.js';
import { standardSchemaOf } from '../unpromised/nestjs-zod/dto.js';
import { schemaName } from '../unpromised/swagger/metadata.js';
import { standIn } from '../unpromised/swagger/schema-overlay.js';
import type { DescribedType } from './described-type.js';
import { renameReferences } from './references.js';
import { convertStandardSchema, type ConvertedSchema, type Side } from './standard-schema.js';

/**
 * JSON keeps the class's own component, and XML is made from its Zod schema. The components of that
 * get a suffix, because `cleanupOpenApiDoc` throws if it finds one of its own names taken.
 */
export function describeZodDto(type: Type, side: Side, where: string): DescribedType {
  const { forXml: schema, schemas } = convert(standardSchemaOf(type) as object, side, where);
  const viewer = new Viewer(schema, schemas, '3.1.0');
  // At the root a component names its element, and the suffix must not show there.
  const keepNames = (part: Schema, unnamed?: string): Schema => {
    const view = viewer.view([part], where);
    const { items, oneOf, anyOf } = part;
    if (view.xml.name === undefined && view.members && (oneOf ?? anyOf))
      return mapSubschemas(part, { [oneOf ? 'oneOf' : 'anyOf']: keepInnerNames });
    if (isSchema(items)) return mapSubschemas(part, { items: keepInnerNames });
    const kind = kindOf(view);
    if (view.xml.name !== undefined || kind === 'array' || kind === 'union') return part;
    const name = view.component ?? (kind === 'object' ? unnamed : undefined);
    return name === undefined ? part : annotate(part, { name: toName(name) });
  };
  const keepInnerNames = (part: Schema): Schema => keepNames(part);
  const suffix = side === 'input' ? 'XmlInput' : 'Xml';
  const suffixed = (part: Schema): Schema => renameReferences(part, (ref) => ref + suffix);
  const entries = Object.entries(schemas).map(
    ([name, each]) => [name + suffix, suffixed(each)] as const,
  );
  return {
    schema: { $ref: getSchemaPath(schemaName(type)) },
    forXml: suffixed(keepNames(schema, schemaName(type))),
    schemas: Object.fromEntries(entries),
    models: [type, ...entries.map(([name, each]) => standIn(name, each))],
  };
}

/** A transform has no output schema, and nestjs-zod then documents replies by the input's too. */
function convert(standard: object, side: Side, where: string): ConvertedSchema {
  try {
    return convertStandardSchema(standard, side);
  } catch (error) {
    if (side === 'output') return convert(standard, 'input', where);
    throw setupError(where, (error as Error).message);
  }
}
