import type { Type } from '@nestjs/common';
import { getSchemaPath } from '@nestjs/swagger';
import { setupError } from '../common/setup-error.js';
import type { Schema, Schemas } from '../shape/schema.js';
import { stateComponentNames } from '../shape/state-names.js';
import { standardSchemaOf } from '../unpromised/nestjs-zod/dto.js';
import { resolveLazy } from '../unpromised/swagger/lazy-type.js';
import { isModel, schemaName } from '../unpromised/swagger/metadata.js';
import { standIn } from '../unpromised/swagger/schema-overlay.js';
import { TEMPORAL_SCHEMAS } from '../unpromised/swagger/temporal.js';
import type { ClassSchemas } from './class-schemas.js';
import type { Components, DescribedType } from './described-type.js';
import { hasXmlOption } from './has-xml-hints.js';
import { referencesIn } from './references.js';
import { convertStandardSchema, type ConvertedSchema, type Side } from './standard-schema.js';
import { describeZodDto } from './zod-dto.js';

/** The ways that Swagger's decorators name a type. */
export interface TypeSource {
  type?: unknown;
  isArray?: boolean;
  nullable?: boolean;
  schema?: object;
  standardSchema?: object;
}

/** Where references are looked up: in a route's `@ApiExtraModels` or a codec's `schemas`, and then in the app. */
export interface Scope extends Partial<Components> {
  readonly classes: ClassSchemas;
}

const SCALARS = new Map<unknown, Schema>([
  [String, { type: 'string' }],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
  [Date, { type: 'string', format: 'date-time' }],
  [BigInt, { type: 'integer', format: 'int64' }],
  [Array, { type: 'array', items: {} }],
]);
const NONE: Components = { schemas: {}, models: [] };

/** `Object` is what TypeScript and the plugin give for a type that they cannot name. */
export function hasType({ type, isArray, schema, standardSchema }: TypeSource): boolean {
  return Boolean(schema ?? standardSchema ?? (type !== undefined && (type !== Object || isArray)));
}

export function isSameType(a: TypeSource, b: TypeSource): boolean {
  const partsOf = ({ type, isArray, schema, standardSchema }: TypeSource): unknown[] => {
    const resolved = resolveLazy(type);
    const isList = Array.isArray(resolved);
    return [isList ? resolved[0] : resolved, isList || isArray === true, schema, standardSchema];
  };
  const others = partsOf(b);
  return partsOf(a).every((part, at) => part === others[at]);
}

export function describeType(
  source: TypeSource,
  side: Side,
  scope: Scope,
  where: string,
): DescribedType {
  const described = describeOne(source, side, scope, where);
  const complete = (one: Schema): Schema => {
    const isList = source.isArray && !Array.isArray(source.type);
    const schema = isList ? { type: 'array', items: one } : one;
    if (!source.nullable) return schema;
    return { ...(schema.$ref ? { type: 'object', allOf: [schema] } : schema), nullable: true };
  };
  const { schema, forXml } = described;
  return { ...described, schema: complete(schema), ...(forXml && { forXml: complete(forXml) }) };
}

function describeOne(source: TypeSource, side: Side, scope: Scope, where: string): DescribedType {
  if (source.standardSchema) return describeStandard(source.standardSchema, side, where);
  const type = resolveLazy(source.type);
  if (Array.isArray(type))
    return describeType({ type: type[0], isArray: true }, side, scope, where);
  if (isModel(type) && standardSchemaOf(type)) return describeZodDto(type, side, where);
  if (isModel(type))
    return { ...scope.classes.of(type, scope), schema: { $ref: getSchemaPath(schemaName(type)) } };
  const temporal = TEMPORAL_SCHEMAS.get(type);
  if (temporal) {
    // As for any class, the element has its name.
    const forXml = { ...temporal, xml: { name: (type as Type).name } };
    return { ...NONE, schema: { ...temporal }, forXml };
  }
  if (!source.schema)
    return { ...NONE, schema: typeof type === 'string' ? { type } : { ...SCALARS.get(type) } };

  const parts = [...referencesIn(source.schema)].flatMap((name) => {
    const model = scope.classes.find(name, scope.models);
    return model ? [scope.classes.of(model, scope)] : [];
  });
  const schemas = Object.assign({}, ...parts.map((part) => part.schemas)) as Schemas;
  return { schemas, models: parts.flatMap((part) => part.models), schema: source.schema };
}

function describeStandard(standard: object, side: Side, where: string): DescribedType {
  let converted: ConvertedSchema;
  try {
    converted = convertStandardSchema(standard, side);
  } catch (error) {
    throw setupError(where, (error as Error).message);
  }
  const entries = Object.entries(converted.schemas).map(
    ([name, schema]) =>
      [
        name,
        hasXmlOption(schema) ? stateComponentNames(schema, converted.schemas, name) : schema,
      ] as const,
  );
  return {
    schema: converted.schema,
    forXml: converted.forXml,
    schemas: Object.fromEntries(entries),
    models: entries.map(([name, schema]) => standIn(name, schema)),
  };
}
