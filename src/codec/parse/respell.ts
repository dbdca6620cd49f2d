// XML Schema compares values, not texts: the token `a  b` is `a b`, and the decimal `1.00` is `1.0`.
// An OpenAPI schema does not say which strings are tokens, so any string may be taken for one.
import type { Scalar } from '../../shape/nodes.js';
import { violationOf } from '../constraints.js';
import { NUMERIC_FORMATS, shortestDecimal } from '../decimal.js';
import { trim } from '../read/scalar-value.js';

/** Another spelling of a value that its schema refuses, which the schema may allow. */
export function respell(scalar: Scalar, value: unknown): unknown {
  const fits = (type: Scalar, each: unknown): boolean => !violationOf(type, each, false);
  if (scalar.type === 'union')
    return scalar.members
      .map((member) => respell(member, value))
      .find((each) => fits(scalar, each));
  if (scalar.type === 'list' && Array.isArray(value)) {
    const [type] = scalar.members;
    return value.map((item: unknown) => (fits(type, item) ? item : respell(type, item)));
  }
  if (typeof value !== 'string') return value;
  return scalar.enum ? enumOf(scalar).get(comparable(scalar, value)) : collapse(value);
}

const enums = new WeakMap<Scalar, ReadonlyMap<string, unknown>>();

function enumOf(scalar: Scalar): ReadonlyMap<string, unknown> {
  let members = enums.get(scalar);
  if (!members) {
    members = new Map(scalar.enum?.map((member) => [comparable(scalar, String(member)), member]));
    enums.set(scalar, members);
  }
  return members;
}

/** The same for all the spellings of one value. */
function comparable({ format }: Scalar, text: string): string {
  const token = collapse(text);
  return (NUMERIC_FORMATS.has(format) ? shortestDecimal(token) : undefined) ?? token;
}

function collapse(text: string): string {
  return trim(text).replace(/[ \t\r\n]+/g, ' ');
}
