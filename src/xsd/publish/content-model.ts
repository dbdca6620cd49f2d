import { layoutOf, sharedSteps, type Layout, type Leaf } from '../../shape/layout.js';
import { expandedName } from '../../shape/names.js';
import type { ElementNode, Node } from '../../shape/nodes.js';
import { ANY_NUMBER, itemsOf, occursOf, ONCE, type Occurs } from '../../shape/occurs.js';
import { xs, type Lines } from '../xml-builder.js';
import { occursAttributes } from './occurs.js';

type WriteElement = (sameName: ElementNode[], occurs: Occurs, keyed?: string) => Lines;

/** The order and number of the child elements of a complex type. */
export function contentModel(content: Node, element: WriteElement): Lines {
  const layout = layoutOf(content);
  if (layout.maps.length + layout.markup.length > 0 || isAmbiguous(layout))
    return group('sequence', ONCE, [looseModel(content, element)]);
  const model = particle(content, element, ONCE);
  return content.kind === 'object' ? model : group('sequence', ONCE, [model]);
}

function particle(node: Node, element: WriteElement, occurs: Occurs, keyed?: string): Lines {
  switch (node.kind) {
    case 'element':
      return element([node], occurs, keyed);
    case 'union': {
      const named = byName(
        node.members.flatMap(({ node: member }) => (member.kind === 'element' ? [member] : [])),
      );
      const others = node.members.filter(({ node: member }) => member.kind !== 'element');
      if (named.length === 1 && others.length === 0) return element(named[0], occurs, keyed);
      const branches = [
        ...named.map((sameName) => element(sameName, ONCE, keyed)),
        ...others.map((member) => particle(member.node, element, ONCE)),
      ];
      const mayBeText = branches.some((branch) => branch.length === 0);
      return group('choice', mayBeText ? { ...occurs, min: 0 } : occurs, branches);
    }
    case 'list':
      return itemsOf(node, occurs).flatMap(([item, times]) => particle(item, element, times));
    case 'object': {
      const fields = node.fields.map((field) => particle(field.node, element, occursOf(field)));
      const entries = node.entries
        ? [particle(node.entries.node, element, ANY_NUMBER, node.entries.keyed)]
        : [];
      return group('sequence', occurs, [...fields, ...entries]);
    }
    default:
      return [];
  }
}

/** XSD 1.0 must know each element's declaration without looking ahead, so only the leading required ones keep theirs. */
function looseModel(content: Node, element: WriteElement): Lines {
  const leading: Lines[] = [];
  for (const field of content.kind === 'object' ? content.fields : []) {
    if (field.node.kind === 'attribute' || field.node.kind === 'text') continue;
    const { min, max } = occursOf(field);
    if (field.node.kind !== 'element' || field.node.key !== undefined || min !== 1 || max !== 1)
      break;
    leading.push(particle(field.node, element, ONCE));
  }
  return [
    ...leading.flat(),
    ...xs('any', { processContents: 'skip', ...occursAttributes(ANY_NUMBER) }),
  ];
}

export function byName(elements: readonly ElementNode[]): ElementNode[][] {
  const groups = new Map<string, ElementNode[]>();
  for (const element of elements) {
    const name = expandedName(element.name);
    groups.set(name, [...(groups.get(name) ?? []), element]);
  }
  return [...groups.values()];
}

/** Whether one name stands in two places, other than as members of one union. */
function isAmbiguous({ elements }: Layout): boolean {
  const seen = new Map<string, Leaf>();
  return elements.some((leaf) => {
    const earlier = seen.get(expandedName(leaf.node.name));
    seen.set(expandedName(leaf.node.name), leaf);
    const isMember = (each: Leaf): boolean =>
      each.path.length === sharedSteps(leaf, earlier ?? leaf) + 1 &&
      each.path.at(-1)?.kind === 'member';
    return (
      leaf.node.key !== undefined ||
      (earlier !== undefined && !(isMember(earlier) && isMember(leaf)))
    );
  });
}

function group(kind: 'sequence' | 'choice', occurs: Occurs, particles: Lines[]): Lines {
  return particles.some((particle) => particle.length > 0)
    ? xs(kind, occursAttributes(occurs), ...particles)
    : [];
}
