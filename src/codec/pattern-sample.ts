import { RegExpParser, type AST } from '@eslint-community/regexpp';

const PALETTE = [
  ...'Aa1BbCcxX023456789-_ .,:/@+#=%DEFGHIJKLMNOPQRSTUVWYZdefghijklmnopqrstuvwyz!$&()*;<>?[]{}|~é',
];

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

/** A short string that matches the pattern and that `accepts`, if one is easily found. */
export function samplePattern(
  regExp: RegExp,
  accepts: (text: string) => boolean,
  minLength: number,
): string | undefined {
  const pattern = parsePattern(regExp);
  const characters = new Map<string, string[]>();

  const attempt = (repeats: number, varies: boolean, branch: number): string => {
    const captured = new Map<AST.Node, string>();
    let turn = 0;
    const pick = ({ alternatives }: { alternatives: AST.Alternative[] }): string =>
      alternatives[Math.min(branch, alternatives.length - 1)].elements.map(sample).join('');
    const sample = (node: AST.Element): string => {
      switch (node.type) {
        case 'Character':
          return String.fromCodePoint(node.value);
        case 'Group':
        case 'CapturingGroup':
          return captured.set(node, pick(node)).get(node) as string;
        case 'Quantifier':
          return Array.from({ length: Math.min(Math.max(node.min, repeats), node.max, 4096) }, () =>
            sample(node.element),
          ).join('');
        case 'Backreference':
          return captured.get([node.resolved].flat()[0]) ?? '';
        case 'Assertion':
          return '';
        default: {
          const options = characters.get(node.raw) ?? membersOf(node, regExp.flags);
          characters.set(node.raw, options);
          return options[varies ? turn++ % Math.min(options.length, 16) : 0] ?? '';
        }
      }
    };
    return pick(pattern);
  };

  for (const branch of [0, 1]) {
    for (const repeats of [1, 0, 2, 3, 4, 8, minLength, Math.ceil(minLength / 2), minLength - 1]) {
      for (const varies of [false, true]) {
        const text = attempt(repeats, varies, branch);
        if (regExp.test(text) && accepts(text)) return text;
      }
    }
  }
  return undefined;
}

function membersOf(node: AST.Element, flags: string): string[] {
  const elements = node.type === 'CharacterClass' ? (node.elements as AST.Node[]) : [];
  const named = elements.flatMap((element) =>
    element.type === 'Character'
      ? [element.value]
      : element.type === 'CharacterClassRange'
        ? [element.min.value]
        : [],
  );
  const single = new RegExp(`^${node.raw}$`, flags);
  return [...PALETTE, ...named.map((code) => String.fromCodePoint(code))].filter((each) =>
    single.test(each),
  );
}
