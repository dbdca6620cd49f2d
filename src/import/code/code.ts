/** Source text. Everything else that reaches the output is data, and is written as a literal. */
export class Code {
  constructor(readonly text: string) {}
}

const WIDTH = 100;
const SPREAD = '...';

/** Spread the result into an object, and that object is printed with `...code` in it. */
export function spread(code: Code | undefined): object {
  return code ? { [SPREAD]: code } : {};
}

export function stringLiteral(text: string): string {
  const escaped = text.replace(/[\\'\p{C}\p{Zl}\p{Zp}]/gu, (character) => {
    if (character === '\\' || character === "'") return `\\${character}`;
    return character === '\n' ? '\\n' : `\\u{${(character.codePointAt(0) as number).toString(16)}}`;
  });
  return `'${escaped}'`;
}

/** A class member's name, quoted unless it is an identifier. */
export function propertyKey(key: string): string {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(key) ? key : stringLiteral(key);
}

/** A value as an expression: on one line if it fits after `used` columns, else indented from `indent`. */
export function expression(value: unknown, indent = '', used = 0): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value !== 'object' || value === null) return String(value);

  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  if (entries.length === 1 && entries[0][0] === SPREAD) return expression(entries[0][1]);
  const parts = (inner: string, room: number): string[] =>
    entries.map(([key, member]) => {
      const label = isList
        ? ''
        : key === SPREAD
          ? key
          : `${/^[a-z$]\w*$/i.test(key) ? key : key.startsWith('x-') ? stringLiteral(key) : `[${stringLiteral(key)}]`}: `;
      return label + expression(member, inner, room + label.length);
    });
  const flat = parts('', -Infinity).join(', ');
  if (used + flat.length + 6 <= WIDTH) return isList ? `[${flat}]` : `{ ${flat} }`;
  const lines = parts(`${indent}  `, indent.length + 2).map((part) => `${indent}  ${part},\n`);
  return `${isList ? '[' : '{'}\n${lines.join('')}${indent}${isList ? ']' : '}'}`;
}

/** Arguments that are absent or empty are left out. */
export function decorator(name: string, args: readonly unknown[], indent: string): string {
  const isEmpty = (arg: unknown): boolean =>
    arg === undefined ||
    (typeof arg === 'object' && Object.values(arg as object).every((each) => each === undefined));
  const start = `${indent}@${name}(`;
  const written = args
    .filter((arg) => !isEmpty(arg))
    .reduce<string>((line, arg) => {
      const before = line === start ? line : `${line}, `;
      return before + expression(arg, indent, before.length);
    }, start);
  return `${written})`;
}
