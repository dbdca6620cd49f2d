import { createHash } from 'node:crypto';
import { COMPONENTS, type Schema, type Schemas } from '../shape/schema.js';

export type Side = 'input' | 'output';

interface StandardJsonSchema {
  '~standard'?: { jsonSchema?: Record<Side, (options: { target: string }) => object> };
}

/** A Standard Schema, such as Zod's, as OpenAPI. Its definitions become components, as in Swagger. */
export function convertStandardSchema(
  standard: object,
  side: Side,
): { schema: Schema; schemas: Schemas } {
  const converter = (standard as StandardJsonSchema)['~standard']?.jsonSchema;
  if (!converter)
    throw new Error(
      'its standardSchema cannot give a JSON Schema. Pass "schema" or "type" instead.',
    );
  const text = JSON.stringify(converter[side]({ target: 'openapi-3.0' }));
  const ownName = `Schema${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
  let isRecursive = false;
  const converted = JSON.parse(text, (key, value: unknown) => {
    if (key !== '$ref' || typeof value !== 'string') return value;
    isRecursive ||= value === '#';
    return value === '#'
      ? COMPONENTS + ownName
      : value.replace(/^#\/(\$defs|definitions)\//, COMPONENTS);
  }) as Schema & { $defs?: Schemas; definitions?: Schemas; $schema?: string };

  const { $defs, definitions, ...schema } = converted;
  delete schema.$schema;
  const schemas = { ...$defs, ...definitions };
  // Swagger has one `example` where JSON Schema has a list.
  for (const each of [schema, ...Object.values(schemas)]) keepFirstExample(each);
  return isRecursive
    ? { schema: { $ref: COMPONENTS + ownName }, schemas: { ...schemas, [ownName]: schema } }
    : { schema, schemas };
}

function keepFirstExample(schema: Schema): void {
  if (Array.isArray(schema.examples) && schema.example === undefined) {
    schema.example = schema.examples[0];
    delete schema.examples;
  }
  const {
    properties = {},
    items,
    additionalProperties,
    allOf = [],
    oneOf = [],
    anyOf = [],
  } = schema;
  for (const child of [
    ...Object.values(properties),
    items,
    additionalProperties,
    ...allOf,
    ...oneOf,
    ...anyOf,
  ]) {
    if (typeof child === 'object') keepFirstExample(child);
  }
}
