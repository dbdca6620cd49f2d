import { Derivations } from '../../xsd/components/derivations.js';
import type { OpenApiType } from './openapi-type.js';
import type { SchemaIndex } from '../../xsd/components/schema-index.js';
import type { OpenApiTypes } from './to-openapi.js';
import { TypeStructures, type TypeStructure } from '../../xsd/components/type-structure.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';

/** All that a complex type allows, what it inherits included. */
export interface ComplexType extends TypeStructure {
  readonly text?: OpenApiType;
}

/** Adds to a type's structure the type of its text, if it has simple content. */
export class ComplexTypes {
  private readonly known = new Derivations<ComplexType>();
  private readonly structures: TypeStructures;

  constructor(
    private readonly index: SchemaIndex,
    private readonly openApiTypes: OpenApiTypes,
  ) {
    this.structures = new TypeStructures(index);
  }

  of(type: XsdNode): ComplexType {
    return this.known.of(type, () => this.withText(type));
  }

  private withText(type: XsdNode): ComplexType {
    const step = this.index.derivationOf(type);
    const base = this.index.baseOf(type);
    const inherited =
      typeof base === 'object' && base.kind === 'complexType' ? this.of(base) : undefined;
    const structure = this.structures.of(type);
    const isSimple =
      step?.parent?.kind === 'simpleContent' || (structure.extended && inherited?.text);
    if (!step || !isSimple) return structure;

    const own = step.child('simpleType') ?? (inherited ? undefined : base);
    const text =
      own === undefined && inherited?.text ? inherited.text : this.openApiTypes.of(own, step);
    return {
      ...structure,
      particles: [],
      isMixed: false,
      text: step.kind === 'restriction' ? this.openApiTypes.restrict(text, step) : text,
    };
  }
}
