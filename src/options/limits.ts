import bytes from 'bytes';
import { definedOnly } from '../common/objects.js';
import { keepsTo, rule, type Rule, type Rules } from './check.js';

export interface ReadLimits {
  /**
   * How deep elements may nest. Only a codec can be given more than 1,000.
   *
   * @defaultValue `100`
   */
  depth?: number;
  /**
   * How many attributes one element may have. Namespace declarations count too.
   *
   * @defaultValue `256`
   */
  attributes?: number;
}

/**
 * The `limits` option bounds the XML that is read. The module, `@ApiXmlBody`, `ParseXmlPipe` and
 * `createXmlCodec` take it. A size is a number of bytes or a text such as `'5mb'`, and is counted
 * after decompression. On a route, a body that is too large is a 413, and one that passes another
 * limit is a 400.
 *
 * A namespace URI may have up to 1,024 characters. No option changes that.
 */
export interface BodyLimits extends ReadLimits {
  /**
   * The largest size of a document. If the document is streamed, it is the largest size of one
   * item, and also of all that is outside the list.
   *
   * - On Fastify, a route follows `bodyLimit`.
   * - On Express, a route follows the `limit` of the JSON parser. If that is 100 kB, which is
   *   Express's default, or if it cannot be seen, the route takes 1 MB.
   * - `ParseXmlPipe` takes 1 MB.
   * - A codec has no limit.
   *
   * @defaultValue the app's limit for JSON
   */
  bodySize?: string | number;
  /**
   * The largest size of a whole document that is streamed.
   *
   * @defaultValue 1 GB on a route, and no limit in a codec
   */
  streamSize?: string | number;
}
export type Limits = ReadLimits & { bodySize?: number; streamSize?: number };

export const DEFAULT_BODY_SIZE = 1024 * 1024;
export const DEFAULT_STREAM_SIZE = 1024 * 1024 * 1024;
/** The reader and xml2js recurse, and must not reach the end of the stack. */
const MAX_DEPTH = 1000;

function count(most: number, words = ''): Rule {
  return rule(
    `be a whole number above 0${words}`,
    (value) =>
      (Number.isInteger(value) || value === Infinity) && Number(value) > 0 && Number(value) <= most,
  );
}

const SIZE = rule('be a size, such as "5mb"', (size) =>
  count(Number.MAX_VALUE).accepts(toBytes(size)),
);

/** A codec's caller may trust its documents, and lift a limit with `Infinity`. Sizes have no default. */
export const CODEC_LIMITS = rule(
  'be { depth, attributes }, with whole numbers above 0, or { bodySize, streamSize }, with sizes such as "5mb"',
  (limits) =>
    keepsTo(limits, {
      depth: count(Infinity),
      attributes: count(Infinity),
      bodySize: SIZE,
      streamSize: SIZE,
    } satisfies Rules<BodyLimits>),
);

/** `limits: false`, like any boolean or number, leaves the limits as they are. Refusing it would break apps that pass it. */
export const BODY_LIMITS: Rule = {
  ...rule(
    'be { bodySize, streamSize, depth, attributes }',
    (limits) => !limits || typeof limits !== 'string',
  ),
  keys: {
    bodySize: SIZE,
    streamSize: SIZE,
    depth: count(MAX_DEPTH, `, and at most ${MAX_DEPTH}`),
    attributes: count(Number.MAX_VALUE),
  } satisfies Rules<BodyLimits>,
};

/** The limits that are given, as numbers. */
export function resolveLimits(given: BodyLimits | undefined): Limits {
  const { bodySize, streamSize, ...rest } = definedOnly(given ?? {});
  return {
    ...rest,
    ...(bodySize !== undefined && { bodySize: toBytes(bodySize) }),
    ...(streamSize !== undefined && { streamSize: toBytes(streamSize) }),
  };
}

/** 0 for what is not a size. */
function toBytes(size: unknown): number {
  const isSize = /^\d+(\.\d+)? *([kmg]?b)?$/i.test(String(size));
  return isSize ? (bytes.parse(size as string | number) ?? 0) : 0;
}
