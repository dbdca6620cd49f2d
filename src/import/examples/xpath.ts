import type { XsdNode } from '../../xsd/components/xsd-node.js';
import { elementsIn, type ExampleNode } from './example-node.js';

function pathsOf(holder: XsdNode): string[] {
  return (holder.get('xpath') ?? '')
    .replace(/\s|child::/g, '')
    .replaceAll('attribute::', '@')
    .split('|');
}

/**
 * The nodes that the XPath of an `xs:selector` or `xs:field` selects. XSD allows only a small
 * subset of XPath.
 */
export function select(from: ExampleNode, holder: XsdNode): ExampleNode[] {
  const matches = ({ name }: ExampleNode, test: string): boolean => {
    if (test === '*') return true;
    const [local, prefix] = test.split(':').reverse() as [string, string?];
    const namespace = prefix === undefined ? '' : holder.tree.tag.scope.get(prefix);
    return name.namespace === namespace && (local === '*' || local === name.local);
  };
  const follow = (node: ExampleNode, step: string): ExampleNode[] => {
    if (step === '.') return [node];
    if (step === '') return elementsIn(node);
    const among = step.startsWith('@') ? node.attributes : node.children;
    return among.filter((each) => matches(each, step.replace('@', '')));
  };
  const found = pathsOf(holder).flatMap((path) =>
    path.split('/').reduce((nodes, step) => nodes.flatMap((node) => follow(node, step)), [from]),
  );
  return [...new Set(found)];
}

/** The local names that a key's paths mention. */
export function namesIn(key: XsdNode): string[] {
  return key
    .children('selector', 'field')
    .flatMap(pathsOf)
    .flatMap((path) => path.split('/').map((step) => step.replace(/^@?(.*:)?/, '')));
}
