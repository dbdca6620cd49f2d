import { expandedName } from '../../shape/names.js';
import type { Occurs } from '../../shape/occurs.js';
import type { SchemaIndex } from './schema-index.js';
import type { XsdNode } from './xsd-node.js';

/** An element, a wildcard, or the text of mixed content. */
export interface Term extends Occurs {
  readonly kind: 'element' | 'any' | 'text';
  /** An element's declaration. */
  readonly node: XsdNode;
  /** Where it is used, which for a reference is not where it is declared. */
  readonly use: XsdNode;
  /** Shared by terms that exclude each other, where no choice says so. */
  readonly label?: string;
}

export interface Group extends Occurs {
  readonly kind: 'sequence' | 'choice';
  readonly name?: string;
  readonly children: readonly Particle[];
}

export type Particle = Term | Group;

export function isGroup(particle: Particle): particle is Group {
  return 'children' in particle;
}

export function termsOf(particle: Particle): Term[] {
  return isGroup(particle) ? particle.children.flatMap(termsOf) : [particle];
}

/** Two terms with the same identity match the same XML. */
export function identityOf({ kind, node }: Term): string {
  return kind === 'element' ? expandedName(node.name) : kind;
}

export function sequenceOf(children: readonly Particle[]): Group {
  return { kind: 'sequence', min: 1, max: 1, children };
}

/**
 * The content model of a complex type or its derivation, with references and substitution groups
 * expanded.
 */
export function contentModel(holder: XsdNode, index: SchemaIndex): Particle[] {
  const read = (node: XsdNode, open: readonly XsdNode[]): Particle[] => {
    const occurs = occursOf(node);
    const target = index.target(node);
    if (occurs.max === 0) return [];
    if (node.kind === 'any') return [{ kind: 'any', node, use: node, ...occurs }];
    if (node.kind === 'element') {
      const allowed = [target, ...index.substitutesOf(target)].filter(
        (each) => !each.is('abstract'),
      );
      if (allowed.length === 0)
        index.note(
          node,
          `the abstract element "${target.name.local}" has no substitute, and is left out`,
        );
      const children = allowed.map((each): Term => ({
        kind: 'element',
        node: each,
        use: node,
        min: 1,
        max: 1,
      }));
      return simplify({ kind: 'choice', name: target.name.local, children, ...occurs });
    }
    if (open.includes(target)) throw node.error('the group contains itself.');
    const branches = particlesIn(target);
    const parts = branches.map((child) => read(child, [...open, target]));
    // An element that is left out for having no substitute cannot be chosen. An empty group can.
    const isEmpty = (branch: XsdNode, at: number): boolean =>
      parts[at].length === 0 && (branch.kind !== 'element' || occursOf(branch).max === 0);
    return simplify({
      kind: node.kind === 'choice' ? 'choice' : 'sequence',
      name: target.get('name'),
      children: parts.flat(),
      min: node.kind === 'choice' && branches.some(isEmpty) ? 0 : occurs.min,
      max: occurs.max,
    });
  };
  return particlesIn(holder).flatMap((node) => read(node, []));
}

function particlesIn(node: XsdNode): XsdNode[] {
  return node.children('element', 'any', 'group', 'sequence', 'choice', 'all');
}

function occursOf(node: XsdNode): Occurs {
  const [min, max] = [node.get('minOccurs') ?? '1', node.get('maxOccurs') ?? '1'];
  if (!/^\+?\d+$/.test(min) || !/^(\+?\d+|unbounded)$/.test(max))
    throw node.error(
      'minOccurs or maxOccurs is not a count. Write a whole number, or "unbounded" for maxOccurs.',
    );
  return { min: Number(min), max: max === 'unbounded' ? Infinity : Number(max) };
}

/** Replaces a group of one member with that member, and removes an empty group. */
function simplify(group: Group): Particle[] {
  if (group.children.length !== 1) return group.children.length === 0 ? [] : [group];
  const [only] = group.children;
  const named = isGroup(only) ? { name: group.name ?? only.name } : {};
  return [{ ...only, ...named, min: only.min * group.min, max: only.max * group.max }];
}
