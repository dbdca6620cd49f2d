import { InternalServerErrorException, Logger, StreamableFile } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { decode } from '../../codec/read/decode.js';
import { checkDocument } from '../../codec/read/reader.js';
import { NO_LIMITS } from '../../codec/read/tokenizer.js';
import type { Writer } from '../../codec/write/writer.js';
import { PROBLEM_TYPE } from '../../route/error-schemas.js';
import { formatOf } from '../../route/media-type.js';
import type { Payload } from '../../route/payload.js';
import type { Contracts } from '../core/contracts.js';
import { errorNegotiator, type Endpoint } from '../core/endpoint.js';
import { exchangeOf, rawResponse, type Exchange, type Reply } from '../core/exchange.js';
import type { Settings } from '../core/options.js';
import type { Encode, Platform } from '../platform/platform.js';
import { choiceOf, type Negotiator } from '../core/negotiator.js';
import { ReadyXml } from './ready-xml.js';
import { Writers } from './writers.js';

const VARIES = /(^|,)\s*(accept|\*)\s*(,|$)/i;

/** Decides each reply's format and encodes it, at the point where it would have become JSON. */
export class Responder {
  private readonly logger = new Logger('XmlModule');
  private readonly writers: Writers;
  /** For errors outside any XML route. */
  private readonly errors: Negotiator;

  constructor(
    private readonly settings: Settings,
    private readonly platform: Platform,
    private readonly contracts: Contracts,
  ) {
    this.writers = new Writers(settings);
    this.errors = errorNegotiator(
      settings,
      settings.routes === 'all' ? settings.defaultFormat : 'json',
    );
  }

  /** Catches the results that an adapter sends without serializing them, such as strings. */
  watch(adapter: AbstractHttpAdapter): void {
    const send = adapter.reply.bind(adapter) as (
      reply: Reply,
      body: unknown,
      status?: number,
    ) => unknown;
    adapter.reply = (reply: Reply, body: unknown, status?: number): unknown => {
      const exchange = exchangeOf(reply);
      const skipsHooks = this.platform.skipsHooks(reply);
      if (!exchange && !skipsHooks) return send(reply, body, status);
      if (status) adapter.status(reply, status);
      if (exchange?.endpoint.negotiator && body instanceof ReadyXml) {
        if (exchange.choice?.format === 'json' && body.data) return adapter.reply(reply, body.data);
        return this.platform.send(reply, this.readyBytes(reply, exchange, body));
      }
      const isObject = typeof body === 'object' && body !== null;
      // The platform's hook will see it, and nothing needs settling before that.
      if (isObject && exchange?.choice?.format === 'xml' && !skipsHooks && reply.statusCode < 400)
        return send(reply, body, status);
      const isOpaque =
        body instanceof StreamableFile || body instanceof Error || ArrayBuffer.isView(body);
      const encode = isOpaque ? undefined : this.settle(reply, isObject);
      if (encode && body === null) return send(reply, undefined, status);
      const isOurs = isObject ? skipsHooks : body !== undefined;
      return encode && isOurs ? this.platform.send(reply, encode(body)) : send(reply, body, status);
    };
  }

  /**
   * Sets `Vary` and gives the XML encoder, or nothing if the reply is the platform's to write.
   * It may be called more than once for a reply.
   *
   * @throws the 406 of a route that might have sent a file, now that it sends an object
   */
  settle(reply: Reply, isObject = true): Encode | undefined {
    if (reply.statusCode >= 400) return isObject ? this.settleError(reply) : undefined;
    const exchange = exchangeOf(reply);
    const negotiator = exchange?.endpoint.negotiator;
    if (!exchange || !negotiator) return undefined;

    const { endpoint, choice } = exchange;
    const payload = endpoint.payloadFor(reply.statusCode) as Payload;
    const preset = reply.getHeader('content-type') as string | undefined;
    const presetFormat = preset && formatOf(preset);
    // The handler has chosen a type of its own.
    if (preset && presetFormat !== 'json' && !(presetFormat && payload.isExplicit))
      return undefined;
    if (!choice && isObject) throw negotiator.refusal(rawResponse(reply).req);

    this.vary(reply);
    if (choice?.format !== 'xml' || reply.statusCode === 204 || reply.statusCode === 304) {
      if (presetFormat === 'xml') reply.removeHeader('content-type');
      return undefined;
    }
    return (body) => {
      const value = this.platform.visiblePart(body, reply);
      const writer = this.writerFor(endpoint, payload, value);
      const xml = this.platform.sendsStrings ? writer.encodeOrWrite(value) : writer.encode(value);
      this.enforce(payload, xml);
      this.platform.setHeader(
        reply,
        'Content-Type',
        preset ? this.xmlType(reply, exchange) : choice.contentType,
      );
      return xml;
    };
  }

  writerFor({ interceptors }: Endpoint, { model }: Payload, value: unknown): Writer {
    return interceptors.length > 0
      ? this.writers.afterInterceptors(model.shape, value)
      : this.writers.of(model.shape);
  }

  /** An XML type that the handler has set stands, but the bytes are always UTF-8. */
  xmlType(reply: Reply, { choice, endpoint }: Exchange): string {
    const preset = presetXmlType(reply);
    if (preset) return choiceOf('xml', preset).contentType;
    if (choice?.format === 'xml') return choice.contentType;
    return choiceOf('xml', endpoint.route.success?.offer.xmlTypes[0] ?? 'application/xml')
      .contentType;
  }

  private settleError(reply: Reply): Encode | undefined {
    const { statusCode } = reply;
    const { errors } = this.settings;
    const endpoint = exchangeOf(reply)?.endpoint ?? this.platform.findEndpoint(reply);
    const payload = endpoint?.payloadFor(statusCode);
    const isDeclared = payload?.isTyped === true && (payload.isExplicit || errors !== false);
    const negotiator = endpoint?.errorNegotiator ?? this.errors;
    const choice = negotiator.choose(rawResponse(reply).req) ?? negotiator.fallback;

    const negotiates = isDeclared || errors !== false;
    if (negotiates) this.vary(reply);
    if (!negotiates || choice.format !== 'xml') {
      if (endpoint && presetXmlType(reply)) reply.removeHeader('content-type');
      return undefined;
    }
    const isProblem =
      errors !== false && (choice.label === PROBLEM_TYPE || (errors === 'problem' && !isDeclared));
    const plainType =
      payload?.options.mediaTypes?.[0] ??
      (choice.label === 'text/xml' ? choice.label : 'application/xml');
    return (body) => {
      const value = this.platform.visiblePart(body, reply);
      const bytes = isProblem
        ? this.writers.problem(value, statusCode)
        : this.writers.error(value, isDeclared ? payload.model.shape : undefined);
      // A 500 is what a broken contract becomes, so it cannot be held to one itself.
      if (payload && !isProblem && statusCode !== 500) this.enforce(payload, bytes);
      this.platform.setHeader(
        reply,
        'Content-Type',
        choiceOf('xml', isProblem ? PROBLEM_TYPE : plainType).contentType,
      );
      return bytes;
    };
  }

  private readyBytes(reply: Reply, exchange: Exchange, ready: ReadyXml): Buffer {
    const xml = ready.render(this.settings);
    const payload = exchange.endpoint.payloadFor(reply.statusCode);
    if (payload?.options.xsd) {
      const source = decode(xml);
      checkDocument(source, NO_LIMITS);
      this.enforce(payload, source);
    }
    const type = this.xmlType(reply, exchange);
    const bytesType = presetXmlType(reply) ?? type.replace('; charset=utf-8', '');
    this.vary(reply);
    this.platform.setHeader(reply, 'Content-Type', typeof xml === 'string' ? type : bytesType);
    return typeof xml === 'string' ? Buffer.from(xml) : xml;
  }

  private enforce(payload: Payload, xml: Buffer | string): void {
    const violations = this.contracts.violations(payload, xml);
    if (violations.length === 0) return;
    const lines = violations.map(
      ({ message, path, line }) => `\n  ${path ?? `line ${line}`}: ${message}`,
    );
    this.logger.error(
      `The reply of ${payload.where} is not valid against its XSD:${lines.join('')}`,
    );
    throw new InternalServerErrorException({ statusCode: 500, message: 'Internal server error' });
  }

  private vary(reply: Reply): void {
    const before = reply.getHeader('vary') as string | string[] | undefined;
    if (before === 'Accept') return;
    const fields = before === undefined ? '' : [before].flat().join(', ');
    if (!VARIES.test(fields))
      this.platform.setHeader(reply, 'Vary', fields ? `${fields}, Accept` : 'Accept');
  }
}

/** The `Content-Type` that the app has set, if it is XML. */
function presetXmlType(reply: Reply): string | undefined {
  const preset = reply.getHeader('content-type') as string | undefined;
  return preset && formatOf(preset) === 'xml' ? preset : undefined;
}
