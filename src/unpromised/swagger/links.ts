// Swagger names the links of a response with factories that only it is given, and only while the
// response has its `type`. We rely on where it finds them in a class.
import { DECORATORS } from '@nestjs/swagger';
import { isModel, propertyKeys, propertyMetadata } from './metadata.js';

/** Whether `@ApiLink` or a property's `link` gives the responses of this type links. */
export function hasLinks(type: unknown): boolean {
  return (
    isModel(type) &&
    (Reflect.hasMetadata(DECORATORS.API_LINK, type.prototype as object) ||
      propertyKeys(type).some((key) => propertyMetadata(type, key).link))
  );
}
