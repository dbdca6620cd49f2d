import { InternalServerErrorException, Logger } from '@nestjs/common';
import { decode } from '../../codec/read/decode.js';
import { checkDocument } from '../../codec/scan/check.js';
import { NO_LIMITS } from '../../codec/scan/scanner.js';
import { withCharset } from '../../codec/write/charset.js';
import type { Writer } from '../../codec/write/writer.js';
import { formatOf } from '../../common/media-type.js';
import type { Settings } from '../../options/module.js';
import { PROBLEM_TYPE } from '../../route/error-schemas.js';
import type { Payload } from '../../route/payload.js';
import type { Warnings } from '../../route/warnings.js';
import { dialectOf } from '../../shape/dialect.js';
import type { Contracts } from '../core/contracts.js';
import { errorNegotiator, type Endpoint } from '../core/endpoint.js';
import { exchangeOf, requestOf, setHeader, type Exchange, type Reply } from '../core/exchange.js';
import type { Negotiator } from '../core/negotiator.js';
import { Writers } from './writers.js';

const VARIES = /(^|,)\s*(accept|\*)\s*(,|$)/i;

/** How one reply is to become XML. */
export interface ReplyPlan {
  /** Its `Content-Type`. */
  readonly type: string;
  /** The payload whose `xsd` it must be valid against. */
  readonly payload: Payload | undefined;
  /** The schema's writer for a value, or else another way to write it. */
  readonly writerFor?: (value: unknown) => Writer;
  readonly render?: (value: unknown) => Buffer | string;
}

/** Decides each reply's format, and encodes it at the point where it would have become JSON. */
export class Encoder {
  private readonly logger = new Logger('XmlModule');
  private readonly writers: Writers;
  /** For errors outside any XML route. */
  private readonly errors: Negotiator;

  constructor(
    private readonly settings: Settings,
    private readonly contracts: Contracts,
    warnings: Warnings,
    private readonly findEndpoint: (reply: Reply) => Endpoint | undefined,
  ) {
    const { routes, defaultFormat } = settings;
    this.writers = new Writers(settings, warnings);
    this.errors = errorNegotiator(settings, routes === 'all' ? defaultFormat : 'json');
  }

  /**
   * Sets `Vary`, and gives nothing if the reply is the platform's to write. It may be called more
   * than once for a reply.
   *
   * @throws the 406 of a route that might have sent a file, now that it sends an object
   */
  plan(reply: Reply, isObject = true): ReplyPlan | undefined {
    const exchange = exchangeOf(reply);
    const { statusCode } = reply;
    if (exchange?.ready?.status === statusCode) return this.planReady(reply, exchange);
    if (statusCode >= 400) return isObject ? this.planError(reply) : undefined;
    const endpoint = exchange?.endpoint;
    if (!exchange || !endpoint?.negotiator) return undefined;

    const { choice } = exchange;
    const payload = endpoint.payloadFor(statusCode) as Payload;
    const preset = reply.getHeader('content-type') as string | undefined;
    const presetFormat = preset && formatOf(preset);
    // The handler has chosen a type of its own.
    if (
      preset &&
      presetFormat !== 'json' &&
      !(presetFormat && payload.policies.negotiatesPresetXml)
    )
      return undefined;
    if (!choice && isObject) throw endpoint.negotiator.refusal(exchange.response.req);

    vary(reply);
    const isXml = choice?.format === 'xml' && (isObject || !choice.isSecondBest);
    if (!isXml || statusCode === 204 || statusCode === 304) {
      if (presetFormat === 'xml') reply.removeHeader('content-type');
      return undefined;
    }
    const { encoding } = payload.options;
    const label = preset && presetFormat === 'xml' ? preset : encoding && choice.label;
    return {
      type: label ? withCharset(label, encoding) : choice.contentType,
      payload,
      writerFor: (value) =>
        this.writers.success(payload, value, exchange.result, endpoint.interceptors.length > 0),
    };
  }

  /**
   * The one way from a value, as JSON would show it, to a reply's XML.
   *
   * @param takesString whether the caller can send a string as well as bytes
   */
  encode(reply: Reply, plan: ReplyPlan, value: unknown, takesString = false): Buffer | string {
    const { type, payload, writerFor, render } = plan;
    const writer = writerFor?.(value);
    const xml =
      (takesString ? writer?.encodeOrWrite(value) : writer?.encode(value)) ?? render?.(value) ?? '';
    if (payload?.options.xsd) this.enforce(payload, xml);
    setHeader(reply, 'Content-Type', type);
    return takesString || typeof xml !== 'string' ? xml : Buffer.from(xml);
  }

  private planReady(reply: Reply, { endpoint, choice, ready }: Exchange): ReplyPlan {
    const offered =
      choice?.format === 'xml' ? choice.label : endpoint?.route.success?.offer.xmlTypes[0];
    const label = presetXmlType(reply) ?? offered ?? 'application/xml';
    if (endpoint?.negotiator) vary(reply);
    const payload = endpoint?.payloadFor(reply.statusCode);
    const dialect = dialectOf((payload ?? endpoint?.route.success?.payload)?.options);
    const options = endpoint?.negotiator ? { ...this.settings, ...dialect } : dialect;
    return {
      // Bytes state their own encoding, and a string of the app's goes as UTF-8.
      type: ready?.isText ? withCharset(label, ready.data && dialect.encoding) : label,
      payload,
      render: (data) => ready?.render(options, data) ?? '',
    };
  }

  private planError(reply: Reply): ReplyPlan | undefined {
    const { statusCode } = reply;
    const { errors } = this.settings;
    const endpoint = exchangeOf(reply)?.endpoint ?? this.findEndpoint(reply);
    const payload = endpoint?.payloadFor(statusCode);
    const isDeclared = payload?.policies.keepsErrorType === true;
    const negotiator = endpoint?.errorNegotiator ?? this.errors;
    const choice = negotiator.choose(requestOf(reply)) ?? negotiator.fallback;

    const negotiates = isDeclared || errors !== false;
    if (negotiates) vary(reply);
    if (!negotiates || choice.format !== 'xml') {
      if (endpoint && presetXmlType(reply)) reply.removeHeader('content-type');
      return undefined;
    }
    const dialect = (payload ?? endpoint?.route.success?.payload)?.options ?? this.settings;
    if (
      errors !== false &&
      (choice.label === PROBLEM_TYPE || (errors === 'problem' && !isDeclared))
    ) {
      const render = (body: unknown): Buffer => this.writers.problem(body, statusCode, dialect);
      return { type: withCharset(PROBLEM_TYPE, dialect.encoding), payload: undefined, render };
    }
    const plain = choice.label === 'text/xml' ? choice.label : 'application/xml';
    return {
      type: withCharset(payload?.options.mediaTypes?.[0] ?? plain, dialect.encoding),
      // A reply that fails its XSD becomes a 500, so a 500 cannot be validated in turn.
      payload: statusCode === 500 ? undefined : payload,
      render: (body) =>
        this.writers.error(body, isDeclared ? payload.model.shape : undefined, dialect),
    };
  }

  private enforce(payload: Payload, xml: Buffer | string): void {
    const source = decode(xml);
    checkDocument(source, NO_LIMITS);
    const lines = this.contracts
      .violations(payload, source)
      .map(({ message, path, line }) => `\n  ${path ?? `line ${line}`}: ${message}`);
    if (lines.length === 0) return;
    this.logger.error(
      `The reply of ${payload.where} is not valid against its XSD:${lines.join('')}`,
    );
    throw new InternalServerErrorException({ statusCode: 500, message: 'Internal server error' });
  }
}

function vary(reply: Reply): void {
  const before = reply.getHeader('vary') as string | string[] | undefined;
  if (before === 'Accept') return;
  const fields = before === undefined ? '' : [before].flat().join(', ');
  if (!VARIES.test(fields)) setHeader(reply, 'Vary', fields ? `${fields}, Accept` : 'Accept');
}

/** The `Content-Type` that the app has set, if it is XML. */
function presetXmlType(reply: Reply): string | undefined {
  const preset = reply.getHeader('content-type') as string | undefined;
  return preset && formatOf(preset) === 'xml' ? preset : undefined;
}
