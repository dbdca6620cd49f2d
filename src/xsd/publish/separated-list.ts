import { dateSyntax } from '../../codec/dates/date-text.js';
import { xsdLiteral } from '../../codec/dates/pattern.js';
import { scalarText } from '../../codec/write/scalar-text.js';
import type { Scalar } from '../../shape/nodes.js';

const INTEGER = '[+\\-]?[0-9]+';
const NUMBER = '[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+\\-]?[0-9]+)?';

/** An `xs:pattern` for a list of these items. `undefined` where an item may be any text. */
export function separatedPattern(item: Scalar, separator: string): string | undefined {
  const one = itemPattern(item);
  if (one === undefined) return undefined;
  // The reader ignores blanks around such items. Beside a separator with blanks, they would make the pattern ambiguous.
  const blanks = /\s/.test(separator) ? '' : '\\s*';
  const next = `${xsdLiteral(separator)}${blanks}(${one})${blanks}`;
  return `\\s*((${one})${blanks}(${next})*${blanks ? '' : '\\s*'})?`;
}

function itemPattern(scalar: Scalar): string | undefined {
  const { type, members, dateFormat, booleans, fractionDigits } = scalar;
  if (type === 'union') {
    const patterns = members.map(itemPattern);
    return patterns.includes(undefined) ? undefined : patterns.join('|');
  }
  if (dateFormat) return dateSyntax(dateFormat);
  const values = scalar.enum ?? (booleans && [true, false]);
  if (values?.length && scalar.format !== 'qname')
    return values.map((value) => xsdLiteral(scalarText(scalar, value))).join('|');
  if (type === 'boolean') return 'true|false|1|0';
  if (type === 'string') return undefined;
  return type === 'integer' && !fractionDigits ? INTEGER : NUMBER;
}
