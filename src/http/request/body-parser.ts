import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { PayloadTooLargeException, UnsupportedMediaTypeException } from '@nestjs/common';
import { UnknownEncodingError, XmlReadError } from '../../codec/errors.js';
import { decode } from '../../codec/read/decode.js';
import { readDocument } from '../../codec/read/reader.js';
import { checkDocument } from '../../codec/scan/check.js';
import { withoutDoctype } from '../../codec/scan/check.js';
import type { BodyRules } from '../../route/body-rules.js';
import { parseMediaType } from '../../route/media-type.js';
import type { RouteBody } from '../../route/route.js';
import { setupError } from '../../common/setup-error.js';
import { parseWithXml2js } from '../../unpromised/xml2js/keys.js';
import type { Endpoint } from '../core/endpoint.js';
import {
  openExchange,
  setHeader,
  type ParsedBody,
  type Reply,
  type Request,
} from '../core/exchange.js';
import { bodyTypeOf, unsupportedType } from './body-type.js';
import { checkDecoded } from './decoded-text.js';
import { codingRefusal, sizeLimit, type JsonLimits } from './json-limit.js';
import {
  badRequest,
  inflateCopy,
  readBytes,
  tooLarge,
  UnknownCodingException,
} from './read-bytes.js';

/** How a platform has the body. */
export interface Delivery extends JsonLimits {
  /** Absent if another parser has read it. */
  readonly stream: Readable | undefined;
  /** Whether XML is to be left in the stream, for the app to read too. */
  readonly keepsStream?: boolean;
  /** A copy of the bytes that another parser has read. */
  readonly copiedBytes?: Buffer;
  /** Whether it has been seen to start like XML, whatever its label. */
  readonly isXml?: boolean;
  /** What the platform's JSON parser would do to the same data. */
  readonly screen?: (body: unknown) => void;
}

/**
 * Leaves in `request.body` what the same data in JSON would have been, or else leaves a refusal for
 * `XmlInterceptor`. It does no dearer work than parsing, as no guard has run yet.
 *
 * @throws only the 413, since a guard that checks a signature would be misled by a body that was cut off
 */
export async function parseBody(
  request: Request,
  reply: Reply,
  endpoint: Endpoint,
  delivery: Delivery,
): Promise<void> {
  const route = endpoint.route.body as RouteBody;
  const raw = request.raw ?? (request as IncomingMessage);
  const parsed: ParsedBody = (openExchange(reply).parsed = { route });
  const type = delivery.isXml ? 'xml' : bodyTypeOf(route, raw, request.headers);
  try {
    if (type === 'xml')
      return await parseXml(request, endpoint.rules as BodyRules, parsed, delivery);
    if (type === 'refused' && !(await isEmpty(raw, delivery)))
      throw unsupportedType(route, request.headers['content-type']);
    if (route.payload.options.xsd && !delivery.stream && isPlainObject(request.body))
      parsed.sentKeys = Object.keys(request.body);
  } catch (error) {
    if (error instanceof PayloadTooLargeException) {
      if (raw.httpVersionMajor < 2) setHeader(reply, 'Connection', 'close');
      throw error;
    }
    if (error instanceof UnknownCodingException)
      setHeader(reply, 'Accept-Encoding', error.accepted);
    parsed.refusal = asRefusal(error);
    // The app's middleware and guards still run, and never meet JSON that was refused.
    request.body ??= {};
  }
}

/** Not a list or a Buffer, whose keys are no client's. */
export function isPlainObject(body: unknown): body is object {
  return Object.prototype.toString.call(body) === '[object Object]';
}

async function parseXml(
  request: Request,
  rules: BodyRules,
  parsed: ParsedBody,
  { stream, keepsStream, copiedBytes, screen, ...json }: Delivery,
): Promise<void> {
  const { limits } = rules;
  const { payload } = parsed.route;
  const { xsd, required, xml2js } = payload.options;
  const limit = sizeLimit(limits.bodySize, json);
  const refusal = codingRefusal(request, json);
  if (refusal) throw refusal;
  const raw = request.raw ?? (request as IncomingMessage);
  const input = stream
    ? (request.rawBody = await readBytes(raw, stream, limit, keepsStream))
    : (request.rawBody ?? request.body ?? '');
  if (typeof input !== 'string' && !Buffer.isBuffer(input)) {
    // A route that never asked for us goes on getting what its own parser makes.
    if (!payload.isExplicit) return;
    throw setupError(
      payload.where,
      'another XML body parser has read the body first. Remove it, or keep it off this route.',
    );
  }
  if (Buffer.byteLength(input) > limit) throw tooLarge(limit);
  request.body = undefined;
  if (input.length === 0 && required === false) return;

  const charset = parseMediaType(request.headers['content-type'] ?? '')?.parameters.get('charset');
  const source = decode(
    typeof input === 'string'
      ? checkDecoded(input, request, charset, await inflateCopy(raw, copiedBytes, limit))
      : input,
    charset,
  );
  if (xsd) parsed.source = source;
  if (!payload.isTyped) checkDocument(source, limits);
  const body = payload.isTyped
    ? readDocument(payload.model.shape, source, limits, rules, (parsed.dropped = []))
    : await parseUntyped(source, xml2js);
  screen?.(body);
  request.body = body;
}

async function parseUntyped(source: Buffer, options: object | undefined): Promise<unknown> {
  try {
    // xml2js leaves line ends as they were sent, which XML does not allow.
    return await parseWithXml2js(
      withoutDoctype(source).toString().replace(/\r\n?/g, '\n'),
      options,
    );
  } catch (error) {
    const [problem] = (error as Error).message.split('\n');
    throw badRequest(`xml2js could not read the body: ${problem}`, error);
  }
}

/** An HTTP/2 request with neither type nor length may just have no body. */
async function isEmpty(request: IncomingMessage, { stream }: Delivery): Promise<boolean> {
  const { 'content-type': type, 'content-length': length } = request.headers;
  if (!stream || request.httpVersionMajor < 2 || (type ?? length) !== undefined) return false;
  return readBytes(request, stream, 0).then(
    () => true,
    () => false,
  );
}

export function asRefusal(cause: unknown): Error {
  if (cause instanceof UnknownEncodingError) {
    const description = 'Unsupported Media Type';
    return new UnsupportedMediaTypeException(cause.message, { cause, description });
  }
  return cause instanceof XmlReadError ? badRequest(cause.message, cause) : (cause as Error);
}
