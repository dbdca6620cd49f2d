import type { Type } from '@nestjs/common';
import { definedOnly } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import { isModel } from '../unpromised/swagger/metadata.js';
import { findWrongValue, FLAG, listOf, oneOf, rule, unknownOptions, type Rules } from './check.js';
import { BODY_LIMITS, resolveLimits, type BodyLimits, type Limits } from './limits.js';
import { READ_OPTIONS, type ReadOptions } from './read.js';
import type { Format } from './route.js';
import { WARNING_CODES, type WarningCode } from './warning-codes.js';
import { DIALECT_OPTIONS, WRITE_OPTIONS, type WriteOptions } from './write.js';

export type ErrorStyle = 'mirror' | 'problem' | false;

/** What the app's interceptor wraps every success in. */
export interface Envelope {
  /** A class with the wrapper's other properties, such as a status code. It may be empty. */
  type: Type;
  /** The property of the wrapper that holds what the handler returned. The class need not declare it. */
  key: string;
}

/**
 * The options of `XmlModule.forRoot`, which a factory of `forRootAsync` returns too. An unknown
 * option or a wrong value stops start-up.
 *
 * @example
 * ```ts
 *   import type { XmlModuleOptions } from 'nestjs-xml';
 *
 *   const options: XmlModuleOptions = { routes: 'all', limits: { bodySize: '5mb' } };
 * ```
 */
export interface XmlModuleOptions extends ReadOptions, WriteOptions {
  /**
   * The format for a client that has no preference: its `Accept` header is missing, is a wildcard,
   * or comes from a browser.
   *
   * @defaultValue `'json'`
   */
  defaultFormat?: Format;
  /**
   * Which routes can send their results as XML. With `'all'`, every route can. With `'decorated'`,
   * the handler or its controller needs `@XmlNegotiated()`, or `@ApiXmlResponse` for a success.
   *
   * @defaultValue `'decorated'`
   */
  routes?: 'decorated' | 'all';
  /**
   * What a client gets if it accepts none of a route's formats. `'reject'` sends a 406, and
   * `'default'` sends the default format.
   *
   * If you leave this out, a route sends a 406 if it has `@XmlNegotiated()`, `XmlInterceptor`, or
   * `@ApiXmlResponse` for a success. Other routes reply as they would without the module. So
   * `@ApiXmlBody` alone causes no 406, except under `routes: 'all'`, where any route decorator of
   * this library does.
   *
   * @defaultValue depends on the route
   */
  unacceptable?: 'reject' | 'default';
  /**
   * Who decides if `Accept` ranks XML and JSON the same, in quality and in how exactly it names
   * them. With `'client'`, the one that comes first in the header wins. With `'server'`, the
   * default format wins.
   *
   * @defaultValue `'client'`
   */
  ties?: 'client' | 'server';
  /**
   * Tells the module that an interceptor of yours wraps every successful result, as in
   * `{ data: result }`. The XML decorators of the result then still apply. The OpenAPI document
   * shows the wrapper, in its JSON schemas too. This option wraps nothing itself.
   *
   * @defaultValue none
   */
  envelope?: Envelope;
  /**
   * The name of a query parameter that overrides `Accept`. With `'format'`, a client can ask for
   * `?format=xml`. The parameter stays in the query, so under `forbidNonWhitelisted` your query DTO
   * must declare it.
   *
   * @defaultValue `false`
   */
  formatParam?: string | false;
  /**
   * A browser's `Accept` header ranks XML above JSON. With `true`, a browser tab therefore gets
   * XML. With `false`, it gets the default format.
   *
   * @defaultValue `false`
   */
  respectBrowserAccept?: boolean;
  /**
   * How errors are sent to a client that prefers XML. Errors in JSON do not change.
   *
   * - `'mirror'`: the fields of the JSON error, inside `<error>`.
   * - `'problem'`: the problem details of RFC 9457, as `application/problem+xml`.
   * - `false`: as JSON, except for a status to which `@ApiXmlResponse` gives a type.
   *
   * @defaultValue `'mirror'`
   */
  errors?: ErrorStyle;
  /**
   * Limits on the size and depth of XML request bodies.
   *
   * @defaultValue each limit has its own
   */
  limits?: BodyLimits;
  /**
   * Serves an XSD for each route, and links to it from the OpenAPI document. Your guards do not
   * protect these files.
   *
   * @defaultValue `false`
   */
  xsd?:
    | {
        /** The URL path of the files, such as `'/schemas'`. It comes after the app's global prefix. */
        path: string;
      }
    | false;
  /**
   * The codes of the warnings that you do not want logged. Each warning ends with its code.
   *
   * @defaultValue `[]`
   */
  ignoreWarnings?: readonly WarningCode[];
}

const MODULE_OPTIONS: Rules<XmlModuleOptions> = {
  defaultFormat: oneOf('json', 'xml'),
  routes: oneOf('decorated', 'all'),
  unacceptable: oneOf('reject', 'default'),
  ties: oneOf('client', 'server'),
  envelope: rule(
    "be a class and the name of its property, as in { type: Result, key: 'data' }",
    (envelope) => {
      const { type, key } = Object(envelope) as Partial<Envelope>;
      return isModel(type) && typeof key === 'string' && key !== '';
    },
  ),
  formatParam: rule(
    'be the name of a query parameter, such as "format"',
    (name) => name === false || (typeof name === 'string' && name !== ''),
  ),
  respectBrowserAccept: FLAG,
  errors: oneOf('mirror', 'problem', false),
  limits: BODY_LIMITS,
  xsd: rule('be false or { path }', (xsd) => xsd === false || Object(xsd) === xsd),
  ignoreWarnings: listOf(WARNING_CODES, `these codes: ${WARNING_CODES.join(', ')}`),
  ...READ_OPTIONS,
  ...WRITE_OPTIONS,
};

const PLAIN_PATH = /^\/?[\w.~-]+(\/[\w.~-]+)*\/?$/;

const DEFAULTS = {
  defaultFormat: 'json',
  routes: 'decorated',
  ties: 'client',
  formatParam: false,
  respectBrowserAccept: false,
  errors: 'mirror',
  xsd: false,
  ignoreWarnings: [],
  pretty: false,
  declaration: true,
  invalidCharacters: 'replace',
} as const satisfies XmlModuleOptions;

/** The module's options, checked and with their defaults. */
export type Settings = Omit<XmlModuleOptions, 'limits'> &
  Required<Pick<XmlModuleOptions, keyof typeof DEFAULTS>> & { readonly limits: Limits };

/** @throws if an option is unknown or has a value that it cannot have. */
export function resolveOptions(options: XmlModuleOptions = {}): Settings {
  const given = definedOnly(options);
  const [unknown] = unknownOptions(given, MODULE_OPTIONS);
  if (unknown !== undefined)
    throw invalid(
      unknown,
      `there is no such option. The module takes ${Object.keys(MODULE_OPTIONS).join(', ')}.`,
    );
  const wrong = findWrongValue(given, MODULE_OPTIONS);
  if (wrong) throw invalid(wrong.option, wrong.problem);
  if (given.xsd && !PLAIN_PATH.test(given.xsd.path ?? ''))
    throw invalid('xsd.path', 'must be a plain path, such as "/schemas".');
  return { ...DEFAULTS, ...given, limits: resolveLimits(given.limits) };
}

/** An option that a route can have too gets the same words here as there. */
function invalid(option: string, problem: string): Error {
  return Object.hasOwn(READ_OPTIONS, option) || Object.hasOwn(DIALECT_OPTIONS, option)
    ? setupError('XmlModule', `"${option}" ${problem}`)
    : setupError(`the XmlModule option "${option}"`, problem);
}
