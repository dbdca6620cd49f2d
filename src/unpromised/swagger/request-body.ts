// Swagger gives every media type of a body parameter the same schema and examples. So we put
// `requestBody` on the operation, and rely on a body parameter that comes to nothing: it hides the
// one of `@Body()`, and when Swagger resolves its lazy type, it turns into a query object with no
// properties.
import type { Type } from '@nestjs/common';
import { DECORATORS } from '@nestjs/swagger';
import { addToOperation, override } from './operation.js';

/** Has Swagger publish this Request Body Object as it is, until `restoreOperations`. */
export function setRequestBody(handler: object, requestBody: object): void {
  addToOperation(handler, { requestBody });
  const vanishing = {
    in: 'body',
    name: undefined,
    standardSchema: undefined,
    type(): Type {
      this.in = 'query';
      return class {};
    },
  };
  override<{ in?: string }[]>(handler, DECORATORS.API_PARAMETERS, (before = []) => [
    ...before.filter((parameter) => parameter.in !== 'body'),
    vanishing,
  ]);
}
