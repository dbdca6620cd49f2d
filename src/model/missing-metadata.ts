import type { Type } from '@nestjs/common';
import { setupError } from '../common/setup-error.js';
import { lineage, propertyKeys, propertyMetadata } from '../unpromised/swagger/metadata.js';
import { listedWithoutType } from '../unpromised/swagger/plugin.js';
import { untypedPropertyIn } from '../unpromised/swagger/untyped-property.js';
import { originOf } from './hints.js';
import { reachableModels } from './known-models.js';

/**
 * The error to throw in place of Swagger's, if that blames a circular dependency for a property
 * whose type the compiler did not record. A circular import leaves a record, of `undefined`.
 */
export function missingMetadataError(swaggerError: unknown, root: Type): Error | undefined {
  const key = untypedPropertyIn(swaggerError);
  if (key === undefined) return undefined;
  const model = reachableModels([root]).find(
    (each) => propertyKeys(each).includes(key) && propertyMetadata(each, key).type === undefined,
  );
  if (!model) return undefined;
  const origin = originOf(model, key);
  const declaring = origin ?? model;
  if (Reflect.hasMetadata('design:type', declaring.prototype as object, key)) return undefined;
  if (listedWithoutType(declaring, key))
    return setupError(
      `${declaring.name}.${key}`,
      `the type of "${key}" is not known, because the Swagger CLI plugin gives it none, as happens with a type parameter such as T. State the type, as in @ApiProperty({ type: () => TheClass }), or with type: Object if it varies. Or leave the property out with @ApiHideProperty(). If this is the module's envelope, its "key" must be "${key}".`,
    );
  // PickType and its kin make a base class that has the properties without their records.
  const mayBeCopied = !origin && lineage(model).length > 1;
  return setupError(
    `${declaring.name}.${key}`,
    `the type of "${key}" is not known, because there is no decorator metadata for it. Check that the class has this property. esbuild emits no metadata. Compile with tsc or SWC, with "emitDecoratorMetadata" on, and bundle the JavaScript. SWC also needs a type annotation, as in "count: number = 1". Or state the type of every property, as in @ApiProperty({ type: String }), or with type: () => TheClass for a class.` +
      (mayBeCopied ? ' If your build does emit the metadata, look for a circular import.' : ''),
  );
}
