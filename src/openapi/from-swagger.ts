import { referencesIn } from '../model/references.js';
import { formatOf } from '../route/media-type.js';
import type { Payload } from '../route/payload.js';
import type { Route } from '../route/route.js';
import { controllerResponses, type SwaggerEntry } from '../route/swagger-entries.js';
import { definedOnly } from '../common/objects.js';
import { ownStatus } from '../unpromised/nest/metadata.js';
import type { PlainOperation, Published } from '../unpromised/swagger/dry-run.js';
import { hasLinks } from '../unpromised/swagger/links.js';
import { setProduces, setResponses } from '../unpromised/swagger/operation.js';
import { setRequestBody } from '../unpromised/swagger/request-body.js';
import { standIn } from '../unpromised/swagger/schema-overlay.js';
import { describePayload, type Described, type DocumentSettings } from './content.js';
import { describeResponse, hasBody } from './describe-response.js';
import { publishModels } from './publish-models.js';

/** Documents a route that has no decorator of ours: all that Swagger says, and XML beside its JSON. */
export function addXml(route: Route, plain: PlainOperation, settings: DocumentSettings): void {
  addToResponses(route, plain, settings);
  const { body, handler } = route;
  // Swagger 11 leaves a second whole body among the parameters, which replacing the first would drop.
  const hasSecond = plain.parameters?.some((parameter) => parameter.in === 'body');
  if (!body || hasSecond || !listsJson(plain.requestBody)) return;
  const ours = describePayload(body.payload, body.offer, settings);
  const content = merge(route, plain, body.payload, plain.requestBody, ours);
  setRequestBody(handler, { ...plain.requestBody, content });
}

function addToResponses(route: Route, plain: PlainOperation, settings: DocumentSettings): void {
  const own = plain.entries as Record<string, SwaggerEntry | undefined>;
  const changed: Record<string, object> = {};
  const linked: { entry: SwaggerEntry; types: string[] }[] = [];
  for (const [status, payload] of route.responses) {
    const theirs = plain.responses[status];
    if (!listsJson(theirs) || !hasBody(status)) continue;
    const ours = describeResponse(route, status, payload, settings);
    if (!ours) continue;
    const entry = own[status] ?? controllerResponses(route.controller)[status] ?? {};
    const content = merge(route, plain, payload, theirs, ours);
    if (hasLinks(own[status]?.type) && !payload.isEnveloped) {
      linked.push({ entry, types: Object.keys(content) });
      continue;
    }
    changed[status] = definedOnly({
      ...theirs,
      // Swagger would make new content of a schema that is left over beside a type.
      schema: undefined,
      // The dry run drops the links to other controllers.
      links: entry.links,
      content: { ...content, ...(!payload.isEnveloped && !entry.type && entry.content) },
    });
  }
  // Swagger adds the route's own status only where a handler has no other.
  const implied = Object.keys(own).length === 0 && {
    [ownStatus(route.handler)]: { description: '' },
  };
  if (Object.keys(changed).length > 0)
    setResponses(route.handler, { ...implied, ...plain.entries, ...changed });

  // Only Swagger can name derived links, and then it gives all media types one schema. That is
  // true of the XML of a lone object, but not of a list's.
  const left = Object.keys(own).filter(
    (status) => !changed[status] && plain.responses[status]?.content,
  );
  if (
    linked.length > 0 &&
    linked.length === left.length &&
    linked.every(({ entry }) => isBare(entry))
  )
    setProduces(route.handler, linked[0].types);
}

function isBare({ isArray, nullable, example, examples }: SwaggerEntry): boolean {
  return !isArray && !nullable && example === undefined && examples === undefined;
}

function listsJson(published: Published | undefined): published is Published {
  return Object.keys(published?.content ?? {}).some((type) => formatOf(type) === 'json');
}

/** Swagger's media types and our XML ones, the default format first. Registers what they refer to. */
function merge(
  { handler }: Route,
  plain: PlainOperation,
  payload: Payload,
  { content: theirs = {} }: Published,
  ours: Described,
): Record<string, object> {
  const types = Object.keys(ours.content);
  const xml = Object.fromEntries(
    Object.entries(ours.content).filter(([type]) => formatOf(type) === 'xml'),
  );
  const json = ours.content[types.find((type) => formatOf(type) === 'json') ?? ''];
  const kept = Object.fromEntries(
    Object.entries(theirs).map(([type, media]) => [
      type,
      payload.isEnveloped && formatOf(type) === 'json' ? json : media,
    ]),
  );

  // Swagger no longer sees the type, so it would leave out a component that only JSON refers to.
  const names = new Set(referencesIn(kept));
  const models = [...ours.models];
  for (const name of names) {
    const schema = plain.schemas[name];
    if (!schema || name in payload.model.schemas) continue;
    models.push(standIn(name, schema));
    for (const next of referencesIn(schema)) names.add(next);
  }
  publishModels(handler, models);
  return { ...(types[0] in xml && xml), ...kept, ...xml };
}
