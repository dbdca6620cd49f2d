import { BadRequestException, UnsupportedMediaTypeException } from '@nestjs/common';
import { UnknownEncodingError, XmlReadError, XmlWriteError } from '../../codec/errors.js';
import { decode } from '../../codec/read/decode.js';
import { checkDocument, readDocument } from '../../codec/read/reader.js';
import { Writer } from '../../codec/write/writer.js';
import { parseMediaType } from '../../route/media-type.js';
import type { Payload } from '../../route/payload.js';
import { contradiction } from '../../shape/names.js';
import { parseWithXml2js } from '../../unpromised/xml2js-keys.js';
import type { Contracts } from '../core/contracts.js';
import type { Request } from '../core/exchange.js';
import type { Settings } from '../core/options.js';
import type { Platform } from '../platform/platform.js';
import { bodyTypeOf, typesTaken, unsupportedType, type RouteBody } from './body-type.js';
import { readBytes, tooLarge } from './read-bytes.js';

/** Turns an XML body into the `request.body` that the same data in JSON would have been. */
export class BodyBinder {
  constructor(
    private readonly limits: Settings['limits'],
    private readonly platform: Platform,
    private readonly contracts: Contracts,
  ) {}

  /** @throws the `HttpException` that refuses the body. `request.body` is then left as it was. */
  async bind(request: Request, body: RouteBody): Promise<void> {
    const { payload, offer } = body;
    const { xsd, required } = payload.options;
    const type = bodyTypeOf(body, request.headers);
    try {
      if (type === 'refused') throw unsupportedType(body, request.headers['content-type']);
      if (type === 'xml') return await this.bindXml(request, payload);
      const isMissing = type === 'none' || (type === 'json' && request.body === undefined);
      if (isMissing && required !== false && (xsd || !offer.formats.includes('json'))) {
        throw new BadRequestException(`The body is empty. This route takes ${typesTaken(body)}`);
      }
      if (xsd && !isMissing) request.body = this.throughContract(request.body, payload);
    } catch (cause) {
      if (cause instanceof UnknownEncodingError) {
        throw new UnsupportedMediaTypeException(cause.message, {
          cause,
          description: 'Unsupported Media Type',
        });
      }
      if (!(cause instanceof XmlReadError || cause instanceof XmlWriteError)) throw cause;
      throw new BadRequestException(cause.message, { cause, description: 'Bad Request' });
    }
  }

  private async bindXml(request: Request, payload: Payload): Promise<void> {
    const { xsd, required, xml2js: options } = payload.options;
    const input = await this.input(request, payload);
    if (input.length === 0 && required === false) return void (request.body = undefined);

    const charset = parseMediaType(request.headers['content-type'] ?? '')?.parameters.get(
      'charset',
    );
    const source = decode(input, charset);
    if (xsd || !payload.isTyped) checkDocument(source, this.limits);
    const violations = this.contracts.violations(payload, source);
    if (violations.length > 0) {
      throw new BadRequestException(
        violations.map(({ message, line }) => `${message} (line ${line})`),
      );
    }
    request.body = payload.isTyped
      ? readDocument(payload.model.shape, source, this.limits)
      : await parseUntyped(source, options);
  }

  /** The body's bytes, or what another parser has made of them. */
  private async input(request: Request, { where }: Payload): Promise<Buffer | string> {
    const { bodySize } = this.limits;
    const unread = this.platform.unreadBody(request);
    if (unread) return (request.rawBody = await readBytes(unread, request.headers, bodySize));
    const input = request.rawBody ?? request.body ?? '';
    if (typeof input !== 'string' && !Buffer.isBuffer(input)) {
      throw contradiction(
        where,
        'another XML body parser has read the body first. Remove it, or keep it off this route.',
      );
    }
    if (Buffer.byteLength(input) > bodySize) throw tooLarge(bodySize);
    return input;
  }

  /** Validates the XML that a JSON body stands for, and gives the handler just what was validated. */
  private throughContract(body: unknown, payload: Payload): unknown {
    const { shape } = payload.model;
    const source = new Writer(shape, { invalidCharacters: 'throw' }).write(body, true);
    checkDocument(source, this.limits);
    const violations = this.contracts.violations(payload, source);
    if (violations.length === 0) return readDocument(shape, source, this.limits);
    throw new BadRequestException(
      violations.map(({ message, path }) => (path ? `${message} (${path})` : message)),
    );
  }
}

async function parseUntyped(source: string, options: object | undefined): Promise<unknown> {
  try {
    // xml2js leaves line ends as they were sent, which XML does not allow.
    return await parseWithXml2js(source.replace(/\r\n?/g, '\n'), options);
  } catch (error) {
    const [problem] = (error as Error).message.split('\n');
    throw new BadRequestException(`xml2js could not read the body: ${problem}`);
  }
}
