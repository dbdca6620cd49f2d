import { RegExpParser, type AST } from '@eslint-community/regexpp';

/** A JSON Schema pattern as a RegExp: with the Unicode flag where its syntax allows. */
export function toRegExp(pattern: string): RegExp | undefined {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      // Try the older syntax, then give up.
    }
  }
  return undefined;
}

export function parsePattern({ source, unicode }: RegExp): AST.Pattern {
  return new RegExpParser().parsePattern(source, 0, source.length, { unicode });
}
