import type { Type } from '@nestjs/common';
import type { ApiResponseOptions } from '@nestjs/swagger';
import { formatOf, isMediaType } from '../common/media-type.js';
import { ANY, IN_SHAPE, pick, rule, type Rule, type Rules } from './check.js';
import { BODY_LIMITS, type BodyLimits } from './limits.js';
import { READ_OPTIONS, type ReadOptions } from './read.js';
import type { RootOption } from './root.js';
import { DIALECT_OPTIONS, type Dialect } from './write.js';

export type Format = 'json' | 'xml';

export interface NamedExample {
  summary?: string;
  description?: string;
  /** Data, which is shown in both formats, or a string of XML, which is shown as it is. */
  value?: unknown;
  externalValue?: string;
}

export interface PayloadOptions {
  description?: string;
  /** A DTO class, a scalar such as `String`, or a list of one, such as `[Product]`. */
  type?: Type | BigIntConstructor | (() => unknown) | readonly unknown[] | string;
  isArray?: boolean;
  /** An OpenAPI schema. Name the classes that it refers to in `@ApiExtraModels`. */
  schema?: object;
  /** A Standard Schema that can give a JSON Schema, such as Zod's. */
  standardSchema?: object;
  /** Data, which is shown in both formats, or a string of XML, which is shown as it is. */
  example?: unknown;
  examples?: Record<string, NamedExample>;
  /** Names the root element. Default: the class's `@XmlRoot`, or `items` for a list. */
  root?: RootOption;
  /** The formats on offer, the default first. `['xml']` is an XML-only route. */
  formats?: readonly Format[];
  /** Takes the place of `application/xml` and `text/xml`. */
  mediaTypes?: readonly string[];
  externalDocs?: { url: string; description?: string };
  /** An XSD file that the XML must be valid against. Needs the package `libxml2-wasm`. */
  xsd?: string | URL;
}

/**
 * The options of `@ApiXmlResponse`.
 *
 * @example
 * const feed: ApiXmlResponseOptions = { type: Feed, formats: ['xml'], mediaTypes: ['application/atom+xml'] };
 */
export interface ApiXmlResponseOptions
  extends PayloadOptions, Dialect, Pick<ApiResponseOptions, 'status' | 'headers' | 'links'> {
  nullable?: boolean;
  /** `false` for a route that the app's interceptor does not wrap in the module's `envelope`. */
  envelope?: false;
}

/**
 * The options of `@ApiXmlBody`.
 *
 * @example
 * const order: ApiXmlBodyOptions = { type: Order, xsd: 'contracts/order.xsd' };
 */
export interface ApiXmlBodyOptions extends PayloadOptions, ReadOptions {
  /** In place of the module's, each by itself. */
  limits?: BodyLimits;
  /** With `false`, an empty XML body reaches the handler as `undefined`. Default `true`. */
  required?: boolean;
  /**
   * Hands the items of one list to `@XmlItems()` as they arrive: `true` for the root list, or the
   * property keys that lead to a list, such as `'channel.items'`.
   */
  stream?: boolean | string;
  /** For a body with no type or schema: the options of xml2js's parser. */
  xml2js?: object;
}

const PAYLOAD_OPTIONS: Rules<PayloadOptions> = {
  description: ANY,
  type: ANY,
  isArray: ANY,
  schema: ANY,
  standardSchema: ANY,
  example: ANY,
  examples: ANY,
  root: IN_SHAPE,
  formats: rule('list "xml", "json" or both', (list) => !list || isListOf(list, isFormat)),
  mediaTypes: rule(
    'list XML media types, such as application/atom+xml',
    (list) => list === null || isListOf(list, isXmlType),
  ),
  externalDocs: ANY,
  xsd: ANY,
};

export const RESPONSE_OPTIONS: Rules<ApiXmlResponseOptions> = {
  status: ANY,
  ...PAYLOAD_OPTIONS,
  nullable: ANY,
  headers: ANY,
  links: ANY,
  envelope: ANY,
  ...DIALECT_OPTIONS,
};

export const BODY_OPTIONS: Rules<ApiXmlBodyOptions> = {
  ...PAYLOAD_OPTIONS,
  ...READ_OPTIONS,
  limits: BODY_LIMITS,
  required: ANY,
  stream: rule(
    'be true, or the property keys that lead to a list, such as "channel.items"',
    (stream) => typeof stream === 'boolean' || (typeof stream === 'string' && stream !== ''),
  ),
  xml2js: ANY,
};

export const PIPE_OPTIONS = pick(
  BODY_OPTIONS,
  'root',
  'limits',
  'tolerate',
  'undeclared',
  'required',
);

function isListOf(list: unknown, accepts: Rule['accepts']): boolean {
  return Array.isArray(list) && list.length > 0 && list.every(accepts);
}

function isFormat(format: unknown): boolean {
  return format === 'xml' || format === 'json';
}

function isXmlType(type: unknown): boolean {
  return typeof type === 'string' && isMediaType(type) && formatOf(type) === 'xml';
}
