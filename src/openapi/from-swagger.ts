import { definedOnly } from '../common/objects.js';
import { formatOf } from '../common/media-type.js';
import type { Route } from '../route/route.js';
import { controllerResponses, type SwaggerEntry } from '../route/swagger-entries.js';
import { ownStatus } from '../unpromised/nest/metadata.js';
import type { PlainOperation, Published } from '../unpromised/swagger/dry-run.js';
import { hasLinks } from '../unpromised/swagger/links.js';
import { setProduces, setResponses } from '../unpromised/swagger/operation.js';
import { hasBody } from './describe-response.js';
import type { OperationDraft, Part, PartDraft } from './draft.js';

/** The operation of a route with no decorator of ours: all that Swagger alone would publish. */
export function fromSwagger(route: Route, plain: PlainOperation): OperationDraft {
  const own = plain.entries as Record<string, SwaggerEntry>;
  const generated = (published: Published | undefined): PartDraft['generated'] => {
    const content = published?.content ?? {};
    const listsJson = Object.keys(content).some((type) => formatOf(type) === 'json');
    return listsJson ? { content, schemas: plain.schemas } : undefined;
  };
  return {
    response(status, { isEnveloped }) {
      const theirs = plain.responses[status];
      const json = generated(theirs);
      if (!json || !hasBody(status)) return undefined;
      const entry = own[status] ?? controllerResponses(route.controller)[status] ?? {};
      return {
        // Swagger would make new content of a schema that is left over beside a type, and the dry
        // run drops the links to other controllers.
        fields: definedOnly({ ...theirs, schema: undefined, links: entry.links }),
        generated: json,
        stated: isEnveloped || entry.type ? undefined : entry.content,
      };
    },

    body() {
      const json = generated(plain.requestBody);
      // Swagger 11 leaves a second whole body among the parameters, which replacing the first would drop.
      const hasSecond = plain.parameters?.some((parameter) => parameter.in === 'body');
      return json && !hasSecond ? { fields: { ...plain.requestBody }, generated: json } : undefined;
    },

    setResponses: (changed) => replaceResponses(route, plain, changed),
  };
}

/** Only Swagger can name the links that it derives from a type, so a response that has them keeps its type. */
function replaceResponses(
  { handler, responses }: Route,
  plain: PlainOperation,
  changed: Record<string, Part>,
): void {
  const own = plain.entries as Record<string, SwaggerEntry>;
  const isLinked = (status: string): boolean =>
    hasLinks(own[status]?.type) && !responses.get(status)?.isEnveloped;
  const linked = Object.keys(changed).filter(isLinked);
  const replaced = Object.fromEntries(Object.entries(changed).filter(([key]) => !isLinked(key)));

  // Swagger adds the route's own status only where a handler has no other.
  const implied = Object.keys(own).length === 0 && { [ownStatus(handler)]: { description: '' } };
  if (Object.keys(replaced).length > 0) setResponses(handler, { ...implied, ...own, ...replaced });

  // Swagger then gives all media types of the responses that are left one schema. That is true of
  // the XML of a lone object, but not of a list's.
  const left = Object.keys(own).filter((key) => !replaced[key] && plain.responses[key]?.content);
  if (linked.length > 0 && linked.length === left.length && linked.every((key) => isBare(own[key])))
    setProduces(handler, Object.keys(changed[linked[0]].content ?? {}));
}

function isBare({ isArray, nullable, example, examples }: SwaggerEntry): boolean {
  return !isArray && !nullable && example === undefined && examples === undefined;
}
