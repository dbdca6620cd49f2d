import type { Type } from '@nestjs/common';
import { isRecord } from '../common/objects.js';
import type { DeclaredClasses, DeclaredProperties, DeclaredType } from '../shape/declared-class.js';
import { exposedName } from '../unpromised/class-transformer/expose.js';
import { resolveLazy } from '../unpromised/swagger/lazy-type.js';
import { propertyKeys, propertyMetadata, schemaName } from '../unpromised/swagger/metadata.js';
import { publishedKey } from './apply-decorators.js';
import { originOf } from './hints.js';

const SCALARS = new Map<unknown, DeclaredType>([
  [Date, 'date'],
  [BigInt, 'bigint'],
  [Number, 'number'],
  [String, undefined],
]);

/** Of two classes with one name, the first is the one whose schema is used. */
export function declaredClasses(models: readonly Type[]): DeclaredClasses {
  return new Map(
    models.toReversed().map((type) => [schemaName(type), { type, properties: propertiesOf(type) }]),
  );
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

function statedType(option: unknown): DeclaredType {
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
