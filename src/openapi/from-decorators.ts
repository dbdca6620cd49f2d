import { definedOnly } from '../common/objects.js';
import { formatOf } from '../common/media-type.js';
import type { Route } from '../route/route.js';
import {
  controllerResponses,
  swaggerBody,
  swaggerResponses,
  type SwaggerEntry,
} from '../route/swagger-entries.js';
import { ownStatus } from '../unpromised/nest/metadata.js';
import { setResponses } from '../unpromised/swagger/operation.js';
import { isFailure } from './describe-response.js';
import type { OperationDraft } from './draft.js';

/**
 * The options of `@ApiResponse` that the payload has read already. They are left out, or Swagger
 * would replace our media types with its own.
 */
const TYPE_OPTIONS = [
  'type',
  'isArray',
  'nullable',
  'schema',
  'standardSchema',
  'example',
  'examples',
];

/** The operation of a route with a decorator of ours: its options, over those of Swagger's decorators. */
export function fromDecorators(route: Route): OperationDraft {
  const { controller, handler } = route;
  const own = swaggerResponses(route);
  return {
    response(status, { options, isEnveloped }) {
      const theirs: SwaggerEntry = own[status] ?? controllerResponses(controller)[status] ?? {};
      const kept = Object.entries(theirs).filter(([key]) => !TYPE_OPTIONS.includes(key));
      const { description = theirs.description ?? '', links } = options;
      const headers = options.headers && { ...theirs.headers, ...options.headers };
      const stated = Object.entries(theirs.content ?? {}).filter(
        ([type]) => !isEnveloped || formatOf(type) !== 'json',
      );
      return {
        fields: { ...Object.fromEntries(kept), ...definedOnly({ description, headers, links }) },
        stated: Object.fromEntries(stated),
      };
    },

    body({ options }) {
      const theirs = swaggerBody(handler);
      const { description = theirs?.description, required = theirs?.required ?? true } = options;
      return { fields: definedOnly({ description, required }), encoding: theirs?.encoding };
    },

    setResponses(changed) {
      const all: Record<string, object> = { ...own, ...changed };
      // Swagger adds the route's own status only where a handler has no other.
      if (Object.keys(all).every((status) => isFailure(route, status)))
        all[ownStatus(handler)] ??= { description: '' };
      setResponses(handler, all);
    },
  };
}
