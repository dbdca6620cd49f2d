import { StreamableFile, type Type } from '@nestjs/common';
import { DECORATORS } from '@nestjs/swagger';
import { formatOf } from '../common/media-type.js';
import { declaresEnvelope } from '../model/envelope.js';
import { hasType, isSameType, type TypeSource } from '../model/type-source.js';
import type { Envelope } from '../options/module.js';
import type { ApiXmlBodyOptions, ApiXmlResponseOptions } from '../options/route.js';
import type { Dialect } from '../options/write.js';
import { dialectOf } from '../shape/dialect.js';
import {
  bodyParameter,
  fixedContentType,
  handlersOf,
  KEYS,
  ownStatus,
  read,
  readList,
  returnType,
  sendsItself,
  takesBody,
  takesResponse,
  type Handler,
} from '../unpromised/nest/metadata.js';
import { extraModelsOf, isModel } from '../unpromised/swagger/metadata.js';
import { checkStream } from './check-stream.js';
import { BODY, BOUND, NEGOTIATED, RESPONSES } from './metadata-keys.js';
import { Payload } from './payload.js';
import { routePolicies } from './policies.js';
import { isErrorStatus, optsIn, type Offer, type Route, type RouteSettings } from './route.js';
import { controllerResponses, swaggerBody, swaggerResponses, typeOf } from './swagger-entries.js';

/** The routes of a controller that have anything to do with XML. */
export function routesOf(controller: Type, settings: RouteSettings): Route[] {
  return [...handlersOf(controller)].flatMap(([method, handler]) => {
    const planner = new RoutePlanner(controller, method, handler, settings);
    const route = planner.plan();
    return route.responses.size > 0 || route.body || route.lacksBodyType ? [route] : [];
  });
}

class RoutePlanner {
  private readonly where: string;
  private readonly isOptedOut: boolean;
  private readonly isNegotiated: boolean;
  private readonly isDecorated: boolean;

  constructor(
    private readonly controller: Type,
    private readonly method: string,
    private readonly handler: Handler,
    private readonly settings: RouteSettings,
  ) {
    this.where = `${controller.name}.${method}`;
    const said = read<boolean>(NEGOTIATED, handler) ?? read<boolean>(NEGOTIATED, controller);
    const hasInterceptor = [controller, handler].some(
      (target) =>
        (read<object[]>(KEYS.interceptors, target) ?? []).filter(optsIn).length >
        (read(BOUND, target) ? 1 : 0),
    );
    this.isDecorated =
      hasInterceptor || [controller, handler].some((target) => read(BOUND, target));
    this.isOptedOut = said === false;
    this.isNegotiated = said ?? (hasInterceptor || settings.routes === 'all');
  }

  plan(): Route {
    const { controller, handler, method } = this;
    const statusless = this.statuslessType();
    const responses = this.responses(statusless !== undefined);
    const payload =
      responses.get(statusless ?? String(ownStatus(handler))) ??
      [...responses].find(([status]) => !isErrorStatus(status))?.[1];
    const success = payload && {
      payload,
      offer: this.offer(payload, DECORATORS.API_PRODUCES, fixedContentType(handler)),
      maySendFile: payload.isTyped ? payload.policies.mayBeOtherText : this.mayReturnAnything(),
    };
    const body = this.body();
    const lacksBodyType = !body && this.infersBody() && takesBody(controller, method);
    return {
      controller,
      handler,
      method,
      policies: routePolicies(this.isDecorated, this.settings.unacceptable),
      responses,
      success,
      body,
      lacksBodyType,
    };
  }

  /** `@ApiResponse({ type })` with no status is kept as `default`, and means the success if nothing else does. */
  private statuslessType(): 'default' | undefined {
    const { controller, handler, method } = this;
    const entries = swaggerResponses({ controller, handler, method });
    const ours = [handler, controller].flatMap(
      (target) => read<ApiXmlResponseOptions[]>(RESPONSES, target) ?? [],
    );
    const isTyped = (entry: TypeSource | undefined): boolean =>
      entry !== undefined && hasType(entry);
    const hasOther =
      ours.some(({ status }) => status === 'default' || !isErrorStatus(String(status))) ||
      Object.entries(entries).some(
        ([status, entry]) => !isErrorStatus(status) && isTyped(typeOf(entry)),
      );
    return this.isNegotiated && !hasOther && isTyped(typeOf(entries.default))
      ? 'default'
      : undefined;
  }

  private responses(isDefaultSuccess: boolean): Map<string, Payload> {
    const { controller, handler } = this;
    const own = String(ownStatus(handler));
    const byStatus = (target: object): Record<string, ApiXmlResponseOptions> =>
      Object.fromEntries(
        (read<ApiXmlResponseOptions[]>(RESPONSES, target) ?? []).map(
          (each) => [each.status ?? own, each] as const,
        ),
      );
    const onHandler = byStatus(handler);
    const onController = this.isOptedOut ? {} : byStatus(controller);
    const swagger = swaggerResponses({ controller, handler, method: this.method });
    const inherited = controllerResponses(controller);

    const declared = Object.keys({ ...onController, ...onHandler });
    const documented = Object.keys({ ...inherited, ...swagger });
    const negotiates = this.isNegotiated || declared.some((status) => !isErrorStatus(status));
    const statuses = new Set([...declared, ...(negotiates ? documented : [])]);
    if (
      this.isNegotiated &&
      !isDefaultSuccess &&
      [...statuses].every((status) => !/^2/.test(status))
    )
      statuses.add(own);

    // What the success says holds for the route's other statuses too, unless they say otherwise.
    const main = declared.includes(own)
      ? own
      : (declared.find((each) => !isErrorStatus(each)) ?? own);
    const dialectFor = (status: string): Dialect =>
      [this.settings, onController[main], onHandler[main], onController[status], onHandler[status]]
        .map((each) => dialectOf(each))
        .reduce((all, each) => ({ ...all, ...each }));

    const payloads = new Map<string, Payload>();
    for (const status of statuses) {
      const ours = (onHandler[status] ?? onController[status]) as ApiXmlResponseOptions | undefined;
      const sources = [
        onHandler[status],
        typeOf(swagger[status]),
        onController[status],
        typeOf(inherited[status]),
      ];
      const source = sources.find((each) => each && hasType(each));
      const isError = isErrorStatus(status) && !(isDefaultSuccess && status === 'default');
      if (!ours && !source && (isError || !this.isNegotiated || !/^2/.test(status))) continue;
      if (!isError && !this.sendsData(status in onHandler)) continue;
      // A controller's root and examples are for its own type, not for one that a handler names.
      const isOverruled = ours && source && hasType(ours) && !isSameType(source, ours);
      const { example, examples } = source ?? {};
      const options = isOverruled
        ? { formats: ours.formats, mediaTypes: ours.mediaTypes, xsd: ours.xsd, example, examples }
        : { example, examples, ...ours };
      const envelope =
        isError || ours?.envelope === false ? undefined : this.envelopeFor(source ?? {});
      payloads.set(
        status,
        this.payload(
          'response',
          { ...options, ...dialectFor(status) },
          source ?? {},
          ours !== undefined,
          envelope,
        ),
      );
    }
    return payloads;
  }

  private envelopeFor(source: TypeSource): Envelope | undefined {
    const { envelope } = this.settings;
    const isWrapped =
      envelope && !declaresEnvelope(source, envelope) && !sendsItself(this.controller, this.method);
    return isWrapped ? envelope : undefined;
  }

  /** False for replies that are not data: redirects, views, events, files and types that we do not write. */
  private sendsData(isDeclaredOnHandler: boolean): boolean {
    const { controller, handler, method } = this;
    if ([KEYS.redirect, KEYS.render, KEYS.sse].some((key) => read(key, handler))) return false;
    if (isDeclaredOnHandler) return true;
    const fixed = fixedContentType(handler);
    const produces = readList<string>(DECORATORS.API_PRODUCES, controller, handler);
    const isForeign = fixed
      ? formatOf(fixed) !== 'json'
      : produces.length > 0 && !produces.some((type) => formatOf(type) === 'json');
    return (
      !isForeign && ownStatus(handler) !== 204 && returnType(controller, method) !== StreamableFile
    );
  }

  private mayReturnAnything(): boolean {
    const type = returnType(this.controller, this.method);
    const isVague =
      type === undefined ||
      type === Promise ||
      type === Object ||
      type === String ||
      (type as Type).name === 'Observable';
    return isVague || takesResponse(this.controller, this.method);
  }

  private infersBody(): boolean {
    const consumes = readList<string>(DECORATORS.API_CONSUMES, this.controller, this.handler);
    return (
      this.isNegotiated &&
      (consumes.length === 0 || consumes.some((type) => formatOf(type) === 'json'))
    );
  }

  private body(): Route['body'] {
    const { controller, handler, method } = this;
    const parameter = bodyParameter(controller, method);
    const ours = read<ApiXmlBodyOptions>(BODY, handler);
    checkStream(controller, method, ours);
    if (ours) {
      // Without a type nothing says what XML a JSON body stands for, so an XSD could not check it.
      const options: ApiXmlBodyOptions =
        ours.xsd && !hasType(ours) ? { ...ours, formats: ['xml'] } : ours;
      const payload = this.payload('request', options, ours, true);
      return { payload, offer: this.offer(payload, DECORATORS.API_CONSUMES) };
    }
    if (!this.infersBody()) return undefined;

    const entry = swaggerBody(handler);
    // `@ApiBody` puts String in place of a type that it was not given.
    const stated = entry && {
      ...entry,
      type: entry.type === String && !entry.isArray ? undefined : entry.type,
    };
    const reflected = parameter && {
      ...parameter,
      type:
        isModel(parameter.type) && parameter.type !== (Buffer as unknown)
          ? parameter.type
          : undefined,
    };
    const source = [stated, reflected].find((each) => each && hasType(each));
    if (!source) return undefined;
    const payload = this.payload('request', { examples: entry?.examples }, source, false);
    return payload.model.problem
      ? undefined
      : { payload, offer: this.offer(payload, DECORATORS.API_CONSUMES) };
  }

  private payload(
    direction: Payload['direction'],
    options: Payload['options'],
    source: TypeSource,
    isDeclared: boolean,
    envelope?: Envelope,
  ): Payload {
    const nearby = [...extraModelsOf(this.handler), ...extraModelsOf(this.controller)];
    const { models, errors } = this.settings;
    const context = { models, errors, envelope };
    return new Payload(this.where, direction, options, source, isDeclared, nearby, context);
  }

  private offer({ options }: Payload, swaggerKey: string, fixed?: string): Offer {
    const stated = readList<string>(swaggerKey, this.controller, this.handler);
    const listed = [...new Set([...(fixed ? [fixed] : []), ...stated])];
    const jsonTypes = listed.filter((type) => formatOf(type) === 'json');
    const isFixedXml = fixed !== undefined && formatOf(fixed) === 'xml';
    const prefersXml = isFixedXml || this.settings.defaultFormat === 'xml';
    return {
      formats: options.formats ?? (prefersXml ? ['xml', 'json'] : ['json', 'xml']),
      jsonTypes: jsonTypes.length > 0 ? jsonTypes : ['application/json'],
      xmlTypes: options.mediaTypes ?? [isFixedXml ? fixed : 'application/xml'],
      isGenericXml: options.mediaTypes === undefined,
      otherTypes: listed.filter((type) => formatOf(type) === undefined),
    };
  }
}
