/** XSD's own escapes, as the inside of a character class. The capital of each is its complement. */
const CLASSES = new Map([
  ['i', '\\p{L}_:'],
  ['c', '\\p{L}\\p{M}\\p{Nd}._:\\u00B7\\-'],
  ['w', '\\p{L}\\p{M}\\p{N}\\p{S}'],
  ['s', ' \\t\\n\\r'],
]);
const BLOCKS = new Map([
  ['BasicLatin', '\\x00-\\x7F'],
  ['Latin-1Supplement', '\\x80-\\xFF'],
  ['LatinExtended-A', '\\u0100-\\u017F'],
  ['LatinExtended-B', '\\u0180-\\u024F'],
  ['Greek', '\\u0370-\\u03FF'],
  ['Cyrillic', '\\u0400-\\u04FF'],
]);
/** All that `\w` is not. */
const NOT_WORD = '\\p{P}\\p{Z}\\p{C}';
const BLANKS = Object.entries({ ' ': ' ', '\t': '\\t', '\n': '\\n', '\r': '\\r' });
const TOKEN = /\\[pP]\{[^}]*\}|\\[^]|-\[|\[\^?|[^]/gu;

/**
 * An XSD pattern as JavaScript, without anchors. Gives `undefined` if JavaScript cannot express
 * it, or if it has a lookaround or a backreference, which XSD does not allow and no matcher runs
 * in linear time.
 */
export function toJavaScript(pattern: string): string | undefined {
  try {
    const tokens = [...(pattern.match(TOKEN) ?? [])].reverse();
    let source = '';
    for (let token; (token = tokens.pop()) !== undefined;) {
      const opening = token + (tokens.at(-1) ?? '');
      if (/^\\[bBk1-9]/.test(token) || (opening === '(?' && tokens.at(-2) !== ':'))
        return undefined;
      if (token === '-[') source += '-';
      if (/^-?\[/.test(token)) source += characterClass(tokens, token);
      else source += outsideClass(token);
    }
    new RegExp(source, 'u');
    return source;
  } catch {
    return undefined;
  }
}

function outsideClass(token: string): string {
  if (token === '^' || token === '$') return `\\${token}`;
  if (token === '\\-') return '-';
  const named = namedClass(token);
  return named ? `[${named.isComplement ? '^' : ''}${named.inside}]` : token;
}

/**
 * Reads up to the closing bracket. A subtraction, `[a-z-[aeiou]]`, becomes a lookahead. The result
 * matches a character in only one way, as alternatives that overlap would make a repeat backtrack.
 */
function characterClass(tokens: string[], opening: string): string {
  if (opening === '-[' && tokens.at(-1) === '^') opening = `[${tokens.pop()}`;
  let inside = '';
  let subtracted = '';
  let hasNonBlanks = false;
  const complements: string[] = [];
  for (let token; (token = tokens.pop()) !== ']';) {
    if (token === undefined) throw new SyntaxError('The class is not closed.');
    const named = namedClass(token);
    if (token === '-[') subtracted = `(?!${characterClass(tokens, token)})`;
    else if (token === '\\W') inside += NOT_WORD;
    else if (token === '\\S') hasNonBlanks = true;
    else if (named?.isComplement) complements.push(`[^${named.inside}]`);
    else inside += named?.inside ?? (token === '^' || token === '[' ? `\\${token}` : token);
  }
  const isNegated = opening === '[^';
  const members = [`[${inside}]`, ...complements].join('|');
  const set = hasNonBlanks
    ? withNonBlanks(members, isNegated)
    : complements.length === 0
      ? `[${isNegated ? '^' : ''}${inside}]`
      : `(?:(?${isNegated ? '!' : '='}${members})[\\s\\S])`;
  return subtracted ? `(?:${subtracted}${set})` : set;
}

/** A class with `\S` matches everything but the whitespace that its other members do not match. */
function withNonBlanks(members: string, isNegated: boolean): string {
  const others = new RegExp(members, 'u');
  const lacking = BLANKS.flatMap(([blank, escape]) => (others.test(blank) ? [] : escape)).join('');
  return isNegated ? `[${lacking}]` : lacking ? `[^${lacking}]` : '[\\s\\S]';
}

function namedClass(token: string): { inside: string; isComplement: boolean } | undefined {
  if (token[0] !== '\\') return undefined;
  const inside =
    token.length === 2 ? CLASSES.get(token[1].toLowerCase()) : BLOCKS.get(token.slice(5, -1));
  return inside === undefined ? undefined : { inside, isComplement: /[A-Z]/.test(token[1]) };
}

/** One anchored pattern that holds only where all of these do. */
export function allOf(patterns: readonly string[]): string | undefined {
  const whole = patterns.map((pattern) => `${pattern.includes('|') ? `(?:${pattern})` : pattern}$`);
  const last = whole.pop();
  return last && `^${whole.map((pattern) => `(?=${pattern})`).join('')}${last}`;
}

/** To XSD, `\d` is a digit of any script, and `.` stops at fewer line breaks. */
export function withXsdClasses(pattern: string): string {
  const digits = pattern.replace(/\\[^]/gu, (escape) =>
    escape === '\\d' ? '\\p{Nd}' : escape === '\\D' ? '\\P{Nd}' : escape,
  );
  return digits.replace(/\\[^]|\[(?:\\[^]|[^\\\]])*\]|\./gu, (token) =>
    token === '.' ? '[^\\n\\r]' : token,
  );
}
