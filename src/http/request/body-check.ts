import { BadRequestException, UnsupportedMediaTypeException } from '@nestjs/common';
import { XmlReadError, XmlWriteError } from '../../codec/errors.js';
import { readDocument } from '../../codec/read/reader.js';
import type { AbsentFlags } from '../../codec/read/rules.js';
import { checkDocument, withoutHtmlEntities } from '../../codec/scan/check.js';
import { Writer } from '../../codec/write/writer.js';
import { formatOf } from '../../common/media-type.js';
import { isRecord } from '../../common/objects.js';
import type { ReadLimits } from '../../options/limits.js';
import type { BodyRules } from '../../route/body-rules.js';
import type { Contracts } from '../core/contracts.js';
import type { Endpoint } from '../core/endpoint.js';
import type { Exchange, ParsedBody, Request } from '../core/exchange.js';
import { restoreFlags } from './absent-flags.js';
import { asRefusal } from './body-parser.js';
import { bodyTypeOf, emptyBody, mayHaveBody, NO_BODY_TYPE } from './body-type.js';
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
  if (route.lacksBodyType && isUnread && mayHaveBody(req)) {
    if (formatOf(req.headers['content-type'] ?? '') === 'xml')
      throw new UnsupportedMediaTypeException(NO_BODY_TYPE);
  }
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

/** An XSD's violations say more than the reader's first error, so they are reported in its place. */
function validateXml(
  { route, refusal }: ParsedBody,
  source: Buffer,
  rules: BodyRules,
  contracts: Contracts,
): void {
  if (refusal) checkDocument(source, rules.limits, rules.toleratesEntities);
  const xml = rules.toleratesEntities ? withoutHtmlEntities(source) : source;
  const violations = contracts.violations(route.payload, xml, rules);
  if (violations.length === 0) return;
  const messages = violations.map(({ message, line }) => `${message} (line ${line})`);
  // libxml2 does not say which root it expected.
  const cause = refusal?.cause;
  if (cause instanceof XmlReadError && cause.code === 'wrong-root') messages.push(cause.message);
  throw new BadRequestException(messages);
}

/**
 * Writes a JSON body as XML and validates that. Gives only what was validated, along with any keys
 * that the app's middleware or guards have added.
 */
function validateJsonAsXml(
  body: unknown,
  { route: { payload }, sentKeys }: ParsedBody,
  limits: ReadLimits,
  contracts: Contracts,
): unknown {
  const sent = new Set(sentKeys);
  const part = (isSent: boolean): object =>
    Object.fromEntries(Object.entries(body as object).filter(([key]) => sent.has(key) === isSent));
  const hasAddedKeys =
    sentKeys && isRecord(body) && Object.keys(body).some((key) => !sent.has(key));

  const { shape } = payload.model;
  const writer = new Writer(shape, { invalidCharacters: 'throw', isReadBack: true });
  const source = writer.encode(hasAddedKeys ? part(true) : body, true);
  checkDocument(source, limits);
  const violations = contracts.violations(payload, source, {});
  if (violations.length > 0) {
    throw new BadRequestException(
      violations.map(({ message, path }) => (path ? `${message} (${path})` : message)),
    );
  }
  const absentFlags: AbsentFlags = new Map();
  const valid = readDocument(shape, source, limits, { absentFlags });
  if (absentFlags.size > 0) restoreFlags(valid, body, absentFlags);
  return hasAddedKeys ? { ...(valid as object), ...part(false) } : valid;
}
