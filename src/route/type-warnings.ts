import type { Type } from '@nestjs/common';
import type { Envelope } from '../options/module.js';
import { propertyKeys, propertyMetadata } from '../unpromised/swagger/metadata.js';
import type { Warnings } from './warnings.js';

/**
 * Warns of the properties whose type is not known, for routes and codecs alike.
 *
 * @param strict those of the classes that are also warned of for a type other than an array
 * @param envelope its key is never warned of, as each route supplies that type
 */
export function warnOfUnknownTypes(
  models: readonly Type[],
  strict: readonly Type[],
  warnings: Warnings,
  envelope?: Envelope,
): void {
  for (const property of guessedProperties(models, Array, envelope))
    warnings.warn(
      'unknown-item-type',
      `${property} is an array whose item type is not known. State it, as in @ApiProperty({ type: [Item] }). If you have, a circular import has left it undefined: write type: () => [Item].`,
    );
  for (const reflected of [Object, Function])
    for (const property of guessedProperties(strict, reflected, envelope))
      warnings.warn(
        'unknown-property-type',
        `${property} has a type that TypeScript does not record, as for a union, an interface, "import type" or a circular import, so reading it gives only strings, and the XML decorators of its type are ignored. State it, as in @ApiProperty({ type: Number }) or ({ type: () => Item }).`,
      );
}

/** The properties, as `Class.property`, of which TypeScript recorded only `Array` or `Object`. */
function guessedProperties(
  models: readonly Type[],
  reflected: unknown,
  envelope: Envelope | undefined,
): string[] {
  return models.flatMap((model) =>
    propertyKeys(model)
      .filter((key) => {
        if (model === envelope?.type && key === envelope.key) return false;
        const { type, items, oneOf, anyOf, allOf, enum: values } = propertyMetadata(model, key);
        return type === reflected && !(items ?? oneOf ?? anyOf ?? allOf ?? values);
      })
      .map((key) => `${model.name}.${key}`),
  );
}
