import { createHash } from 'node:crypto';
import { annotate } from '../shape/xml-object.js';
import { toName } from '../shape/names.js';
import { COMPONENTS, isSchema, type Schema, type Schemas } from '../shape/schema.js';
import { subschemasOf } from '../shape/subschemas.js';
import { withRecordKeys } from './record-keys.js';
import { renameReferences } from './references.js';

export type Side = 'input' | 'output';

type Converter = Record<Side, (options: { target: string }) => object>;
type Converted = Schema & { $defs?: Schemas; definitions?: Schemas; $schema?: string };

interface StandardJsonSchema {
  '~standard'?: { jsonSchema?: Converter };
}

export interface ConvertedSchema {
  readonly schema: Schema;
  /** The same, with what only XML's examples need. */
  readonly forXml: Schema;
  readonly schemas: Schemas;
}

/** A Standard Schema, such as Zod's, as OpenAPI. Its definitions become components, as in Swagger. */
export function convertStandardSchema(standard: object, side: Side): ConvertedSchema {
  const converter = (standard as StandardJsonSchema)['~standard']?.jsonSchema;
  if (!converter)
    throw new Error(
      'its standardSchema cannot give a JSON Schema. Pass "schema" or "type" instead.',
    );
  const text = sideOf(converter, side);
  const ownName = `Schema${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
  let isRecursive = false;
  const converted = renameReferences(JSON.parse(text) as Converted, (ref) => {
    isRecursive ||= ref === '#';
    return ref === '#'
      ? COMPONENTS + ownName
      : ref.replace(/^#\/(\$defs|definitions)\//, COMPONENTS);
  });

  const { $defs, definitions, ...schema } = converted;
  delete schema.$schema;
  const schemas = { ...$defs, ...definitions };
  // Swagger has one `example` where JSON Schema has a list.
  for (const each of [schema, ...Object.values(schemas)]) keepFirstExample(each);
  if (!isRecursive)
    return { schema, forXml: withRecordKeys(schema, modernOf(converter, side)), schemas };
  const reference = { $ref: COMPONENTS + ownName };
  return { schema: reference, forXml: reference, schemas: { ...schemas, [ownName]: schema } };
}

function modernOf(converter: Converter, side: Side): Schema | undefined {
  try {
    return converter[side]({ target: 'draft-2020-12' });
  } catch {
    // A library need not offer every dialect.
    return undefined;
  }
}

/**
 * Requests and replies share one set of components, but Zod closes an object on output only. Where
 * that is all the difference, both use the open components; otherwise the input's get other names.
 */
function sideOf(converter: Converter, side: Side): string {
  const convert = (which: Side): Converted =>
    JSON.parse(JSON.stringify(converter[which]({ target: 'openapi-3.0' }))) as Converted;
  const own = convert(side);
  const key = own.$defs ? '$defs' : 'definitions';
  if (!own[key]) return JSON.stringify(own);
  let other: Schemas | undefined;
  try {
    other = convert(side === 'input' ? 'output' : 'input')[key];
  } catch {
    // A transform has no output schema, so only this side can be in the document.
    return JSON.stringify(own);
  }
  const opened = (schemas?: Schemas): string | undefined =>
    JSON.stringify(schemas, (name, value: unknown) =>
      name === 'additionalProperties' && value === false ? undefined : value,
    );
  if (opened(own[key]) === opened(other))
    return JSON.stringify(side === 'input' ? own : { ...own, [key]: other });
  if (side === 'output') return JSON.stringify(own);
  const renamed = Object.fromEntries(
    Object.entries(own[key]).map(([name, schema]) => [`${name}Input`, schema]),
  );
  // The root and a root list's items are named after their component, and must not get the suffix.
  const keepName = (schema: Schema): Schema => {
    const name = (schema.$ref ?? schema.allOf?.[0]?.$ref)?.split('/').pop();
    return name && !schema.xml?.name && !own[key]?.[name]?.xml?.name
      ? annotate(schema, { name: toName(name) })
      : schema;
  };
  const root = isSchema(own.items) ? { ...own, items: keepName(own.items) } : keepName(own);
  return JSON.stringify(
    renameReferences({ ...root, [key]: renamed }, (ref) => (ref === '#' ? ref : `${ref}Input`)),
  );
}

function keepFirstExample(schema: Schema): void {
  if (Array.isArray(schema.examples) && schema.example === undefined) {
    schema.example = schema.examples[0];
    delete schema.examples;
  }
  subschemasOf(schema).forEach(keepFirstExample);
}
