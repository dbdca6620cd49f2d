/** A number's shortest digits, without an exponent. */
export function plainDecimal(value: number): string {
  const text = String(value);
  const match = text.includes('e') && /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(text);
  if (!match) return text;
  const [, sign, first, rest, exponent] = match;
  const shift = Number(exponent);
  return shift > 0
    ? sign + first + rest.padEnd(shift, '0')
    : `${sign}0.${'0'.repeat(-shift - 1)}${first}${rest}`;
}

export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;

/** Adds zeros up to `digits` after the point. It never rounds. */
export function padFraction(decimal: string, digits: number): string {
  if (digits === 0 || !DECIMAL.test(decimal)) return decimal;
  const [whole, fraction = ''] = decimal.split('.');
  return `${whole}.${fraction.padEnd(digits, '0')}`;
}
