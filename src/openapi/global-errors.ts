import { definedOnly } from '../common/objects.js';
import { formatOf } from '../common/media-type.js';
import { Payload } from '../route/payload.js';
import { isErrorStatus } from '../route/route.js';
import type { Content } from './content.js';
import { errorTypes, errorXml } from './error-content.js';
import { markedErrorStyle } from './error-style.js';

interface Operation {
  requestBody?: { content?: Content };
  responses?: Record<string, { content?: Content }>;
}

/**
 * Lists XML for the errors of XML operations that still have only JSON. Swagger shows the responses
 * of `addGlobalResponse` to no library, so only a finished document has them.
 */
export function addXmlToErrors(document: { paths?: object }): void {
  const operations = Object.values(document.paths ?? {})
    .flatMap((item: Record<string, Operation>) => Object.values(item))
    .filter((operation) => contentsOf(operation).some((content) => has('xml', content)));
  const mediaTypes = operations.flatMap(contentsOf).flatMap((content) => Object.values(content));
  const errors = markedErrorStyle([...operations, ...mediaTypes]);
  const payload = new Payload('addGlobalResponse', 'response', {}, {}, false, []);

  for (const { responses = {} } of operations)
    for (const [status, { content }] of Object.entries(responses)) {
      if (!content || !isErrorStatus(status) || has('xml', content) || !has('json', content))
        continue;
      for (const type of errorTypes(errors, ['application/xml'])) {
        const media = errorXml(status, payload, errors);
        // The route does not know this error's class, and writes whichever properties it has.
        content[type] = { ...media, schema: definedOnly({ ...media.schema, required: undefined }) };
      }
    }
}

function contentsOf({ requestBody, responses = {} }: Operation): Content[] {
  return [requestBody, ...Object.values(responses)].map((part) => part?.content ?? {});
}

function has(format: string, content: Content): boolean {
  return Object.keys(content).some((type) => formatOf(type) === format);
}
