import type { AST } from '@eslint-community/regexpp';
import { parsePattern } from '../patterns.js';

const PALETTE = [
  ...'Aa1BbCcxX023456789-_ .,:/@+#=%DEFGHIJKLMNOPQRSTUVWYZdefghijklmnopqrstuvwyz!$&()*;<>?[]{}|~é',
];

/** The choices that generate one string from a pattern. */
interface Choices {
  branch(count: number): number;
  repeats(min: number): number;
  character(count: number): number;
}

const RANDOM_SAMPLES = 400;

/** A short string that matches the pattern and passes `accepts`, if one is easily found. */
export function samplePattern(
  regExp: RegExp,
  accepts: (text: string) => boolean,
  minLength: number,
): string | undefined {
  const generate = generatorOf(regExp);
  for (const choices of plainChoices(minLength)) {
    const text = generate(choices);
    if (regExp.test(text) && accepts(text)) return text;
  }
  return undefined;
}

/** Many strings that are likely to match, the plainest first. The same `seed` gives the same ones. */
export function* patternSamples(
  regExp: RegExp,
  minLength: number,
  seed: number,
): Generator<string> {
  const generate = generatorOf(regExp);
  for (const choices of plainChoices(minLength)) yield generate(choices);
  let state = seed + 1;
  const below = (count: number): number => (state = (state * 48_271) % 2_147_483_647) % count;
  for (let round = 0; round < RANDOM_SAMPLES; round++) {
    const spread = round % 2 ? 3 : minLength + 10;
    yield generate({ branch: below, repeats: (min) => min + below(spread), character: below });
  }
}

function* plainChoices(minLength: number): Generator<Choices> {
  for (const branch of [0, 1]) {
    for (const repeats of [1, 0, 2, 3, 4, 8, minLength, Math.ceil(minLength / 2), minLength - 1]) {
      for (const varies of [false, true]) {
        let variant = 0;
        yield {
          branch: (count) => Math.min(branch, count - 1),
          repeats: (min) => Math.max(min, repeats),
          character: (count) => (varies ? variant++ % Math.min(count, 16) : 0),
        };
      }
    }
  }
}

function generatorOf(regExp: RegExp): (choices: Choices) => string {
  const pattern = parsePattern(regExp);
  const characters = new Map<string, string[]>();

  return (choices) => {
    const captured = new Map<AST.Node, string>();
    const pick = ({ alternatives }: { alternatives: AST.Alternative[] }): string =>
      alternatives[choices.branch(alternatives.length)].elements.map(sample).join('');
    const sample = (node: AST.Element): string => {
      switch (node.type) {
        case 'Character':
          return String.fromCodePoint(node.value);
        case 'Group':
        case 'CapturingGroup':
          return captured.set(node, pick(node)).get(node) as string;
        case 'Quantifier':
          return Array.from({ length: Math.min(choices.repeats(node.min), node.max, 4096) }, () =>
            sample(node.element),
          ).join('');
        case 'Backreference':
          return captured.get([node.resolved].flat()[0]) ?? '';
        case 'Assertion':
          return '';
        default: {
          const options = characters.get(node.raw) ?? membersOf(node, regExp.flags);
          characters.set(node.raw, options);
          return options[choices.character(options.length || 1)] ?? '';
        }
      }
    };
    return pick(pattern);
  };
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
