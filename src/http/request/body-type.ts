import type { IncomingHttpHeaders } from 'node:http';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import { quote } from '../../codec/errors.js';
import { agrees, formatOf, parseMediaType } from '../../route/media-type.js';
import type { Route } from '../../route/route.js';

export type RouteBody = NonNullable<Route['body']>;

/** `other` is the app's to handle, and `refused` is a 415. */
export type BodyType = 'xml' | 'json' | 'none' | 'other' | 'refused';

export function bodyTypeOf({ payload, offer }: RouteBody, headers: IncomingHttpHeaders): BodyType {
  const header = headers['content-type'] ?? '';
  const format = formatOf(header);
  const isEmpty = headers['transfer-encoding'] === undefined && !Number(headers['content-length']);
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
  if (isEmpty && format === undefined) return 'none';
  // A route that only infers its body goes on taking what it took without the module.
  return isAmong(offer.otherTypes) || !payload.isExplicit ? 'other' : 'refused';
}

/** Whether the platform's own parsers are to read the body. */
export function leavesToPlatform(body: RouteBody, headers: IncomingHttpHeaders): boolean {
  const type = bodyTypeOf(body, headers);
  return type !== 'xml' && type !== 'refused';
}

export function typesTaken({ offer }: RouteBody): string {
  const types = offer.formats.flatMap((format) =>
    format === 'xml' ? offer.xmlTypes : offer.jsonTypes,
  );
  return [...types, ...offer.otherTypes].join(', ');
}

export function unsupportedType(body: RouteBody, header: string | undefined): Error {
  const problem = header
    ? `The media type ${quote(header)} is not supported`
    : 'The Content-Type header is missing';
  return new UnsupportedMediaTypeException(`${problem}. This route takes ${typesTaken(body)}`);
}
