import { UnsupportedMediaTypeException } from '@nestjs/common';
import { XmlWriteError } from '../../codec/errors.js';
import { formatOf } from '../../common/media-type.js';
import { takesBody } from '../../unpromised/nest/metadata.js';
import type { Contracts } from '../core/contracts.js';
import type { Endpoint } from '../core/endpoint.js';
import type { Exchange, Request } from '../core/exchange.js';
import { asRefusal } from './body-parser.js';
import { bodyTypeOf, emptyBody, mayHaveBody, NO_BODY_TYPE } from './body-type.js';
import { validateJsonAsXml, validateXml } from './body-xsd.js';
import { supplyItems } from './request-items.js';
import { badRequest } from './read-bytes.js';

/**
 * Checks a body once the guards have passed, and hands a streamed one to its parameter.
 *
 * @throws the error that parsing recorded, or a 400 with the violations of the route's XSD
 */
export function checkBody(request: Request, exchange: Exchange, contracts: Contracts): void {
  const { route, rules, droppedWarnings } = exchange.endpoint as Endpoint;
  const { req } = exchange.response;
  const isUnread = request.body === undefined;
  if (!route.body && isUnread && mayHaveBody(req)) checkUnreadXml(request, exchange);
  if (!route.body || !rules) return;

  const parsed = exchange.parsed ?? { route: route.body };
  const { xsd, required, stream } = route.body.payload.options;
  try {
    if (parsed.source !== undefined) validateXml(parsed, parsed.source, rules, contracts);
    if (parsed.refusal) throw parsed.refusal;
    if (xsd && parsed.source === undefined && !isUnread)
      request.body = validateJsonAsXml(request.body, parsed, rules.limits, contracts);
  } catch (error) {
    throw error instanceof XmlWriteError ? badRequest(error.message, error) : asRefusal(error);
  }
  if (parsed.dropped) droppedWarnings?.warn(parsed.dropped);
  if (stream) {
    if (isUnread && required !== false && !mayHaveBody(req)) throw emptyBody(route.body);
    return supplyItems(request, exchange);
  }
  if (!isUnread || required === false) return;
  const type = bodyTypeOf(route.body, req);
  if (type === 'xml' || (type !== 'other' && (xsd || !route.body.offer.formats.includes('json'))))
    throw emptyBody(route.body);
}

/** For a route that takes no XML, and whose body nothing has read. */
function checkUnreadXml(request: Request, { endpoint, response }: Exchange): void {
  const { route, warnings } = endpoint as Endpoint;
  if (formatOf(response.req.headers['content-type'] ?? '') !== 'xml') return;
  if (route.lacksBodyType) throw new UnsupportedMediaTypeException(NO_BODY_TYPE);
  const { controller, method, success } = route;
  if (!success || !takesBody(controller, method)) return;
  const where = `${controller.name}.${method}`;
  const message = (): string =>
    `${where} got an XML body, but does not read XML, so its @Body() was undefined. Add @ApiXmlBody({ type }) to it.`;
  // An interceptor of the app's may still read it.
  response.once('finish', () => {
    if (request.body === undefined) warnings.once('unread-xml-body', where, message);
  });
}
