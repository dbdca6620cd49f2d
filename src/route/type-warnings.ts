import type { Type } from '@nestjs/common';
import { propertyKeys, propertyMetadata } from '../unpromised/swagger/metadata.js';
import type { Warnings } from './warnings.js';

/**
 * Warns of the properties whose type is not known, for routes and codecs alike.
 *
 * @param strict those of the classes that are also warned of for a type other than an array
 */
export function warnOfUnknownTypes(
  models: readonly Type[],
  strict: readonly Type[],
  warnings: Warnings,
): void {
  for (const property of guessedProperties(models, Array))
    warnings.warn(
      'unknown-item-type',
      `${property} is an array whose item type is not known. State it, as in @ApiProperty({ type: [Item] }). If you have, a circular import has left it undefined: write type: () => [Item].`,
    );
  for (const reflected of [Object, Function])
    for (const property of guessedProperties(strict, reflected))
      warnings.warn(
        'unknown-property-type',
        `${property} has a type that TypeScript does not record, as for a union, an interface, "import type" or a circular import, so it has no XML hints and reads as only strings. State it, as in @ApiProperty({ type: Number }) or ({ type: () => Item }).`,
      );
}

/** The properties, as `Class.property`, of which TypeScript recorded only `Array` or `Object`. */
function guessedProperties(models: readonly Type[], reflected: unknown): string[] {
  return models.flatMap((model) =>
    propertyKeys(model)
      .filter((key) => {
        const { type, items, oneOf, anyOf, allOf, enum: values } = propertyMetadata(model, key);
        return type === reflected && !(items ?? oneOf ?? anyOf ?? allOf ?? values);
      })
      .map((key) => `${model.name}.${key}`),
  );
}
