import type { Type } from '@nestjs/common';
import { definedOnly } from '../common/objects.js';
import { formatOf } from '../route/media-type.js';
import { PayloadModels } from '../route/payload-models.js';
import type { Payload } from '../route/payload.js';
import { routesOf } from '../route/plan-routes.js';
import type { Offer, Route } from '../route/route.js';
import {
  controllerResponses,
  swaggerBody,
  swaggerResponses,
  type SwaggerEntry,
} from '../route/swagger-entries.js';
import { ownStatus } from '../unpromised/nest/metadata.js';
import { beforeSwaggerReads } from '../unpromised/swagger/before-read.js';
import { dryRun, type PlainOperation } from '../unpromised/swagger/dry-run.js';
import {
  addToOperation,
  restoreOperations,
  setResponses,
} from '../unpromised/swagger/operation.js';
import { setRequestBody } from '../unpromised/swagger/request-body.js';
import { describePayload, type DocumentSettings } from './content.js';
import { describeResponse, hasBody, isFailure } from './describe-response.js';
import { addXml } from './from-swagger.js';
import { beginController, beginDocument, publishModels } from './publish-models.js';

const DEFAULTS: DocumentSettings = {
  routes: 'decorated',
  defaultFormat: 'json',
  errors: 'mirror',
  models: new PayloadModels(),
};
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
let latest = DEFAULTS;
let isDryRun = false;

/** Says which app a document that is built in this turn of the event loop is for. */
export function announceApp(settings: DocumentSettings, controllers: Iterable<Type>): void {
  beginDocument(controllers);
  latest = { ...DEFAULTS, errors: settings.errors };
  current = settings;
  queueMicrotask(() => (current = undefined));
}

/** How the app whose document was built last writes its errors. */
export function latestSettings(): DocumentSettings {
  return latest;
}

/**
 * Adds the XML media types whenever Swagger reads the controller. By then every decorator has run,
 * so their order does not matter. The metadata is changed only while the document is being built,
 * which leaves the controller fit for another app with other options.
 */
export function documentController(controller: Type): void {
  beforeSwaggerReads(controller, () => {
    if (isDryRun) return;
    beginController(controller);
    restoreOperations();
    queueMicrotask(restoreOperations);
    const settings = current ?? DEFAULTS;
    const routes = routesOf(controller, settings);
    const plain = plainOperations(controller, routes);
    for (const route of routes) {
      if (route.isOptedIn) {
        documentResponses(route, settings);
        if (route.body) documentBody(route, route.body.payload, route.body.offer, settings);
      } else {
        const operation = plain.get(route.handler);
        if (operation) addXml(route, operation, settings);
      }
    }
  });
}

function plainOperations(controller: Type, routes: Route[]): Map<object, PlainOperation> {
  if (routes.every((route) => route.isOptedIn)) return new Map();
  isDryRun = true;
  try {
    return dryRun(
      controller,
      routes.map((route) => route.handler),
    );
  } finally {
    isDryRun = false;
  }
}

function documentResponses(route: Route, settings: DocumentSettings): void {
  const entries = { ...swaggerResponses(route) };
  for (const [status, payload] of route.responses) {
    const described = describeResponse(route, status, payload, settings);
    if (!described) continue;
    const { content, models } = described;
    const theirs: SwaggerEntry =
      entries[status] ?? controllerResponses(route.controller)[status] ?? {};
    const kept = Object.entries(theirs).filter(([key]) => !TYPE_OPTIONS.includes(key));
    const { description = theirs.description ?? '', headers, links } = payload.options;
    const stated = Object.entries(theirs.content ?? {}).filter(
      ([type]) => !payload.isEnveloped || formatOf(type) !== 'json',
    );
    entries[status] = {
      ...Object.fromEntries(kept),
      ...definedOnly({ description, headers: headers && { ...theirs.headers, ...headers }, links }),
      ...(hasBody(status) && { content: { ...content, ...Object.fromEntries(stated) } }),
    };
    publishModels(route.handler, models);
    moveExternalDocs(route, payload, settings);
  }
  // Swagger adds the route's own status only where a handler has no other.
  if (Object.keys(entries).every((status) => isFailure(route, status)))
    entries[ownStatus(route.handler)] ??= { description: '' };
  setResponses(route.handler, entries);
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
  const encoding = theirs?.encoding;
  for (const type of Object.keys(content))
    if (encoding && formatOf(type) !== 'xml') content[type] = { ...content[type], encoding };
  setRequestBody(route.handler, definedOnly({ description, required, content }));
  publishModels(route.handler, models);
  moveExternalDocs(route, payload, settings);
}
