import { UnsupportedMediaTypeException } from '@nestjs/common';
import { quote } from '../../codec/errors.js';
import { isRecord } from '../../common/objects.js';
import type { RouteBody } from '../../route/route.js';
import type { ValueStep } from '../../codec/leaves.js';
import { nodeRequest, type Request } from '../core/exchange.js';
import { bodyTypeOf, emptyBody, mayHaveBody } from './body-type.js';
import type { BodyItems } from './body-items.js';
import { checkWayToList, emptyDocument, takeItems } from './list-in-value.js';

/** The items of a JSON body, which the platform has read whole. */
export class ParsedSource implements BodyItems {
  document: unknown;

  constructor(
    private readonly request: Request,
    private readonly route: RouteBody,
    private readonly steps: readonly ValueStep[],
  ) {
    this.document = emptyDocument(steps);
  }

  /** It looks at the body only when the loop begins, as the app's interceptors may change it. */
  *open(): Generator<unknown, void> {
    const { request, route, steps } = this;
    const { body, headers } = request;
    const raw = nodeRequest(request);
    // Express's parser makes `{}` of no bytes.
    const isBlank = body === undefined || (isRecord(body) && Object.keys(body).length === 0);
    if (isBlank && !mayHaveBody(raw)) {
      if (route.payload.options.required !== false) throw emptyBody(route);
      this.document = undefined;
      return;
    }
    if (body === undefined || bodyTypeOf(route, raw, headers) === 'other')
      throw new UnsupportedMediaTypeException(
        `This route cannot read items from the media type ${quote(headers['content-type'] ?? '')}. Send the body as XML`,
      );
    checkWayToList(body, steps);
    yield* takeItems(body, steps, (document) => (this.document = document));
  }
}
