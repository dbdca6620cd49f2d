import type { Type } from '@nestjs/common';
import type { Envelope, ErrorStyle } from '../options/module.js';
import type { Format } from '../options/route.js';
import type { Dialect } from '../options/write.js';
import type { Handler } from '../unpromised/nest/metadata.js';
import type { PayloadModels } from './payload-models.js';
import type { Payload } from './payload.js';
import type { RoutePolicies } from './policies.js';

/** The media types on offer in one direction. */
export interface Offer {
  /** The default first. */
  readonly formats: readonly Format[];
  readonly jsonTypes: readonly string[];
  readonly xmlTypes: readonly string[];
  /** Whether `xmlTypes` is the default, which also answers to `text/xml`. */
  readonly isGenericXml: boolean;
  /** From `@ApiProduces` or `@ApiConsumes`; the app handles these itself. */
  readonly otherTypes: readonly string[];
}

export interface RouteBody {
  readonly payload: Payload;
  readonly offer: Offer;
}

/** What a handler's decorators say about XML. The wire and the docs are both made from this. */
export interface Route {
  readonly controller: Type;
  readonly handler: Handler;
  readonly method: string;
  readonly policies: RoutePolicies;
  /** By status, as OpenAPI writes it: `200`, `4XX` or `default`. */
  readonly responses: ReadonlyMap<string, Payload>;
  /** Set if the route's successes are negotiated. */
  readonly success?: {
    readonly payload: Payload;
    readonly offer: Offer;
    readonly maySendFile: boolean;
  };
  readonly body?: RouteBody;
  /** It negotiates and takes a body, but nothing gives the type to read XML as. */
  readonly lacksBodyType: boolean;
}

export interface RouteSettings extends Readonly<Dialect> {
  readonly routes: 'decorated' | 'all';
  readonly defaultFormat: Format;
  readonly unacceptable?: 'reject' | 'default';
  readonly errors: ErrorStyle;
  readonly envelope?: Envelope;
  readonly models: PayloadModels;
}

/** `XmlInterceptor` carries this, so that naming it in `@UseInterceptors` negotiates a route. */
export const NEGOTIATES = Symbol.for('nestjs-xml:negotiates');

export function optsIn(interceptor: object): boolean {
  const holder = NEGOTIATES in interceptor ? interceptor : interceptor.constructor;
  return Reflect.get(holder, NEGOTIATES) === true;
}

export function isErrorStatus(status: string): boolean {
  return /^[45]|default/.test(status);
}
