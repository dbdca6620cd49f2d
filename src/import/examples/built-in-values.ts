import {
  DAY,
  MONTH,
  SENT_ZONE,
  STRICT_DURATION,
  STRICT_TIME,
  STRICT_YEAR,
  STRICT_ZONE,
} from '../../codec/dates/grammar.js';
import { BUILT_IN_TYPES, DECIMAL, FINITE_DOUBLE, INTEGER } from '../types/built-in-types.js';

/** How to make and check example values of a built-in type. */
export interface BuiltInValues {
  readonly syntax: RegExp;
  /** Values to try. Each `variant`, from 0 up, gives other values, if the type has enough. */
  usual(variant: number, length: number): string[];
  /** The length that the facets count. */
  length?(text: string): number;
  /** Negative if the first is less. */
  compare?(a: string, b: string): number;
  /** Values at and around a bound. A higher `variant` gives values further from it. */
  near?(bound: string, variant: number): string[];
}

const NAME = '[\\p{L}_][\\p{L}\\d._-]*';
const SCALE = 40;
const DAY_IN_MS = 86_400_000;
const INSTANT = '2030-01-15T09:30:00';
/** The pattern for each part of a date and time, after the position at which that part starts. */
const FIELDS = [
  [0, STRICT_YEAR],
  [4, '-'],
  [5, MONTH],
  [7, '-'],
  [8, DAY],
  [10, 'T'],
  [11, STRICT_TIME],
] as const;
const ZONE_AT_END = new RegExp(`${SENT_ZONE}$`);

const whole = (source: string): RegExp => new RegExp(`^(?:${source})$`, 'u');

function words(stem: string, syntax = '[^]*'): BuiltInValues {
  return {
    syntax: whole(syntax),
    usual: (variant, length) => {
      const mark = variant ? String(variant + 1) : '';
      const fitted = stem.padEnd(length, 'x').slice(0, Math.max(0, length - mark.length)) + mark;
      return [stem + mark, fitted, String.fromCharCode(97 + (variant % 26)).repeat(length)];
    },
  };
}

function binary(encoding: 'hex' | 'base64', syntax: string): BuiltInValues {
  return {
    syntax: whole(syntax),
    usual: (variant, length) => {
      const text = Buffer.alloc(length, `${variant || ''}example`).toString(encoding);
      return [encoding === 'hex' ? text.toUpperCase() : text];
    },
    length: (text) => Buffer.from(text, encoding).length,
  };
}

/** A decimal as a whole number of `SCALE` places. A double would round a bound of 18 digits. */
function scaled(text: string): bigint {
  const [before, after = ''] = text.split('.');
  return BigInt(before + after.padEnd(SCALE, '0').slice(0, SCALE));
}

function unscaled(value: bigint): string {
  const digits = (value < 0n ? -value : value).toString().padStart(SCALE + 1, '0');
  const text = `${digits.slice(0, -SCALE)}.${digits.slice(-SCALE)}`.replace(/\.?0*$/, '');
  return value < 0n ? `-${text}` : text;
}

function numbers(syntax: string): BuiltInValues {
  const isExact = (text: string): boolean => whole(DECIMAL).test(text);
  const approximate = (text: string): number => Number(text.replace('INF', 'Infinity'));
  return {
    syntax: whole(syntax),
    usual: (variant) => [
      `${variant + 1}`,
      `${variant + 1}.0`,
      `${variant + 1}.00`,
      '0',
      `0.${variant + 1}`,
    ],
    compare: (a, b) =>
      isExact(a) && isExact(b) ? Number(scaled(a) - scaled(b)) : approximate(a) - approximate(b),
    near: (bound, variant) => {
      if (!isExact(bound)) return [0.5, 1, 2].map((factor) => String(Number(bound) * factor));
      const steps = [0, 1, 2, 3, 6, 12].flatMap((places) => {
        const step = 10n ** BigInt(SCALE - places) * BigInt(variant + 1);
        return [step, -step];
      });
      return [0n, ...steps].map((step) => unscaled(scaled(bound) + step));
    },
  };
}

/**
 * A date type, whose text is a prefix and the characters `from` to `to` of a full date and time.
 */
function calendar(from: number, to: number, prefix = ''): BuiltInValues {
  const zoneOf = (text: string): string => ZONE_AT_END.exec(text)?.[0] ?? '';
  const timeOf = (text: string, zone = zoneOf(text) || 'Z'): number => {
    const own = text.slice(prefix.length, text.length - zoneOf(text).length);
    const blank = '2032-01-01T00:00:00';
    return Date.parse(blank.slice(0, from) + own + blank.slice(to) + zone);
  };
  const spell = (time: number): string => prefix + new Date(time).toISOString().slice(from, to);
  const unit =
    to === 4 ? 366 * DAY_IN_MS : to === 7 ? 31 * DAY_IN_MS : to === 10 ? DAY_IN_MS : 1000;
  const syntax = FIELDS.filter(([start]) => start >= from && start < to)
    .map(([, pattern]) => pattern)
    .join('');
  return {
    syntax: whole(prefix + syntax + STRICT_ZONE),
    usual: (variant) => {
      const text = spell(Date.parse(`${INSTANT}Z`) + variant * unit);
      const zones =
        to > 10 ? ['Z', '', '+01:00', '.000Z', '.000', '.000+01:00'] : ['', 'Z', '+01:00'];
      return zones.map((zone) => text + zone);
    },
    compare: (a, b) => timeOf(a) - timeOf(b),
    near: (bound, variant) => {
      const time = timeOf(bound, 'Z');
      // A day away first: within 14 hours, a time with a zone and one without have no order.
      const steps = [Math.max(unit, DAY_IN_MS), unit].flatMap((step) => [step, -step, -step / 2]);
      const times = Number.isNaN(time) ? [] : steps.map((step) => time + step * (variant + 1));
      return [...times.map((each) => spell(each) + zoneOf(bound)), bound];
    },
  };
}

function durations(unit: string): BuiltInValues {
  const secondsOf = (text: string): number => {
    const [, sign, ...counts] = (STRICT_DURATION.exec(text) ?? []) as (string | undefined)[];
    const sizes = [31_556_952, 2_629_746, 86_400, 3600, 60, 1];
    return (
      sizes.reduce((sum, size, at) => sum + size * Number(counts[at] ?? 0), 0) * (sign ? -1 : 1)
    );
  };
  return {
    syntax: STRICT_DURATION,
    usual: (variant) => [`P${variant + 1}${unit}`],
    compare: (a, b) => secondsOf(a) - secondsOf(b),
    // Months and days have no exact order, so these keep the bound's units.
    near: (bound, variant) => [
      bound,
      ...[1, -1].map((sign) =>
        bound.replace(/\d+(?=\D+$)/, (count) => String(Number(count) + sign * (variant + 1))),
      ),
      bound.includes('T') ? `${bound}1S` : `${bound}T1S`,
    ],
  };
}

const names = words('name', NAME);
const floats = numbers(FINITE_DOUBLE);
const integers = numbers(INTEGER);
const BY_NAME: ReadonlyMap<string, BuiltInValues> = new Map(
  Object.entries({
    token: words('string', '(\\S+( \\S+)*)?'),
    Name: names,
    NCName: names,
    QName: names,
    NOTATION: names,
    NMTOKEN: words('name', '[\\p{L}\\d._:-]+'),
    ID: words('id', NAME),
    IDREF: words('id', NAME),
    // Only a DTD can declare an entity.
    ENTITY: { syntax: /(?!)/, usual: () => [] },
    language: {
      syntax: whole('[a-zA-Z]{1,8}(-[a-zA-Z\\d]{1,8})*'),
      usual: (variant) => [variant ? `en-x-${variant}` : 'en', 'en-GB', 'eng'],
    },
    anyURI: words('https://example.com/', '[^\\s%#[\\]]*(#[^\\s%#[\\]]*)?'),
    boolean: {
      syntax: whole('true|false|1|0'),
      usual: (variant) => [variant % 2 ? 'false' : 'true'],
    },
    float: floats,
    double: floats,
    decimal: numbers(DECIMAL),
    dateTime: calendar(0, 19),
    dateTimeStamp: calendar(0, 19),
    date: calendar(0, 10),
    time: calendar(11, 19),
    gYear: calendar(0, 4),
    gYearMonth: calendar(0, 7),
    gMonth: calendar(5, 7, '--'),
    gMonthDay: calendar(5, 10, '--'),
    gDay: calendar(8, 10, '---'),
    duration: durations('D'),
    dayTimeDuration: durations('D'),
    yearMonthDuration: durations('Y'),
    hexBinary: binary('hex', '([\\da-fA-F]{2})*'),
    base64Binary: binary('base64', '([\\da-zA-Z+/]{4})*([\\da-zA-Z+/]{2}(==|[\\da-zA-Z+/]=))?'),
  } satisfies Record<string, BuiltInValues>),
);
const strings = words('string');

export function builtInValues(builtIn: string): BuiltInValues {
  const { type, format = '' } = BUILT_IN_TYPES.get(builtIn) ?? {};
  return BY_NAME.get(builtIn) ?? (type === 'integer' || /^int/.test(format) ? integers : strings);
}
