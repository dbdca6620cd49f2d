import type { NameComparison } from '../../codec/read/name-comparison.js';
import { expandedName } from '../../shape/names.js';
import { sequenceOf, termsOf, type Term } from '../components/particles.js';
import { SchemaIndex, type TypeRef } from '../components/schema-index.js';
import { TypeStructures } from '../components/type-structure.js';
import type { QName, XsdNode } from '../components/xsd-node.js';
import type { SchemaDocument } from '../schema-set.js';
import { ContentState } from './content-state.js';

/** Declarations of elements, or of attributes, by their local name in lower case. */
export class Declared {
  private readonly byLocal = new Map<string, (QName & { node: XsdNode })[]>();

  constructor(readonly all: readonly XsdNode[]) {
    for (const node of new Set(all)) {
      const { name } = node;
      this.byLocal.set(name.local.toLowerCase(), [...this.like(name), { ...name, node }]);
    }
  }

  /** Those that differ from the name in letter case and namespace at most. */
  like({ local }: QName): readonly (QName & { node: XsdNode })[] {
    return this.byLocal.get(local.toLowerCase()) ?? [];
  }

  named(name: QName): XsdNode | undefined {
    return this.like(name).find(
      ({ local, namespace }) => local === name.local && namespace === name.namespace,
    )?.node;
  }

  /** Those that a name stands for: those with that very name, or else with one that matches. */
  matching(name: QName, rule: NameComparison): XsdNode[] {
    const matches = this.like(name).filter(
      ({ local, namespace }) =>
        rule.key(local) === rule.key(name.local) && rule.sameNamespace(namespace, name.namespace),
    );
    const exact = matches.filter((each) => expandedName(each) === expandedName(name));
    return (exact.length > 0 ? exact : matches).map(({ node }) => node);
  }
}

export interface Declarations {
  readonly elements: Declared;
  readonly attributes: Declared;
}

/** What a type declares. */
export interface TypeDeclarations extends Declarations {
  readonly wildcards: readonly Term[];
  /** Set only if a wildcard allows the name of a declared element. */
  readonly start?: ContentState;
}

const NOTHING: TypeDeclarations = {
  elements: new Declared([]),
  attributes: new Declared([]),
  wildcards: [],
};

/** Finds the declaration and the type that a validator gives to each element of a valid document. */
export class SchemaDeclarations {
  readonly globals: Declarations;
  private readonly index: SchemaIndex;
  private readonly structures: TypeStructures;
  private readonly namedTypes: ReadonlyMap<string, XsdNode>;
  private readonly known = new Map<XsdNode, TypeDeclarations>();
  /** Caches `insideAny`. The key joins the numbers that `numbers` gives the elements. */
  private readonly merged = new Map<string, Declarations>();
  private readonly numbers = new Map<XsdNode, number>();

  constructor(documents: readonly SchemaDocument[]) {
    const index = (this.index = new SchemaIndex(documents));
    this.structures = new TypeStructures(index);
    this.globals = {
      elements: new Declared(index.globals('element')),
      attributes: new Declared(index.globals('attribute')),
    };
    this.namedTypes = new Map(
      index.globals('complexType').map((type) => [expandedName(type.name), type]),
    );
  }

  /** For an element with this declaration, if it has one, and this `xsi:type`, if it has one. */
  inside(element: XsdNode | undefined, xsiType: QName | undefined): TypeDeclarations {
    const node = xsiType ? this.namedTypes.get(expandedName(xsiType)) : element;
    if (!node) return NOTHING;
    let found = this.known.get(node);
    if (!found) this.known.set(node, (found = this.declarationsOf(node)));
    return found;
  }

  /** All that the types of these elements declare between them. */
  insideAny(elements: readonly XsdNode[]): Declarations {
    if (elements.length <= 1) return this.inside(elements[0], undefined);
    const { numbers } = this;
    for (const each of elements) if (!numbers.has(each)) numbers.set(each, numbers.size);
    const id = elements.map((each) => numbers.get(each)).join();
    let found = this.merged.get(id);
    if (!found) {
      const types = elements.map((each) => this.inside(each, undefined));
      found = {
        elements: new Declared(types.flatMap((type) => type.elements.all)),
        attributes: new Declared(types.flatMap((type) => type.attributes.all)),
      };
      this.merged.set(id, found);
    }
    return found;
  }

  private declarationsOf(node: XsdNode): TypeDeclarations {
    const type = node.kind === 'element' ? this.typeOf(node) : node;
    if (typeof type !== 'object' || type.kind !== 'complexType') return NOTHING;
    const { attributes, particles } = this.structures.of(type);
    const model = sequenceOf(particles);
    const terms = termsOf(model);
    return {
      elements: new Declared(terms.flatMap(({ kind, node }) => (kind === 'element' ? node : []))),
      attributes: new Declared([...attributes.values()].map((use) => this.index.target(use))),
      wildcards: terms.filter(({ kind }) => kind === 'any'),
      start: ContentState.start(model),
    };
  }

  /** An element with no type has the type of the element that its `substitutionGroup` names. */
  private typeOf(element: XsdNode): TypeRef | undefined {
    const head = element.get('substitutionGroup');
    const inherited =
      head === undefined ? undefined : this.globals.elements.named(element.resolve(head));
    return this.index.typeOf(element, 'type') ?? (inherited && this.typeOf(inherited));
  }
}
