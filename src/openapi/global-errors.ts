import { isErrorStatus, type Offer } from '../route/route.js';
import { formatOf } from '../route/media-type.js';
import { Payload } from '../route/payload.js';
import { definedOnly } from '../common/objects.js';
import { describeError, type Content, type DocumentSettings } from './content.js';

interface Operation {
  requestBody?: { content?: Content };
  responses?: Record<string, { content?: Content }>;
}

const XML_ONLY: Offer = {
  formats: ['xml'],
  jsonTypes: [],
  xmlTypes: ['application/xml'],
  isGenericXml: true,
  otherTypes: [],
};

/**
 * Lists XML for the errors of XML operations that still have only JSON. Swagger shows the responses
 * of `addGlobalResponse` to no library, so only a finished document has them.
 */
export function addXmlToErrors(document: { paths?: object }, settings: DocumentSettings): void {
  const has = (format: string, content: Content = {}): boolean =>
    Object.keys(content).some((type) => formatOf(type) === format);
  const operations = Object.values(document.paths ?? {}).flatMap(
    (item: Record<string, Operation>) => Object.values(item),
  );
  for (const { requestBody, responses = {} } of operations) {
    if (![requestBody, ...Object.values(responses)].some((each) => has('xml', each?.content)))
      continue;
    for (const [status, { content }] of Object.entries(responses)) {
      if (!content || !isErrorStatus(status) || has('xml', content) || !has('json', content))
        continue;
      const payload = new Payload('addGlobalResponse', 'response', {}, {}, false, []);
      for (const [type, media] of Object.entries(
        describeError(status, payload, XML_ONLY, settings, false).content,
      )) {
        // The route does not know this error's class, and writes whichever properties it has.
        content[type] = { ...media, schema: definedOnly({ ...media.schema, required: undefined }) };
      }
    }
  }
}
