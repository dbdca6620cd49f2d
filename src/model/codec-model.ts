import type { Type } from '@nestjs/common';
import { isRecord } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import type { XmlCodecOptions } from '../options/codec.js';
import { buildShape } from '../shape/build.js';
import type { DeclaredType } from '../shape/declared-class.js';
import { expandedName } from '../shape/names.js';
import { elementsOf, type Shape } from '../shape/nodes.js';
import { isSchema, type Schema, type Schemas } from '../shape/schema.js';
import { standardSchemaOf } from '../unpromised/nestjs-zod/dto.js';
import { isModel } from '../unpromised/swagger/metadata.js';
import { standaloneClasses } from './class-schemas.js';
import { namesakeIn, statedType } from './declared-classes.js';
import type { DescribedType } from './described-type.js';
import { applyRoot, rootSchema } from './root-schema.js';
import type { Side } from './standard-schema.js';
import { describeType, type TypeSource } from './type-source.js';

const WHERE = 'createXmlCodec';
const UNDEFINED_CLASS =
  'the class is undefined. A circular import is the usual cause. Move the class to a file of its own, or make the codec later.';

/** The first argument of `createXmlCodec`, resolved. */
export interface CodecModel {
  readonly shape: Shape;
  /** The user's classes in it. */
  readonly models: readonly Type[];
  /** For a root such as `Date` or `[Date]`, which no class declares. */
  readonly rootType?: DeclaredType;
  /** Set if a Standard Schema checks the value, or each item of the root list. */
  readonly standard?: {
    readonly schema: object;
    readonly isOfItems: boolean;
    /** What the schema takes, which differs from what it gives if it has defaults or transforms. */
    readonly inputShape: () => Shape;
  };
}

export function codecModel(type: object, options: XmlCodecOptions): CodecModel {
  if (!type) throw setupError(WHERE, UNDEFINED_CLASS);
  if ('~standard' in type) return standardModel({ standardSchema: type }, type, options);
  if (isSchema(type)) {
    const members: unknown = type.oneOf;
    const hasClasses =
      Array.isArray(members) &&
      members.some((member) => isClassOrMissing(member) || isStandardSchema(member));
    return hasClasses ? unionModel(type, members, options) : schemaModel(type, options);
  }
  const single: unknown = Array.isArray(type) ? type[0] : type;
  const standard = isModel(single) ? standardSchemaOf(single) : undefined;
  if (standard) return standardModel({ type }, standard, options);
  const described = describe({ type }, 'output', options);
  return {
    shape: shapeOf(described, options),
    models: described.models,
    rootType: statedType(single),
  };
}

function isClassOrMissing(member: unknown): boolean {
  return typeof member === 'function' || member === undefined;
}

/** What `z.toJSONSchema` gives has a hidden `~standard` too, but is an ordinary schema. */
function isStandardSchema(member: unknown): boolean {
  if (!isRecord(member) || !('~standard' in member)) return false;
  return (
    Object.getPrototypeOf(member) !== Object.prototype || Object.keys(member).includes('~standard')
  );
}

function schemaModel(type: Schema, options: XmlCodecOptions): CodecModel {
  const { root, openapi, schemas } = options;
  // Beside a reference, a name would be ignored or would add an element, depending on the version.
  const schema = root !== undefined && type.$ref !== undefined ? { allOf: [type] } : type;
  return { shape: buildShape(applyRoot(schema, root), { schemas, openapi }), models: [] };
}

function standardModel(source: TypeSource, schema: object, options: XmlCodecOptions): CodecModel {
  const shapeFor = (side: Side, other: Side): Shape =>
    shapeOf(describeEither(source, side, other, options), options);
  const isOfItems = Array.isArray(source.type);
  return {
    shape: shapeFor('output', 'input'),
    models: [],
    standard: { schema, isOfItems, inputShape: () => shapeFor('input', 'output') },
  };
}

/** JSON Schema cannot say what a transform gives, or what a custom check takes, so one side may fail. */
function describeEither(
  source: TypeSource,
  side: Side,
  other: Side,
  options: XmlCodecOptions,
): DescribedType {
  const errors: unknown[] = [];
  for (const each of [side, other]) {
    try {
      return describe(source, each, options);
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

/** `{ oneOf: [Quote, Fault] }`. */
function unionModel(union: object, members: unknown[], options: XmlCodecOptions): CodecModel {
  if (members.includes(undefined)) throw setupError(WHERE, UNDEFINED_CLASS);
  if (!members.every(isModel) || members.some(standardSchemaOf) || Object.keys(union).length > 1)
    throw setupError(
      WHERE,
      '{ oneOf } with classes takes DTO classes and nothing else. For Zod schemas, pass their z.union().',
    );
  if (options.root !== undefined)
    throw setupError(WHERE, '"root" cannot name the classes of "oneOf". Give each its @XmlRoot.');
  const parts = members.map((type) => describe({ type }, 'output', options));
  const models = [...new Set(parts.flatMap((part) => part.models))];
  const namesake = namesakeIn(models);
  if (namesake !== undefined)
    throw setupError(
      WHERE,
      `"oneOf" leads to two classes named ${namesake}. Rename one, as with @ApiSchema({ name }).`,
    );
  const schemas = Object.assign({}, ...parts.map((part) => part.schemas)) as Schemas;
  const oneOf = parts.map((part) => part.schema);
  const shape = shapeOf({ schema: { oneOf }, schemas, models }, options);
  const root = repeated(elementsOf(shape.root).map(({ name }) => expandedName(name)));
  if (root !== undefined)
    throw setupError(
      WHERE,
      `the classes of "oneOf" are told apart by their root, but two have the root ${root}. Give each its own name with @XmlRoot.`,
    );
  return { shape, models };
}

function repeated(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}

function describe(source: TypeSource, side: Side, { schemas }: XmlCodecOptions): DescribedType {
  return describeType(source, side, { classes: standaloneClasses, schemas }, WHERE);
}

function shapeOf(
  { schema, forXml = schema, schemas }: DescribedType,
  { root, schemas: given = {} }: XmlCodecOptions,
): Shape {
  // The given schemas are not classes, so OpenAPI's own rules name their properties.
  const plain = new Set(Object.values(given));
  return buildShape(rootSchema(forXml, schemas, root, 'response', WHERE), { schemas, plain });
}
