import type { Type } from '@nestjs/common';
import { isRecord } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import type {
  DeclaredClass,
  DeclaredClasses,
  DeclaredProperties,
  DeclaredType,
} from '../shape/declared-class.js';
import { exposedName } from '../unpromised/class-transformer/expose.js';
import { resolveLazy } from '../unpromised/swagger/lazy-type.js';
import {
  lineage,
  propertyKeys,
  propertyMetadata,
  schemaName,
} from '../unpromised/swagger/metadata.js';
import { publishedKey } from './apply-decorators.js';
import { hasOwnXmlHints } from './has-xml-hints.js';
import { originOf } from './hints.js';

const SCALARS = new Map<unknown, DeclaredType>([
  [Date, 'date'],
  [BigInt, 'bigint'],
  [Number, 'number'],
  [String, undefined],
]);

/** @throws if two classes have one name, as the schema of one then stands for both. */
export function declaredClasses(models: readonly Type[]): DeclaredClasses {
  const namesake = namesakeIn(models);
  if (namesake !== undefined)
    throw setupError(
      'createXmlCodec',
      `two classes are named ${namesake}, so parse and readFragment cannot tell them apart. Rename one, as with @ApiSchema({ name }).`,
    );
  return new Map(
    models.map((type) => [
      schemaName(type),
      { type, kind: kindOf(type), properties: propertiesOf(type) },
    ]),
  );
}

/** A schema name that two of the classes share. */
export function namesakeIn(models: readonly Type[]): string | undefined {
  const byName = new Map(models.map((type) => [schemaName(type), type]));
  const hidden = models.find((type) => byName.get(schemaName(type)) !== type);
  return hidden && schemaName(hidden);
}

function kindOf(type: Type): DeclaredClass['kind'] {
  const classes = lineage(type);
  if (propertyKeys(type).length > 0 || classes.some(hasOwnXmlHints)) return 'dto';
  const hasCode = (each: Type): boolean =>
    each.length > 0 ||
    Reflect.ownKeys(each.prototype as object).some((key) => key !== 'constructor');
  return classes.some(hasCode) ? 'opaque' : 'empty';
}

function propertiesOf(type: Type): DeclaredProperties {
  const properties = propertyKeys(type).map((key) => ({ key, type: typeOf(type, key) }));
  return new Map([
    ...properties.map((each) => [each.key, each] as const),
    ...properties.map((each) => [exposedName(type, each.key) ?? each.key, each] as const),
    ...properties.map((each) => [publishedKey(type, each.key), each] as const),
  ]);
}

/** TypeScript's own record comes first, as `@ApiProperty` may well call a `Date` a string. */
function typeOf(type: Type, key: string): DeclaredType {
  const recorded = [type, originOf(type, key) ?? type]
    .map((each) => Reflect.getMetadata('design:type', each.prototype as object, key) as unknown)
    .find(Boolean);
  return SCALARS.has(recorded)
    ? SCALARS.get(recorded)
    : statedType(propertyMetadata(type, key).type);
}

export function statedType(option: unknown): DeclaredType {
  const type = resolveLazy(option);
  if (Array.isArray(type)) return statedType(type[0]);
  if (!isRecord(type)) return SCALARS.get(type);
  // The CLI plugin describes an object literal's type as a record of properties.
  return new Map(
    Object.entries(type).map(([key, property]) => [
      key,
      { key, type: isRecord(property) ? statedType(property.type) : undefined },
    ]),
  );
}
