import type { AST } from '@eslint-community/regexpp';
import { parsePattern } from '../../codec/patterns.js';

/** One character of a set. */
export interface OneOf {
  readonly kind: 'one';
  readonly source: string;
  /** The character, if the set is written as just that. */
  readonly literal?: string;
}

export type PatternTree =
  | OneOf
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly PatternTree[] }
  | {
      readonly kind: 'repeat';
      readonly part: PatternTree;
      readonly min: number;
      readonly max: number;
    };

/** The structure of a pattern that `toJavaScript` gave. */
export function treeOf(pattern: string): PatternTree {
  return group(parsePattern(new RegExp(pattern, 'u')).alternatives);
}

function group(alternatives: readonly AST.Alternative[]): PatternTree {
  const join = (kind: 'sequence' | 'choice', parts: PatternTree[]): PatternTree =>
    parts.length === 1 ? parts[0] : { kind, parts };
  return join(
    'choice',
    alternatives.map(({ elements }) => join('sequence', elements.map(element))),
  );
}

function element(node: AST.Element): PatternTree {
  if (node.type === 'Quantifier') {
    const part = element(node.element);
    // A part that can be empty need not occur at all. Saying so spares the matcher from following
    // each empty repetition.
    return { kind: 'repeat', part, min: canBeEmpty(part) ? 0 : node.min, max: node.max };
  }
  // A group that opens with a lookahead is the translation of a character class.
  if ('alternatives' in node && node.alternatives[0].elements[0]?.type !== 'Assertion')
    return group(node.alternatives);
  const literal = node.type === 'Character' ? String.fromCodePoint(node.value) : undefined;
  return { kind: 'one', source: node.raw, literal };
}

function canBeEmpty(tree: PatternTree): boolean {
  if (tree.kind === 'one') return false;
  if (tree.kind === 'repeat') return tree.min === 0;
  return tree.kind === 'choice' ? tree.parts.some(canBeEmpty) : tree.parts.every(canBeEmpty);
}
