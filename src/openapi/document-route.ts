import { referencesIn } from '../model/references.js';
import { formatOf } from '../common/media-type.js';
import type { Payload } from '../route/payload.js';
import type { Route } from '../route/route.js';
import { addToOperation } from '../unpromised/swagger/operation.js';
import { setRequestBody } from '../unpromised/swagger/request-body.js';
import { standIn } from '../unpromised/swagger/schema-overlay.js';
import { describePayload, type Described } from './content.js';
import { describeResponse, hasBody } from './describe-response.js';
import type { DocumentBuild } from './document-build.js';
import type { MediaTypes, OperationDraft, Part, PartDraft } from './draft.js';
import { errorStyleMark } from './error-style.js';

/** Adds the XML of each response and of the body to what the operation says already. */
export function documentRoute(route: Route, operation: OperationDraft, build: DocumentBuild): void {
  const { handler, body } = route;
  const mark = errorStyleMark(build.settings.errors);
  const complete = (draft: PartDraft, payload: Payload, ours: Described): MediaTypes => {
    const { content, models } = draft.generated ? besideJson(draft.generated, payload, ours) : ours;
    build.publish(handler, models);
    // A schema has room for one link. If the XSD takes it, the user's goes on the operation.
    const { externalDocs } = payload.options;
    if (externalDocs && build.settings.xsdUrl?.(payload)) addToOperation(handler, { externalDocs });
    const all = { ...withEncoding(content, draft.encoding), ...draft.stated };
    return addTo(all, mark, (type) => formatOf(type) === 'xml');
  };

  const responses: Record<string, Part> = {};
  for (const [status, payload] of route.responses) {
    const draft = operation.response(status, payload);
    const ours = draft && describeResponse(route, status, payload, build);
    if (!ours) continue;
    const content = complete(draft, payload, ours);
    responses[status] = { ...draft.fields, ...(hasBody(status) && { content }) };
  }
  operation.setResponses(responses);

  const draft = body && operation.body(body.payload);
  if (!draft) return;
  const ours = describePayload(body.payload, body.offer, build.settings);
  setRequestBody(handler, { ...draft.fields, content: complete(draft, body.payload, ours) });
}

/** Swagger's media types and our XML ones, the default format first. */
function besideJson(
  generated: NonNullable<PartDraft['generated']>,
  payload: Payload,
  ours: Described,
): Described {
  const entries = Object.entries(ours.content);
  const xml = Object.fromEntries(entries.filter(([type]) => formatOf(type) === 'xml'));
  const json = entries.find(([type]) => formatOf(type) === 'json')?.[1] as object;
  // Swagger does not know of the envelope.
  const kept = Object.fromEntries(
    Object.entries(generated.content).map(([type, media]) => [
      type,
      payload.isEnveloped && formatOf(type) === 'json' ? json : media,
    ]),
  );

  // Swagger will not see the type, so it would leave out a component that only JSON refers to.
  const names = referencesIn(kept);
  const models = [...ours.models];
  for (const name of names) {
    const schema = generated.schemas[name];
    if (!schema || name in payload.model.schemas) continue;
    models.push(standIn(name, schema));
    referencesIn(schema, names);
  }
  const isXmlFirst = formatOf(entries[0]?.[0] ?? '') === 'xml';
  return { content: { ...(isXmlFirst && xml), ...kept, ...xml }, models };
}

function withEncoding(content: MediaTypes, encoding: object | undefined): MediaTypes {
  return encoding ? addTo(content, { encoding }, (type) => formatOf(type) !== 'xml') : content;
}

function addTo(
  content: MediaTypes,
  fields: object,
  applies: (type: string) => boolean,
): MediaTypes {
  return Object.fromEntries(
    Object.entries(content).map(([type, media]) => [
      type,
      applies(type) ? { ...media, ...fields } : media,
    ]),
  );
}
