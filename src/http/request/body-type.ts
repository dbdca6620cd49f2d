import type { IncomingMessage } from 'node:http';
import { BadRequestException, UnsupportedMediaTypeException } from '@nestjs/common';
import { quote } from '../../codec/errors.js';
import { agrees, formatOf, parseMediaType } from '../../common/media-type.js';
import type { RouteBody } from '../../route/route.js';

/** `other` is the app's to handle, and `refused` is a 415. */
export type BodyType = 'xml' | 'json' | 'none' | 'other' | 'refused';

/** HTTP/2 need not announce a body, so there only reading can show that it is empty. */
export function mayHaveBody(request: IncomingMessage): boolean {
  const { 'content-length': length, 'transfer-encoding': chunked } = request.headers;
  if (length !== undefined || chunked !== undefined)
    return chunked !== undefined || Number(length) > 0;
  return (request as { stream?: { endAfterHeaders: boolean } }).stream?.endAfterHeaders === false;
}

/** @param headers as the app sees them, which a Fastify hook may have added to */
export function bodyTypeOf(
  { payload, offer }: RouteBody,
  request: IncomingMessage,
  headers = request.headers,
): BodyType {
  const header = headers['content-type'] ?? '';
  const format = formatOf(header);
  if (format === 'xml' && offer.isGenericXml && offer.formats.includes('xml')) return 'xml';

  const sent = parseMediaType(header);
  const isAmong = (types: readonly string[]): boolean =>
    types
      .map(parseMediaType)
      .some((type) => sent && type?.essence === sent.essence && agrees(sent, type));
  if (
    format &&
    offer.formats.includes(format) &&
    isAmong(format === 'xml' ? offer.xmlTypes : offer.jsonTypes)
  ) {
    return format;
  }
  if (format === undefined && !mayHaveBody(request)) return 'none';
  // A route without `@ApiXmlBody` goes on taking what it took without the module.
  return isAmong(offer.otherTypes) || !payload.policies.refusesOtherTypes ? 'other' : 'refused';
}

/** The media types that a route takes, as a list for a message. */
export function typesTaken({ offer }: RouteBody): string {
  const types = offer.formats.flatMap((format) =>
    format === 'xml' ? offer.xmlTypes : offer.jsonTypes,
  );
  return [...types, ...offer.otherTypes].join(', ');
}

export function emptyBody(body: RouteBody): Error {
  return new BadRequestException(`The body is empty. This route takes ${typesTaken(body)}`);
}

export function unsupportedType(body: RouteBody, header: string | undefined): Error {
  const problem = header
    ? `The media type ${quote(header)} is not supported`
    : 'The Content-Type header is missing';
  return new UnsupportedMediaTypeException(`${problem}. This route takes ${typesTaken(body)}`);
}

/** Why a route that negotiates cannot take XML. */
export const NO_BODY_TYPE =
  'This route takes no XML, as the type of its body is not known. The server can state it with @ApiBody or @ApiXmlBody';
