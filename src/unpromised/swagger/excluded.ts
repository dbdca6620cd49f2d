// Swagger exports the keys of `@ApiExcludeController` and `@ApiExcludeEndpoint`, but not what it
// keeps under them.
import type { Type } from '@nestjs/common';
import { DECORATORS } from '@nestjs/swagger';
import type { Handler } from '../nest/metadata.js';

/** Whether the route is kept out of the OpenAPI document. Any mark but a known "no" counts. */
export function isExcluded(controller: Type, handler: Handler): boolean {
  const whole = Reflect.getMetadata(DECORATORS.API_EXCLUDE_CONTROLLER, controller) as
    unknown[] | undefined;
  const own = Reflect.getMetadata(DECORATORS.API_EXCLUDE_ENDPOINT, handler) as
    { disable?: unknown } | undefined;
  return (
    (whole !== undefined && whole[0] !== false) || (own !== undefined && own.disable !== false)
  );
}
