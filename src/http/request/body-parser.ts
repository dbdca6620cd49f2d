import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { PayloadTooLargeException, UnsupportedMediaTypeException } from '@nestjs/common';
import { SizeLimitError, UnknownEncodingError, XmlReadError } from '../../codec/errors.js';
import { decode } from '../../codec/read/decode.js';
import { readDocument } from '../../codec/read/reader.js';
import { checkDocument, withoutDoctype, withoutHtmlEntities } from '../../codec/scan/check.js';
import { setupError } from '../../common/setup-error.js';
import type { BodyRules } from '../../route/body-rules.js';
import { parseMediaType } from '../../common/media-type.js';
import type { RouteBody } from '../../route/route.js';
import { parseWithXml2js } from '../../unpromised/xml2js/keys.js';
import type { Endpoint } from '../core/endpoint.js';
import {
  nodeRequest,
  openExchange,
  setHeader,
  type ParsedBody,
  type Reply,
  type Request,
} from '../core/exchange.js';
import { bodyTypeOf, unsupportedType } from './body-type.js';
import { checkDecodedText } from './decoded-text.js';
import { holdXml } from './held-xml.js';
import { compressionRefusal, sizeLimit, type JsonLimits } from './json-limit.js';
import type { CheckKeys } from './poisoning.js';
import {
  badRequest,
  inflateCopy,
  readBytes,
  tooLarge,
  UnknownCodingException,
} from './read-bytes.js';

/** Where the body is to be read from, and under which settings of the platform. */
export interface BodyInput extends JsonLimits {
  /** Absent if another parser has read it. */
  readonly stream: Readable | undefined;
  /** Whether XML is to be left in the stream, for the app to read too. */
  readonly keepsStream?: boolean;
  /** A copy of the bytes that another parser has read. */
  readonly copiedBytes?: Buffer;
  /** Whether it has been seen to start like XML, whatever its `Content-Type`. */
  readonly isXml?: boolean;
  readonly checkKeys?: CheckKeys;
}

/**
 * Leaves in `request.body` what the same data in JSON would have been, or else records an error for
 * `XmlInterceptor` to throw. It only parses. XSD validation waits until the guards have passed.
 *
 * @throws only the 413, since a guard that checks a signature would be misled by a body that was cut off
 */
export async function parseBody(
  request: Request,
  reply: Reply,
  endpoint: Endpoint,
  bodyInput: BodyInput,
): Promise<void> {
  const route = endpoint.route.body as RouteBody;
  const raw = nodeRequest(request);
  const parsed: ParsedBody = (openExchange(reply).parsed = { route });
  const type = bodyInput.isXml ? 'xml' : bodyTypeOf(route, raw, request.headers);
  try {
    if (type === 'xml')
      return await parseXml(request, reply, endpoint.rules as BodyRules, parsed, bodyInput);
    if (type === 'refused' && !(await isEmpty(raw, bodyInput)))
      throw unsupportedType(route, request.headers['content-type']);
    if (route.payload.options.xsd && !bodyInput.stream && isPlainObject(request.body))
      parsed.sentKeys = Object.keys(request.body);
  } catch (error) {
    if (error instanceof PayloadTooLargeException) {
      if (raw.httpVersionMajor < 2) setHeader(reply, 'Connection', 'close');
      throw error;
    }
    if (error instanceof UnknownCodingException)
      setHeader(reply, 'Accept-Encoding', error.accepted);
    parsed.refusal = asRefusal(error);
    // The app's middleware and guards still run. They expect a body, as bad JSON never reaches them.
    request.body ??= {};
  }
}

/** Not an array or a Buffer, whose keys are indexes rather than names that a client chose. */
export function isPlainObject(body: unknown): body is object {
  return Object.prototype.toString.call(body) === '[object Object]';
}

async function parseXml(
  request: Request,
  reply: Reply,
  rules: BodyRules,
  parsed: ParsedBody,
  { stream, keepsStream, copiedBytes, checkKeys, ...json }: BodyInput,
): Promise<void> {
  const { limits, toleratesEntities } = rules;
  const { payload } = parsed.route;
  const { xsd, required, xml2js } = payload.options;
  const limit = sizeLimit(limits.bodySize, json);
  const refusal = compressionRefusal(request, json);
  if (refusal) throw refusal;
  if (payload.options.stream) {
    const input = { stream, checkKeys, copiedBytes };
    return holdXml(request, reply, parsed, { ...limits, bodySize: limit }, input);
  }
  const input = stream
    ? (request.rawBody = await readBytes(nodeRequest(request), stream, limit, keepsStream))
    : (request.rawBody ?? request.body ?? '');
  if (typeof input !== 'string' && !Buffer.isBuffer(input)) {
    // A route without `@ApiXmlBody` goes on getting what the app's own XML parser makes.
    if (!payload.policies.refusesOtherParsers) return;
    throw otherParserError(payload.where);
  }
  if (Buffer.byteLength(input) > limit) throw tooLarge(limit);
  request.body = undefined;
  if (input.length === 0 && required === false) return;

  const source =
    typeof input === 'string'
      ? await decodeText(request, input, copiedBytes, limit)
      : decode(input, charsetOf(request));
  if (xsd) parsed.source = source;
  if (!payload.isTyped) checkDocument(source, limits, toleratesEntities);
  const body = payload.isTyped
    ? readDocument(payload.model.shape, source, limits, rules, (parsed.dropped = []))
    : await parseUntyped(toleratesEntities ? withoutHtmlEntities(source) : source, xml2js);
  checkKeys?.(body);
  request.body = body;
}

export function charsetOf({ headers }: Request): string | undefined {
  return parseMediaType(headers['content-type'] ?? '')?.parameters.get('charset');
}

/** UTF-8 for a body that the app's text parser has read. */
export async function decodeText(
  request: Request,
  text: string,
  copiedBytes: Buffer | undefined,
  limit: number,
): Promise<Buffer> {
  const charset = charsetOf(request);
  const sent = await inflateCopy(nodeRequest(request), copiedBytes, limit);
  return decode(checkDecodedText(text, request, charset, sent), charset);
}

export function otherParserError(where: string): Error {
  return setupError(
    where,
    'another XML body parser has read the body first. Remove it, or keep it off this route.',
  );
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
async function isEmpty(request: IncomingMessage, { stream }: BodyInput): Promise<boolean> {
  const { 'content-type': type, 'content-length': length } = request.headers;
  if (!stream || request.httpVersionMajor < 2 || (type ?? length) !== undefined) return false;
  return readBytes(request, stream, 0).then(
    () => true,
    () => false,
  );
}

/** Makes a 400, a 413 or a 415 of the reader's errors, and leaves others as they are. */
export function asRefusal(cause: unknown): Error {
  if (cause instanceof UnknownEncodingError) {
    const description = 'Unsupported Media Type';
    return new UnsupportedMediaTypeException(cause.message, { cause, description });
  }
  if (cause instanceof SizeLimitError)
    return new PayloadTooLargeException(cause.message, { cause, description: 'Payload Too Large' });
  return cause instanceof XmlReadError ? badRequest(cause.message, cause) : (cause as Error);
}
