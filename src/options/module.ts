import { checkDialect } from '../route/check-dialect.js';
import { checkReadOptions, type ReadOptions } from '../codec/read/tolerance.js';
import { resolveLimits, type BodyLimits, type Limits } from './limits.js';
import { WARNING_CODES, type WarningCode } from './warning-codes.js';
import type { WriteOptions } from '../codec/write/write-state.js';
import type { Envelope } from '../model/envelope.js';
import { isModel } from '../unpromised/swagger/metadata.js';
import type { Format } from './route.js';
import type { ErrorStyle } from '../route/error-schemas.js';
import { dialectOf } from '../shape/dialect.js';
import type { Dialect } from '../shape/nodes.js';
import { setupError } from '../common/setup-error.js';
import { definedOnly } from '../common/objects.js';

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

type Unset = keyof Dialect | keyof ReadOptions | 'unacceptable' | 'envelope';

export interface Settings
  extends Required<Omit<XmlModuleOptions, 'limits' | Unset>>, Pick<XmlModuleOptions, Unset> {
  readonly limits: Limits;
}

/** The allowed values of an option, the default first. */
const CHOICES = {
  defaultFormat: ['json', 'xml'],
  routes: ['decorated', 'all'],
  unacceptable: [undefined, 'reject', 'default'],
  ties: ['client', 'server'],
  respectBrowserAccept: [false, true],
  pretty: [false, true],
  declaration: [true, false],
  invalidCharacters: ['replace', 'throw'],
  errors: ['mirror', 'problem', false],
};

/** @throws if an option is unknown or has a value that it cannot have. */
export function resolveOptions(options: XmlModuleOptions = {}): Settings {
  const {
    limits,
    formatParam = false,
    xsd = false,
    envelope,
    tolerate,
    undeclared,
    ignoreWarnings = [],
    ...rest
  } = definedOnly(options);
  const choices = new Map<string, unknown[]>(Object.entries(CHOICES));
  checkDialect(options, 'the XmlModule options');
  for (const [name, value] of Object.entries(rest)) {
    if (Object.hasOwn(dialectOf(options), name)) continue;
    const allowed = choices.get(name);
    if (!allowed) throw invalid(name, 'there is no such option.');
    if (!allowed.includes(value)) {
      throw invalid(
        name,
        `must be ${allowed.flatMap((each) => JSON.stringify(each) ?? []).join(' or ')}.`,
      );
    }
  }
  if (formatParam !== false && (typeof formatParam !== 'string' || !formatParam)) {
    throw invalid('formatParam', 'must be the name of a query parameter, such as "format".');
  }
  if (xsd !== false && !/^\/?[\w.~-]+(\/[\w.~-]+)*\/?$/.test(xsd.path ?? '')) {
    throw invalid('xsd.path', 'must be a plain path, such as "/schemas".');
  }
  if (
    envelope !== undefined &&
    !(isModel(envelope?.type) && typeof envelope.key === 'string' && envelope.key)
  )
    throw invalid(
      'envelope',
      "must be a class and the name of its property, as in { type: Result, key: 'data' }.",
    );
  checkReadOptions(options, 'XmlModule');
  const isCode = (each: unknown): boolean => WARNING_CODES.includes(each as WarningCode);
  if (!Array.isArray(ignoreWarnings) || !ignoreWarnings.every(isCode))
    throw invalid('ignoreWarnings', `must be a list of these codes: ${WARNING_CODES.join(', ')}.`);
  const defaults = Object.fromEntries([...choices].map(([name, [first]]) => [name, first]));
  return {
    ...defaults,
    ...rest,
    formatParam,
    xsd,
    envelope,
    tolerate,
    undeclared,
    ignoreWarnings,
    limits: resolveLimits(limits, invalid),
  } as Settings;
}

function invalid(option: string, problem: string): Error {
  return setupError(`the XmlModule option "${option}"`, problem);
}
