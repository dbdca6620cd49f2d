import type { Payload } from '../route/payload.js';
import { isErrorStatus, type Offer, type Route } from '../route/route.js';
import { describePayload, type Described } from './content.js';
import type { DocumentBuild } from './document-build.js';
import { describeError } from './error-content.js';

/** A route's success may stand under `default`, which is otherwise for errors. */
export function isFailure({ responses, success }: Route, status: string): boolean {
  return isErrorStatus(status) && (!success || responses.get(status) !== success.payload);
}

/** Gives nothing for a response that is to be left as Swagger has it. */
export function describeResponse(
  route: Route,
  status: string,
  payload: Payload,
  build: DocumentBuild,
): Described | undefined {
  const isError = isFailure(route, status);
  if (payload.model.problem || (isError && !payload.policies.allowsXmlError)) return undefined;
  const offer = isError || !route.success ? errorOffer(route, payload) : route.success.offer;
  return isError && !payload.isTyped
    ? describeError(status, payload, offer, build)
    : describePayload(payload, offer, build.settings);
}

export function hasBody(status: string): boolean {
  return !['204', '205', '304'].includes(status);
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
