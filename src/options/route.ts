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
  /** A short title. */
  summary?: string;
  /** A longer explanation. */
  description?: string;
  /** The example itself, as for `example`. */
  value?: unknown;
  /** The URL of the example, in place of `value`. */
  externalValue?: string;
}

/**
 * These options describe a request body or a reply. `@ApiXmlBody` and `@ApiXmlResponse` take them.
 * With no `type`, `schema` or `standardSchema`, a reply is written from its data alone, and a body
 * is read by xml2js.
 */
export interface PayloadOptions {
  /**
   * The description in the OpenAPI document.
   *
   * @defaultValue none
   */
  description?: string;
  /**
   * A DTO class, a simple type such as `String`, or a list such as `[Product]`, as for
   * `@ApiResponse`. If files import each other, write `() => Product`.
   *
   * @defaultValue none
   */
  type?: Type | BigIntConstructor | (() => unknown) | readonly unknown[] | string;
  /**
   * Makes it a list of `type`.
   *
   * @defaultValue `false`
   */
  isArray?: boolean;
  /**
   * An OpenAPI schema, in place of `type`. List the classes that it refers to in `@ApiExtraModels`.
   *
   * @defaultValue none
   */
  schema?: object;
  /**
   * A Standard Schema, such as one of Zod, in place of `type`. It must be able to give a JSON
   * Schema.
   *
   * @defaultValue none
   */
  standardSchema?: object;
  /**
   * An example for the OpenAPI document. Data is shown in both formats. A string of XML is shown as
   * it is.
   *
   * @defaultValue an XML example is generated
   */
  example?: unknown;
  /**
   * Several examples, each under its name.
   *
   * @defaultValue none
   */
  examples?: Record<string, NamedExample>;
  /**
   * The name of the root element, or an object that also gives its namespace.
   *
   * @defaultValue the `@XmlRoot` name of the class, or else the class's own name. A list is
   * `items`. Anything else is `response` in a reply and `request` in a body
   */
  root?: RootOption;
  /**
   * The formats that the route offers, with its default format first. `['xml']` makes the route XML
   * only.
   *
   * @defaultValue both, with the module's `defaultFormat` first
   */
  formats?: readonly Format[];
  /**
   * The XML media types to use in place of the usual two, such as `['application/atom+xml']`. If a
   * type has a parameter such as `;version=2` and the client gives that parameter too, the values
   * must agree.
   *
   * @defaultValue `application/xml` and `text/xml`
   */
  mediaTypes?: readonly string[];
  /**
   * A link to more documentation, for the OpenAPI document.
   *
   * @defaultValue none
   */
  externalDocs?: {
    /** The address of the page. */
    url: string;
    /** The text of the link. */
    description?: string;
  };
  /**
   * An XSD file that the XML must be valid against. Give a path from the working directory, or a
   * `file:` URL. An invalid body is a 400, and an invalid reply is a 500. It needs the package
   * `libxml2-wasm`.
   *
   * @defaultValue none
   */
  xsd?: string | URL;
}

/**
 * The options of `@ApiXmlResponse`.
 *
 * @example
 * ```ts
 *   import type { ApiXmlResponseOptions } from 'nestjs-xml';
 *
 *   const feed: ApiXmlResponseOptions = { formats: ['xml'], mediaTypes: ['application/atom+xml'] };
 * ```
 */
export interface ApiXmlResponseOptions extends PayloadOptions, Dialect {
  /**
   * The status that these options are for: a number, a range such as `'4XX'`, or `'default'`.
   *
   * @defaultValue the route's own, which is 200, or 201 for POST, or its `@HttpCode`
   */
  status?: ApiResponseOptions['status'];
  /**
   * The headers of the reply in the OpenAPI document, as for `@ApiResponse`.
   *
   * @defaultValue none
   */
  headers?: ApiResponseOptions['headers'];
  /**
   * The links of the reply in the OpenAPI document, as for `@ApiResponse`.
   *
   * @defaultValue none
   */
  links?: ApiResponseOptions['links'];
  /**
   * Says in the OpenAPI document that the reply may be `null`, as for `@ApiResponse`.
   *
   * @defaultValue `false`
   */
  nullable?: boolean;
  /**
   * Set it to `false` on a route whose result your interceptor does not wrap.
   *
   * @defaultValue the module's `envelope` applies
   */
  envelope?: false;
}

/**
 * The options of `@ApiXmlBody`.
 *
 * @example
 * ```ts
 *   import type { ApiXmlBodyOptions } from 'nestjs-xml';
 *
 *   const lenient: ApiXmlBodyOptions = { tolerate: ['case'], limits: { bodySize: '5mb' } };
 * ```
 */
export interface ApiXmlBodyOptions extends PayloadOptions, ReadOptions {
  /**
   * Limits on the size and depth of this body. Each limit that you give replaces that of the
   * module, and the others stay.
   *
   * @defaultValue the module's
   */
  limits?: BodyLimits;
  /**
   * With `false`, an empty XML body reaches the handler as `undefined`. With `true`, it is a 400.
   *
   * @defaultValue `true`
   */
  required?: boolean;
  /**
   * Hands the items of one list to `@XmlItems()` as they arrive. Give `true` if the body is the
   * list. Otherwise give the property names that lead to it, such as `'channel.items'`.
   *
   * @defaultValue `false`
   */
  stream?: boolean | string;
  /**
   * The options for the parser of xml2js, such as `{ explicitArray: false }`. They are for a body
   * with no type or schema.
   *
   * @defaultValue xml2js's own defaults
   */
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
