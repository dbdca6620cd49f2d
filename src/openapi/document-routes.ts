import type { Type } from '@nestjs/common';
import { ownStatus } from '../unpromised/nest-metadata.js';
import { beforeSwaggerReads } from '../unpromised/swagger-before-read.js';
import {
  addModels,
  addToOperation,
  restoreOperations,
  setResponses,
} from '../unpromised/swagger-operation.js';
import { setRequestBody } from '../unpromised/swagger-request-body.js';
import type { Payload } from '../route/payload.js';
import { routesOf } from '../route/plan-routes.js';
import { isErrorStatus, type Offer, type Route } from '../route/route.js';
import {
  controllerResponses,
  swaggerBody,
  swaggerResponses,
  type SwaggerEntry,
} from '../route/swagger-entries.js';
import { definedOnly } from '../shape/view.js';
import { describeError, describePayload, type DocumentSettings } from './content.js';

const DEFAULTS: DocumentSettings = { routes: 'decorated', defaultFormat: 'json', errors: 'mirror' };
const TYPE_OPTIONS = [
  'type',
  'isArray',
  'nullable',
  'schema',
  'standardSchema',
  'example',
  'examples',
];

let current: DocumentSettings | undefined;

/** Says which app a document that is built in this turn of the event loop is for. */
export function announceApp(settings: DocumentSettings): void {
  current = settings;
  queueMicrotask(() => (current = undefined));
}

/**
 * Adds the XML media types whenever Swagger reads the controller. By then every decorator has run,
 * so their order does not matter. The metadata is changed only while the document is being built,
 * which leaves the controller fit for another app with other options.
 */
export function documentController(controller: Type): void {
  beforeSwaggerReads(controller, () => {
    restoreOperations();
    queueMicrotask(restoreOperations);
    const settings = current ?? DEFAULTS;
    for (const route of routesOf(controller, settings)) {
      documentResponses(route, settings);
      if (route.body) documentBody(route, route.body.payload, route.body.offer, settings);
    }
  });
}

function documentResponses(route: Route, settings: DocumentSettings): void {
  const entries = { ...swaggerResponses(route) };
  for (const [status, payload] of route.responses) {
    const isError = isErrorStatus(status);
    const offer = isError || !route.success ? errorOffer(route, payload) : route.success.offer;
    if (payload.model.problem || (isError && settings.errors === false && !payload.isExplicit))
      continue;
    const { content, models } =
      isError && !payload.isTyped
        ? describeError(status, payload, offer, settings)
        : describePayload(payload, offer, settings);

    const theirs: SwaggerEntry =
      entries[status] ?? controllerResponses(route.controller)[status] ?? {};
    const kept = Object.entries(theirs).filter(([key]) => !TYPE_OPTIONS.includes(key));
    const { description = theirs.description ?? '', headers, links } = payload.options;
    const hasBody = !['204', '205', '304'].includes(status);
    entries[status] = {
      ...Object.fromEntries(kept),
      ...definedOnly({ description, headers: headers && { ...theirs.headers, ...headers }, links }),
      ...(hasBody && { content: { ...content, ...theirs.content } }),
    };
    addModels(route.handler, models);
    moveExternalDocs(route, payload, settings);
  }
  // Swagger adds the route's own status only where a handler has no other.
  if (Object.keys(entries).every(isErrorStatus))
    entries[ownStatus(route.handler)] ??= { description: '' };
  setResponses(route.handler, entries);
}

/** An error is not an Atom feed or a vendor's type, and a client that wants JSON can always have it. */
function errorOffer({ success }: Route, { options }: Payload): Offer {
  return {
    formats: success?.offer.formats[0] === 'xml' ? ['xml', 'json'] : ['json', 'xml'],
    jsonTypes: ['application/json'],
    xmlTypes: options.mediaTypes ?? ['application/xml'],
    isGenericXml: true,
    otherTypes: [],
  };
}

/** A schema has room for one link. If the XSD takes it, the user's goes on the operation. */
function moveExternalDocs(route: Route, payload: Payload, settings: DocumentSettings): void {
  const { externalDocs } = payload.options;
  if (externalDocs && settings.xsdUrl?.(payload)) addToOperation(route.handler, { externalDocs });
}

function documentBody(
  route: Route,
  payload: Payload,
  offer: Offer,
  settings: DocumentSettings,
): void {
  const theirs = swaggerBody(route.handler);
  const { content, models } = describePayload(payload, offer, settings);
  const { description = theirs?.description, required = theirs?.required ?? true } =
    payload.options;
  setRequestBody(route.handler, definedOnly({ description, required, content }));
  addModels(route.handler, models);
  moveExternalDocs(route, payload, settings);
}
