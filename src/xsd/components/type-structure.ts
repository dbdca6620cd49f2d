import { expandedName } from '../../shape/names.js';
import { TypeCache } from './type-cache.js';
import { contentModel, type Particle } from './particles.js';
import type { SchemaIndex } from './schema-index.js';
import type { XsdNode } from './xsd-node.js';

/** The attributes and elements that a complex type allows, what it inherits included. */
export interface TypeStructure {
  /** The `xs:attribute` nodes that use them, by name. */
  readonly attributes: ReadonlyMap<string, XsdNode>;
  /** Whether it allows attributes that it does not name. */
  readonly hasWildcard: boolean;
  readonly particles: readonly Particle[];
  readonly isMixed: boolean;
  /** The type that it extends. Its attributes and particles come first in ours. */
  readonly extended?: XsdNode;
}

/** Expands derivation, groups and attribute groups. */
export class TypeStructures {
  private readonly known = new TypeCache<TypeStructure>();

  constructor(private readonly index: SchemaIndex) {}

  of(type: XsdNode): TypeStructure {
    return this.known.of(type, () => this.unfold(type));
  }

  private unfold(type: XsdNode): TypeStructure {
    const { index } = this;
    const derivation = index.derivationOf(type);
    const base = index.baseOf(type);
    const complexBase = typeof base === 'object' && base.kind === 'complexType' ? base : undefined;
    const inherited = complexBase && this.of(complexBase);
    const extended = derivation?.kind === 'extension' ? complexBase : undefined;

    const attributes = new Map(inherited?.attributes);
    const uses = this.attributesIn(derivation ?? type, []);
    const isOpen = derivation?.kind === 'extension' && base === 'anyType';
    const hasWildcard =
      isOpen ||
      uses.some(({ kind }) => kind === 'anyAttribute') ||
      (extended !== undefined && inherited?.hasWildcard === true);
    for (const use of uses.filter(({ kind }) => kind === 'attribute')) {
      const name = expandedName(index.target(use).name);
      if (use.get('use') !== 'prohibited') attributes.set(name, use);
      else if (!extended) attributes.delete(name);
    }
    const before: readonly Particle[] = isOpen
      ? [{ kind: 'any', node: derivation, use: derivation, min: 0, max: Infinity }]
      : extended && inherited
        ? inherited.particles
        : [];
    const isMixed =
      isOpen ||
      type.is('mixed') ||
      derivation?.parent?.is('mixed') === true ||
      (extended !== undefined && inherited?.isMixed === true);
    return {
      attributes,
      hasWildcard,
      particles: [...before, ...contentModel(derivation ?? type, index)],
      isMixed,
      extended,
    };
  }

  private attributesIn(holder: XsdNode, open: readonly XsdNode[]): XsdNode[] {
    return holder.children('attribute', 'anyAttribute', 'attributeGroup').flatMap((node) => {
      if (node.kind !== 'attributeGroup') return [node];
      const group = this.index.target(node);
      return open.includes(group) ? [] : this.attributesIn(group, [...open, group]);
    });
  }
}
