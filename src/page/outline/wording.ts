// Puts elements, text, groups and occurrences into words.
import { layoutOf } from '../../shape/layout.js';
import { isValueType, type ElementNode, type Node, type TextNode } from '../../shape/nodes.js';
import type { Occurs } from '../../shape/occurs.js';
import { childrenOf, type Phrase, type Row } from './row.js';
import { describeDefault, describeScalar } from './scalar-wording.js';

export function describeOccurs({ min, max }: Occurs): string {
  return min === max ? String(min) : `${min}..${max === Infinity ? '*' : max}`;
}

export function describeGroup(group: Row): { name: string; meaning: string } {
  const { min, max } = group.occurs ?? { min: 1, max: 1 };
  if (group.kind === 'sequence') return { name: 'sequence', meaning: 'these together, in order' };
  if (max <= 1)
    return { name: 'choice', meaning: min > 0 ? 'one of these' : 'at most one of these' };
  return childrenOf(group).some(({ kind }) => kind === 'text')
    ? { name: 'mixed', meaning: 'text and these elements, in any order' }
    : { name: 'choice', meaning: 'any of these, in any order' };
}

/** All that there is to say of an element, apart from the text and the nodes in it. */
export function describeElement(element: ElementNode, isRoot: boolean): Phrase[] {
  const { name, content, constants, whenEmpty } = element;
  const phrases: Phrase[] = [];
  if (content.kind === 'any')
    phrases.push([content.object ? 'any elements' : 'any text or elements']);
  if (isValueType(content)) phrases.push(['no declared content']);
  if (constants.has('xmlns')) phrases.push([[`xmlns="${name.namespace}"`]]);
  else if (isRoot && name.namespace) phrases.push([name.namespace]);
  if (whenEmpty !== undefined && content.kind !== 'text') phrases.push(emptyMeans(whenEmpty));
  const nodes = [element, ...layoutOf(content).texts.map(({ node }) => node)];
  if (content.kind !== 'any' && nodes.some(({ facts }) => facts.nullable))
    phrases.push(['may be ', ['xsi:nil="true"']]);
  return phrases;
}

export function describeText({ scalar, cdata, whenEmpty, facts }: TextNode): Phrase[] {
  return [
    ...describeScalar(scalar),
    ...(cdata ? [['CDATA']] : []),
    ...(whenEmpty === undefined ? describeDefault(scalar, facts) : [emptyMeans(whenEmpty)]),
  ];
}

function emptyMeans(text: string): Phrase {
  return ['empty means ', [text]];
}

export function tagOf({ name, key }: ElementNode): string {
  return key === undefined ? `<${name.qualified}>` : `<${name.qualified} key="${key}">`;
}

/** The names of the rows that a node has in the element around it. */
export function namesOf(node: Node): string[] {
  const { attributes, elements, texts, markup } = layoutOf(node);
  return [
    ...attributes.map((leaf) => `@${leaf.node.name.qualified}`),
    ...elements.map((leaf) => tagOf(leaf.node)),
    ...(texts.length > 0 ? ['text'] : []),
    ...(markup.length > 0 ? ['any XML'] : []),
  ];
}
