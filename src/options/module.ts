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
  /** A DTO class. */
  type: Type;
  /** Its property that holds the route's value. */
  key: string;
}

/**
 * The options of `XmlModule.forRoot`.
 *
 * @example
 * const options: XmlModuleOptions = { routes: 'all', limits: { bodySize: '5mb' } };
 */
export interface XmlModuleOptions extends ReadOptions, WriteOptions {
  /** The format for a wildcard, a missing `Accept` and browsers. Default `'json'`. */
  defaultFormat?: Format;
  /** Which routes negotiate. Default `'decorated'`. */
  routes?: 'decorated' | 'all';
  /** When nothing on offer is accepted: a 406, or the default format. Unless this is given, a route with a decorator of ours sends a 406, and any other what it would without the module. */
  unacceptable?: 'reject' | 'default';
  /** Among types of equal quality: the order in `Accept` (the default), or the default format. */
  ties?: 'client' | 'server';
  /** Declares that the app's interceptor wraps every success in this class, with the route's value under `key`. */
  envelope?: Envelope;
  /** A query parameter that overrides `Accept`: `'format'` turns on `?format=xml`. */
  formatParam?: string | false;
  /** Take a browser's `Accept` at its word, which prefers XML to JSON. Default `false`. */
  respectBrowserAccept?: boolean;
  /** Errors in XML: the JSON body under `<error>` (the default), RFC 9457, or not at all. */
  errors?: ErrorStyle;
  /** Limits on XML bodies. `bodySize` counts decompressed bytes, and defaults to the app's limit for JSON, or 1 MB. */
  limits?: BodyLimits;
  /** Serves each route's XSD under this path, and links to it from the OpenAPI document. */
  xsd?: { path: string } | false;
  /** The codes of warnings that are not to be logged. Each warning ends with its code. */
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
  if (unknown !== undefined) throw invalid(unknown, 'there is no such option.');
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
