import bytes from 'bytes';
import { definedOnly } from '../common/objects.js';
import { keepsTo, rule, type Rule, type Rules } from './check.js';

export interface ReadLimits {
  /** How deep elements may nest. Default 100. */
  depth?: number;
  /** How many attributes one element may have, namespace declarations included. Default 256. */
  attributes?: number;
}

/** `bodySize` counts decompressed bytes. */
export type BodyLimits = ReadLimits & { bodySize?: string | number };
export type Limits = ReadLimits & { bodySize?: number };

export const DEFAULT_BODY_SIZE = 1024 * 1024;
/** The reader and xml2js recurse, and must not reach the end of the stack. */
const MAX_DEPTH = 1000;

function count(most: number, words = ''): Rule {
  return rule(
    `be a whole number above 0${words}`,
    (value) =>
      (Number.isInteger(value) || value === Infinity) && Number(value) > 0 && Number(value) <= most,
  );
}

/** A codec's caller may trust its documents, and lift a limit with `Infinity`. */
export const CODEC_LIMITS = rule('be { depth, attributes }, with whole numbers above 0', (limits) =>
  keepsTo(limits, { depth: count(Infinity), attributes: count(Infinity) }),
);

/** `limits: false`, like any boolean or number, leaves the limits as they are. Refusing it would break apps that pass it. */
export const BODY_LIMITS: Rule = {
  ...rule('be { bodySize, depth, attributes }', (limits) => !limits || typeof limits !== 'string'),
  keys: {
    bodySize: rule('be a size, such as "5mb"', (size) =>
      count(Number.MAX_VALUE).accepts(toBytes(size)),
    ),
    depth: count(MAX_DEPTH, `, and at most ${MAX_DEPTH}`),
    attributes: count(Number.MAX_VALUE),
  } satisfies Rules<BodyLimits>,
};

/** The limits that are given, as numbers. */
export function resolveLimits(given: BodyLimits | undefined): Limits {
  const { bodySize, ...rest } = definedOnly(given ?? {});
  return bodySize === undefined ? rest : { ...rest, bodySize: toBytes(bodySize) };
}

/** 0 for what is not a size. */
function toBytes(size: unknown): number {
  const isSize = /^\d+(\.\d+)? *([kmg]?b)?$/i.test(String(size));
  return isSize ? (bytes.parse(size as string | number) ?? 0) : 0;
}
