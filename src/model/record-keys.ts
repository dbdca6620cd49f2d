import { annotate } from '../shape/xml-object.js';
import { isSchema, type Schema } from '../shape/schema.js';
import { mapSubschemas, subschemaAt } from '../shape/subschemas.js';

type Modern = Schema & { propertyNames?: Schema };

/**
 * OpenAPI 3.0 cannot say which keys a record takes. This copies that into `x-keys` from the same
 * schema in a later dialect, so that examples keep to it.
 */
export function withRecordKeys(schema: Schema, modern: Modern | undefined): Schema {
  if (!isSchema(modern)) return schema;
  const members = modern.anyOf?.filter((member) => member.type !== 'null');
  if (members?.length === 1 && !schema.anyOf) return withRecordKeys(schema, members[0]);

  const result = mapSubschemas(schema, (part, key, keyword) =>
    withRecordKeys(part, subschemaAt(modern, key, keyword)),
  );
  const keys = modern.propertyNames;
  const isLimited =
    keys && !schema.required && Object.keys(keys).some((key) => key !== 'type' && key !== '$ref');
  return isLimited ? annotate(result, { 'x-keys': keys }) : result;
}
