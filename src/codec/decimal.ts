import type { RoundingMode } from '../options/property.js';

const EXPONENTIAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?e([+-]?\d+)$/i;
/**
 * Larger than any double's exponent. Without a limit, `1e9999999` would become megabytes of zeros.
 */
export const MAX_EXPONENT = 400;

/** A number's shortest digits, without an exponent. */
export function plainDecimal(value: number): string {
  return withoutExponent(String(value)) as string;
}

/**
 * `1.50e3` becomes `1500`, and no digit is lost. Other text stays as it is. `undefined` if the
 * exponent is above `MAX_EXPONENT`.
 */
export function withoutExponent(text: string): string | undefined {
  const match = EXPONENTIAL.exec(text);
  if (!match) return text;
  const [, sign, whole, fraction = '', exponent] = match;
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0');
  const at = Math.max(point, 1);
  const before = digits.slice(0, at).replace(/^0+(?=\d)/, '');
  return sign + before + (at < digits.length ? `.${digits.slice(at)}` : '');
}

export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
export const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
/** Formats of numbers that are kept as strings, so that they lose no digit. */
export const NUMERIC_FORMATS: ReadonlyMap<string | undefined, RegExp> = new Map([
  ['decimal', DECIMAL],
  ['double', new RegExp(`${NUMBER.source}|^(-?INF|NaN)$`)],
  ['integer', /^[+-]?\d+$/],
  ['int64', /^[+-]?\d+$/],
]);

/** `+01.50` and `15e-1` become `1.5`. `undefined` for text that is not a finite number. */
export function shortestDecimal(text: string): string | undefined {
  const decimal = withoutExponent(text);
  if (decimal === undefined || !DECIMAL.test(decimal)) return undefined;
  const [whole, fraction = ''] = decimal.replace(/^[+-]?0*/, '').split('.');
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  const digits = (whole || '0') + (end > 0 ? `.${fraction.slice(0, end)}` : '');
  return decimal[0] === '-' && digits !== '0' ? `-${digits}` : digits;
}

/** The digits of a shortest decimal, before and after its point. */
function digitsOf(decimal: string): [whole: string, fraction: string] {
  const [whole, fraction = ''] = decimal.replace('-', '').split('.');
  return [whole, fraction];
}

/** Below, at or above zero, even where a double would round the value to the bound. */
export function compareDecimal(value: number | bigint | string, bound: number): number {
  const rough = Number(value);
  if (rough !== bound) return rough - bound;
  // A bound of more digits than a double holds may itself have been rounded.
  if (Number(bound.toPrecision(15)) !== bound) return 0;
  const decimal = typeof value === 'number' ? undefined : shortestDecimal(String(value));
  if (decimal === undefined) return 0;
  const [own, other] = [decimal, plainDecimal(bound)].map(digitsOf);
  const [left, right] = [own.join(''), other.join('')];
  const bySize = own[0].length - other[0].length || Number(left > right) - Number(left < right);
  return decimal[0] === '-' ? -bySize : bySize;
}

/** Large values go by their digits, as doubles cannot divide by 0.01 exactly. True where either is not a finite number. */
export function isMultipleOf(value: number | bigint | string, step: number): boolean {
  // Digits alone would refuse 0.1 + 0.2 for a step of 0.01, and 0.5 for a step of 1 / 60.
  const times = Number(value) / step;
  const isFine = typeof value === 'number' || Math.abs(times) < 1e9;
  if (isFine && Math.abs(times - Math.round(times)) <= 1e-6) return true;
  const [decimal, stepDecimal] = [value, step].map((each) => shortestDecimal(String(each)));
  if (decimal === undefined || stepDecimal === undefined) return true;
  const [whole, fraction] = digitsOf(decimal);
  const [stepWhole, stepFraction] = digitsOf(stepDecimal);
  if (fraction.length > stepFraction.length) return false;
  const divisor = BigInt(stepWhole + stepFraction);
  const digits = whole + fraction.padEnd(stepFraction.length, '0');
  // In pieces, because converting a long text to a bigint takes more than linear time.
  let rest = 0n;
  for (let at = 0; at < digits.length; at += 100)
    rest = BigInt(`${rest}${digits.slice(at, at + 100)}`) % divisor;
  return rest === 0n;
}

/** Adds zeros up to `digits` after the point. It never rounds. */
export function padFraction(decimal: string, digits: number): string {
  if (digits === 0 || !DECIMAL.test(decimal)) return decimal;
  const [whole, fraction = ''] = decimal.split('.');
  return `${whole}.${fraction.padEnd(digits, '0')}`;
}

/** Whether the text is a decimal with more than `digits` after the point. */
export function hasExtraDecimals(text: string, digits: number): boolean {
  const point = text.indexOf('.');
  return point >= 0 && text.length - point - 1 > digits && DECIMAL.test(text);
}

/**
 * Rounds to exactly `digits` after the point, and never returns `-0`. Text that is not a decimal
 * stays as it is.
 */
export function roundFraction(decimal: string, digits: number, mode: RoundingMode): string {
  if (!DECIMAL.test(decimal)) return decimal;
  const sign = /^[+-]/.test(decimal) ? decimal[0] : '';
  const [whole, fraction = ''] = decimal.slice(sign.length).split('.');
  let kept = (whole || '0') + fraction.slice(0, digits).padEnd(digits, '0');
  if (roundsAway(mode, sign === '-', kept, fraction.slice(digits))) kept = plusOne(kept);
  const point = kept.length - digits;
  const text = digits === 0 ? kept : `${kept.slice(0, point)}.${kept.slice(point)}`;
  return sign === '-' && !NOT_ZERO.test(kept) ? text : sign + text;
}

const NOT_ZERO = /[1-9]/;

/**
 * Whether rounding goes away from zero, given the digits that are kept and those that are cut off.
 */
function roundsAway(mode: RoundingMode, isNegative: boolean, kept: string, cut: string): boolean {
  if (!NOT_ZERO.test(cut)) return false;
  if (mode.startsWith('half') && !/^50*$/.test(cut)) return cut[0] >= '5';
  switch (mode) {
    case 'ceil':
    case 'halfCeil':
      return !isNegative;
    case 'floor':
    case 'halfFloor':
      return isNegative;
    case 'expand':
    case 'halfExpand':
      return true;
    case 'trunc':
    case 'halfTrunc':
      return false;
    case 'halfEven':
      return Number(kept.at(-1)) % 2 === 1;
  }
}

/**
 * Adds one digit by digit, because converting a long text to a bigint takes more than linear time.
 */
function plusOne(digits: string): string {
  let at = digits.length - 1;
  while (digits[at] === '9') at--;
  const start = at < 0 ? '1' : digits.slice(0, at) + String(Number(digits[at]) + 1);
  return start + '0'.repeat(digits.length - 1 - at);
}
