// A pattern on xs:boolean says which of its four spellings are allowed. The value stays a boolean.
import type { OpenApiType } from './openapi-type.js';

const TRUE = ['true', '1'];
const FALSE = ['false', '0'];
const ALL = [...TRUE, ...FALSE];

export function booleanOf(text: string): boolean {
  return TRUE.includes(text.trim());
}

/** Keeps the spellings that the pattern matches. Gives `undefined` if it matches none. */
export function withSpellings(simple: OpenApiType, pattern: string): OpenApiType | undefined {
  const whole = new RegExp(`^(?:${pattern})$`, 'u');
  const spellings = (simple.spellings ?? ALL).filter((text) => whole.test(text));
  if (spellings.length === 0) return undefined;
  if (spellings.length === ALL.length) return simple;
  const values = [...new Set(spellings.map(booleanOf))];
  return { ...simple, spellings, values: values.length === 1 ? { values } : simple.values };
}

/**
 * The spellings that any boolean member of a union allows, or `undefined` if no pattern limits
 * them.
 */
export function spellingsIn(members: readonly OpenApiType[]): string[] | undefined {
  const booleans = members.filter(({ type }) => type === 'boolean');
  const allowed = ALL.filter((text) =>
    booleans.some(({ spellings = ALL }) => spellings.includes(text)),
  );
  return booleans.length > 0 && allowed.length < ALL.length ? allowed : undefined;
}

/**
 * Values of the `booleans` option that between them read each allowed spelling. The first is the
 * one that is written. There are two if one value has both its spellings.
 */
export function wordPairs({ spellings }: OpenApiType): [string, string][] {
  if (!spellings) return [];
  const [yes, no] = [TRUE, FALSE].map((words) => {
    const allowed = words.filter((word) => spellings.includes(word));
    // The option needs a word even for a value that the enumeration refuses.
    return allowed.length > 0 ? allowed : words.slice(0, 1);
  });
  return yes.flatMap((one) => no.map((other): [string, string] => [one, other]));
}
