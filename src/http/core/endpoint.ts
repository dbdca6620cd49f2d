import type { IncomingMessage } from 'node:http';
import type { Settings } from '../../options/module.js';
import type { Format } from '../../options/route.js';
import { bodyRules, type BodyRules } from '../../route/body-rules.js';
import { DroppedWarnings } from '../../route/dropped-warnings.js';
import type { Payload } from '../../route/payload.js';
import { isErrorStatus, type Route } from '../../route/route.js';
import type { Warnings } from '../../route/warnings.js';
import { mayBeList } from '../../shape/nodes.js';
import { returnType } from '../../unpromised/nest/metadata.js';
import { ANYWHERE, listGuideOf, mayHoldList, type ListGuide } from './list-guide.js';
import { choiceOf, Negotiator, type RequestHead, type Choice } from './negotiator.js';

const LEFT_TO_NEST = choiceOf('other', '*/*');

/** A route as one app serves it. */
export class Endpoint {
  /** Absent if only the route's body or errors are XML. */
  readonly negotiator: Negotiator | undefined;
  /** Whether we need the handler's result before the app's interceptors change it: it may be or hold a stream, or only its class may give its type. */
  readonly watchesResult: boolean;
  /** Absent if the route takes no XML. */
  readonly rules: BodyRules | undefined;
  readonly droppedWarnings: DroppedWarnings | undefined;
  private errors: Negotiator | undefined;

  /** @param interceptors the app's own that run on the route, outermost first */
  constructor(
    readonly route: Route,
    readonly settings: Settings,
    readonly interceptors: readonly object[],
    readonly warnings: Warnings,
  ) {
    this.negotiator =
      route.success && new Negotiator(route.success.offer, settings, route.policies.favoursJson);
    this.rules = route.body && bodyRules(route.body.payload, settings);
    this.droppedWarnings = route.body && new DroppedWarnings(route.body.payload.where, warnings);
    const payload = route.success?.payload;
    this.watchesResult =
      payload !== undefined &&
      (!payload.isTyped ||
        (route.policies.sendsNestedStreams && mayReplyWithList(route)) ||
        ((interceptors.length > 0 || mayBeList(payload.model.shape)) &&
          returnType(route.controller, route.method) !== Array));
  }

  /** Nothing if the route does not negotiate, or the client is to be refused. */
  choose(request: RequestHead): Choice | undefined {
    const { negotiator, route } = this;
    const choice = negotiator?.choose(request);
    if (choice || !negotiator) return choice;
    const { unacceptable } = route.policies;
    if (unacceptable === 'reject') return undefined;
    return unacceptable === 'default' ? negotiator.fallback : LEFT_TO_NEST;
  }

  /**
   * Whether a 406 waits until the handler has run, as it may return a file that the client does
   * accept. Only GET and HEAD wait, since running them changes nothing.
   */
  mayRefuseLater({ method }: IncomingMessage): boolean {
    return this.route.success?.maySendFile === true && (method === 'GET' || method === 'HEAD');
  }

  get errorNegotiator(): Negotiator {
    const { success, body } = this.route;
    const preferred = (success ?? body)?.offer.formats[0] ?? this.settings.defaultFormat;
    return (this.errors ??= errorNegotiator(this.settings, preferred, this.route));
  }

  /** Where a handler's result of this status may have streams for lists. */
  listGuideFor(status: number): ListGuide | undefined {
    if (!this.route.policies.sendsNestedStreams) return undefined;
    const payload = this.payloadFor(status);
    // With no interceptor, there is no telling whether the handler has made the envelope itself.
    if (!payload || (payload.isEnveloped && this.interceptors.length === 0)) return ANYWHERE;
    const guide = listGuideOf(payload.model.shape.root);
    if (!payload.isEnveloped || guide?.kind !== 'object') return guide;
    return guide.fields.find(({ key }) => key === this.settings.envelope?.key)?.guide;
  }

  /** What the route declares for a status: exactly, by its range, or by default. */
  payloadFor(status: number): Payload | undefined {
    const { responses, success } = this.route;
    if (responses.size === 1 && success && status < 400) return success.payload;
    const declared = responses.get(String(status)) ?? responses.get(`${String(status)[0]}XX`);
    const fallback = responses.get('default');
    return (
      declared ??
      (status < 400 ? success?.payload : fallback === success?.payload ? undefined : fallback)
    );
  }
}

function mayReplyWithList({ responses, success }: Route): boolean {
  return [...responses].some(
    ([status, payload]) =>
      (payload === success?.payload || !isErrorStatus(status)) &&
      mayHoldList(payload.model.shape.root),
  );
}

/** A client that asks for one of the route's own types is taken to prefer that format. */
export function errorNegotiator(settings: Settings, preferred: Format, route?: Route): Negotiator {
  const own = (route?.success ?? route?.body)?.offer;
  const declared = [...(route?.responses.values() ?? [])].flatMap(
    ({ options }) => options.mediaTypes ?? [],
  );
  const offer = {
    formats: preferred === 'xml' ? (['xml', 'json'] as const) : (['json', 'xml'] as const),
    jsonTypes: ['application/json', ...(own?.jsonTypes ?? [])],
    xmlTypes: ['application/xml', ...(own?.xmlTypes ?? []), ...declared],
    isGenericXml: true,
    otherTypes: [],
  };
  return new Negotiator(offer, settings, route?.policies.favoursJson ?? true, true);
}
