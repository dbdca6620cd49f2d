import type { Type } from '@nestjs/common';
import type { PayloadOptions } from '../options/route.js';
import { bodyParameter, handlersOf, read } from '../unpromised/nest/metadata.js';
import { extraModelsOf, modelsIn } from '../unpromised/swagger/metadata.js';
import { BODY, RESPONSES } from './metadata-keys.js';
import { controllerResponses, swaggerBody, swaggerResponses } from './swagger-entries.js';

/** Every class that a controller brings into the document, and that a `$ref` may therefore mean. */
export function modelsNamedBy(controller: Type): Type[] {
  const ours = (target: object): PayloadOptions[] =>
    read<PayloadOptions[]>(RESPONSES, target) ?? [];
  const handlers = [...handlersOf(controller)];
  const entries = handlers.flatMap(([method, handler]) => [
    ...ours(handler),
    ...Object.values(swaggerResponses({ controller, handler, method })),
    read<PayloadOptions>(BODY, handler),
    swaggerBody(handler),
    bodyParameter(controller, method),
  ]);
  return [
    ...[controller, ...handlers.map(([, handler]) => handler)].flatMap(extraModelsOf),
    ...[...entries, ...ours(controller), ...Object.values(controllerResponses(controller))].flatMap(
      (entry) => modelsIn(entry?.type),
    ),
  ];
}
