import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { formatOf, parseMediaType } from '../../common/media-type.js';
import { setupError } from '../../common/setup-error.js';
import type { RouteBody } from '../../route/route.js';
import { parserFor, swapContentType } from '../../unpromised/fastify/internals.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf, type Reply, type Request } from '../core/exchange.js';
import { parseBody } from '../request/body-parser.js';
import { bodyTypeOf, NO_BODY_TYPE, unsupportedType } from '../request/body-type.js';
import { warnOfUnknownLimit } from '../request/json-limit.js';
import { needsSniffing, sniff } from '../request/sniff.js';
import { checkPoisoning, type CheckKeys, type PoisoningAction } from '../request/poisoning.js';

/**
 * Fastify has one parser for each media type, whatever the route. So that the app's parsers stay in
 * place, ours is registered for this type, which an XML request has until its parser is chosen.
 */
const PRIVATE_TYPE = 'application/x.nestjs-xml';
const PARSE = Symbol('parse as XML');
/** What clients send XML as by mistake, for a route with `tolerate: ['contentType']`. */
const TOLERATED_TYPES = [
  'text/plain',
  'application/x-www-form-urlencoded',
  'application/octet-stream',
];
const METHODS_WITHOUT_BODY = ['GET', 'HEAD', 'TRACE'];

export type Done = (error?: unknown, payload?: unknown) => void;

export interface FastifyRequest extends Request {
  readonly raw: IncomingMessage;
  readonly method: string;
  [PARSE]?: (stream: Readable) => Promise<void>;
}

export interface RouteOptions {
  bodyLimit?: number;
  schema?: { body?: { content?: Record<string, object> } };
  preParsing?: unknown;
  preValidation?: unknown;
  onError?: unknown;
}

interface Instance {
  readonly initialConfig: {
    bodyLimit: number;
    onProtoPoisoning?: PoisoningAction;
    onConstructorPoisoning?: PoisoningAction;
  };
  addContentTypeParser(
    type: string,
    parse: (request: FastifyRequest, stream: Readable, done: Done) => void,
  ): void;
}

/** Parses the XML bodies of our routes where Fastify parses JSON, and under the same settings. */
export class FastifyBodies {
  private readonly fastify: Instance;

  constructor(adapter: AbstractHttpAdapter) {
    this.fastify = adapter.getInstance<Instance>();
  }

  start(): void {
    this.fastify.addContentTypeParser(PRIVATE_TYPE, (request, stream, done) => {
      const parse = request[PARSE];
      if (parse) parse(stream).then(() => done(null, request.body), done);
      else done(new UnsupportedMediaTypeException());
    });
  }

  add(route: RouteOptions, endpoint: Endpoint): void {
    const { body, lacksBodyType } = endpoint.route;
    const hook = (name: 'preParsing' | 'preValidation' | 'onError', added: unknown): void =>
      void (route[name] = [route[name] ?? [], added].flat());
    if (lacksBodyType) hook('onError', explainUnsupported);
    if (!body) return;
    if (body.payload.options.stream && route.schema?.body)
      throw setupError(
        body.payload.where,
        `"stream" cannot go with a Fastify body schema, as that is checked against a whole body. Remove one of the two.`,
      );
    const schemas = shareJsonSchemaWithXml(
      route,
      body,
      endpoint.rules?.toleratesLabel ? TOLERATED_TYPES : [],
    );

    const chooseOurParser = (
      request: FastifyRequest,
      reply: Reply,
      isXml: boolean,
    ): Error | null => {
      const type = isXml ? 'xml' : bodyTypeOf(body, request.raw, request.headers);
      if (type !== 'xml' && type !== 'refused') return null;
      const header = request.headers['content-type'];
      if (schemas && !Object.hasOwn(schemas, parseMediaType(header ?? '')?.essence ?? ''))
        return unsupportedType(body, header);
      const restore = swapContentType(request, PRIVATE_TYPE);
      request[PARSE] = (stream) => {
        restore();
        const parser = parserFor(request, [...body.offer.jsonTypes, 'application/json']);
        if (parser && !parser.isLimited && type === 'xml') warnOfUnknownLimit(endpoint);
        const jsonLimit =
          route.bodyLimit ?? parser?.bodyLimit ?? this.fastify.initialConfig.bodyLimit;
        return parseBody(request, reply, endpoint, {
          stream,
          jsonLimit,
          isXml,
          checkKeys: this.checkKeys,
        });
      };
      return null;
    };
    hook('preParsing', (request: FastifyRequest, reply: Reply, payload: Readable, done: Done) => {
      if (METHODS_WITHOUT_BODY.includes(request.method)) return done(null, payload);
      if (!needsSniffing(endpoint, request.raw, request.headers))
        return done(chooseOurParser(request, reply, false), payload);
      void sniff(request.raw, payload).then(({ isXml, stream }) =>
        done(chooseOurParser(request, reply, isXml), stream),
      );
    });
    hook('preValidation', (request: FastifyRequest, reply: Reply, done: Done) => {
      const parsed = exchangeOf(reply)?.parsed;
      // Fastify checks a body schema before the guards, and would hide our refusal behind its own.
      if (parsed || !body.payload.options.xsd) return done(route.schema?.body && parsed?.refusal);
      parseBody(request, reply, endpoint, { stream: undefined }).then(() => done(), done);
    });
  }

  private readonly checkKeys: CheckKeys = (body, checkedLengths) => {
    const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } =
      this.fastify.initialConfig;
    return checkPoisoning(body, onProtoPoisoning, onConstructorPoisoning, checkedLengths);
  };
}

/**
 * A body schema that is given for JSON alone holds for XML too. Gives the schemas by media type, if
 * there is one.
 */
function shareJsonSchemaWithXml(
  route: RouteOptions,
  { offer }: RouteBody,
  moreTypes: readonly string[],
): Record<string, object> | undefined {
  const content = route.schema?.body?.content;
  const json = Object.entries(content ?? {}).find(([type]) => formatOf(type) === 'json')?.[1];
  if (!json) return undefined;
  const types = [...offer.xmlTypes, 'text/xml', ...moreTypes].map(
    (type) => parseMediaType(type)?.essence ?? type,
  );
  const shared = { ...Object.fromEntries(types.map((type) => [type, json])), ...content };
  route.schema = { ...route.schema, body: { content: shared } };
  return shared;
}

function explainUnsupported(
  request: Request,
  _reply: Reply,
  error: Error & { code?: string },
  done: Done,
): void {
  const isXml = formatOf(request.headers['content-type'] ?? '') === 'xml';
  if (isXml && error.code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') error.message = NO_BODY_TYPE;
  done();
}
