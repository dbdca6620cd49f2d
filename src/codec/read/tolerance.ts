import { setupError } from '../../common/setup-error.js';
import type { ReadOptions } from '../../options/read.js';
import { layoutOf, type Leaf } from '../../shape/layout.js';
import { expandedName } from '../../shape/names.js';
import {
  elementsOf,
  type AttributeNode,
  type ElementNode,
  type Node,
  type Scalar,
  type Shape,
} from '../../shape/nodes.js';
import { NameComparison } from './name-comparison.js';
import type { ReadRules } from './rules.js';

/**
 * The rules for reading a Shape with these options.
 *
 * @throws if the tolerances would make two declared names, or two members of an enumeration, the same
 */
export function rulesFor(
  shape: Shape,
  { tolerate = [], undeclared }: ReadOptions,
  where: string,
  unnamed?: ReadRules['unnamed'],
): ReadRules {
  const comparison = NameComparison.of(tolerate.includes('case'), tolerate.includes('namespace'));
  const roots = new Set(elementsOf(shape.root).map(({ name }) => `<${name.local}>`));
  const takesAnyRoot = tolerate.includes('root');
  if (takesAnyRoot && roots.size > 1)
    throw setupError(
      where,
      `it cannot tolerate any root, as the root tells ${[...roots].join(' and ')} apart. Remove 'root' from "tolerate".`,
    );
  if (comparison.ignoresCase || comparison.ignoresNamespace)
    checkDistinct(shape.root, comparison, where);
  return {
    comparison,
    strict: undeclared === 'reject',
    refusesToDrop: undeclared === 'reject',
    skipsEmpty: tolerate.includes('empty'),
    toleratesEntities: tolerate.includes('entities'),
    unnamed: { root: takesAnyRoot || (unnamed?.root ?? false), items: unnamed?.items ?? false },
  };
}

function checkDistinct(root: Node, comparison: NameComparison, where: string): void {
  const clash = (a: string, b: string, at: string): Error =>
    setupError(
      where,
      `with "tolerate", ${a} and ${b} of ${at} would be the same. Remove 'case' or 'namespace' from "tolerate", or rename one of the two.`,
    );
  const checkWords = (words: readonly unknown[], at: string): void => {
    const seen = new Map<string, string>();
    for (const word of words.filter((each) => typeof each === 'string')) {
      const twin = seen.get(comparison.key(word)) ?? word;
      if (twin !== word) throw clash(`"${twin}"`, `"${word}"`, at);
      seen.set(comparison.key(word), word);
    }
  };
  const wordsOf = (scalar: Scalar): unknown[] => [
    ...(scalar.enum ?? []),
    ...scalar.members.flatMap(wordsOf),
  ];
  const checkNames = (leaves: readonly Leaf<ElementNode | AttributeNode>[]): void => {
    const seen = new Map<string, Leaf<ElementNode | AttributeNode>[]>();
    for (const leaf of leaves) {
      const { name } = leaf.node;
      const others = seen.get(comparison.key(name.local)) ?? [];
      const twin = others.find(
        ({ node }) =>
          comparison.sameNamespace(node.name.namespace, name.namespace) &&
          expandedName(node.name) !== expandedName(name),
      );
      const spell = ({ node }: typeof leaf): string =>
        `"${node.name.namespace ? expandedName(node.name) : node.name.local}"`;
      if (twin) throw clash(spell(twin), spell(leaf), leaf.where);
      seen.set(comparison.key(name.local), [...others, leaf]);
    }
  };

  const contents = new Set([root]);
  for (const content of contents) {
    const { elements, attributes, texts, maps } = layoutOf(content);
    checkNames(elements);
    checkNames(attributes);
    for (const { node, where: at } of [...attributes, ...texts])
      checkWords(wordsOf(node.scalar), at);
    const entries = maps.flatMap(({ node }) => (node.entries ? elementsOf(node.entries.node) : []));
    const children = [...elements.map(({ node }) => node), ...entries];
    const tags = new Map<string, string[]>();
    for (const { content: inner, discriminator, name, where: at } of children) {
      if (inner.kind === 'text') checkWords(wordsOf(inner.scalar), at);
      else contents.add(inner);
      if (discriminator)
        tags.set(name.local, [...(tags.get(name.local) ?? []), ...discriminator.tags]);
    }
    for (const [local, all] of tags) checkWords(all, `the discriminator of <${local}>`);
  }
}
