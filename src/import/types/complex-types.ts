import { TypeCache } from '../../xsd/components/type-cache.js';
import type { OpenApiType } from './openapi-type.js';
import type { SchemaIndex, TypeRef } from '../../xsd/components/schema-index.js';
import { restrict, type SimpleType, type SimpleTypes } from './simple-types.js';
import type { OpenApiTypes } from './to-openapi.js';
import { TypeStructures, type TypeStructure } from '../../xsd/components/type-structure.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';

/** All that a complex type allows, what it inherits included. */
export interface ComplexType extends TypeStructure {
  readonly text?: SimpleContent;
}

/** The simple content of a complex type. */
interface SimpleContent {
  readonly type: SimpleType;
  readonly openApi: OpenApiType;
}

/** Adds to a type's structure the type of its text, if it has simple content. */
export class ComplexTypes {
  private readonly known = new TypeCache<ComplexType>();
  private readonly structures: TypeStructures;

  constructor(
    private readonly index: SchemaIndex,
    private readonly simpleTypes: SimpleTypes,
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
    const text = own === undefined && inherited?.text ? inherited.text : this.textOf(own, step);
    return {
      ...structure,
      particles: [],
      isMixed: false,
      text: step.kind === 'restriction' ? this.restricted(text, step) : text,
    };
  }

  private textOf(reference: TypeRef | undefined, user: XsdNode): SimpleContent {
    const type = this.simpleTypes.of(reference);
    return { type, openApi: this.openApiTypes.of(type, user) };
  }

  private restricted(base: SimpleContent, restriction: XsdNode): SimpleContent {
    const type = restrict(base.type, restriction);
    return { type, openApi: this.openApiTypes.restrict(base.openApi, type.restrictions[0]) };
  }
}
