const EXPONENTIAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?e([+-]?\d+)$/i;
/** Past any double's. A few characters must not become megabytes of zeros. */
export const MAX_EXPONENT = 400;

/** A number's shortest digits, without an exponent. */
export function plainDecimal(value: number): string {
  return withoutExponent(String(value)) as string;
}

/** Moves the point and keeps every digit. Other text stays as it is. Nothing past `MAX_EXPONENT`. */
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

/** Adds zeros up to `digits` after the point. It never rounds. */
export function padFraction(decimal: string, digits: number): string {
  if (digits === 0 || !DECIMAL.test(decimal)) return decimal;
  const [whole, fraction = ''] = decimal.split('.');
  return `${whole}.${fraction.padEnd(digits, '0')}`;
}
