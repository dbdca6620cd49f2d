import { ComplexTypes } from '../types/complex-types.js';
import { Identifiers, pascalCase, type KeyStyle } from '../code/identifiers.js';
import { hasRepeatedNames } from './repeated-names.js';
import { propertiesOf, type Dto, type Origin, type ValueType } from './dto.js';
import { sequenceOf } from '../../xsd/components/particles.js';
import { PropertyBuilder, type ClassSource } from './property-builder.js';
import type { SchemaIndex, TypeRef } from '../../xsd/components/schema-index.js';
import { SimpleTypes } from '../types/simple-types.js';
import type { OpenApiType } from '../types/openapi-type.js';
import { OpenApiTypes } from '../types/to-openapi.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';

/** Decides which classes a schema becomes. */
export class DtoBuilder implements ClassSource {
  readonly names = new Identifiers();
  readonly simpleTypes: SimpleTypes;
  readonly openApiTypes: OpenApiTypes;
  readonly complexTypes: ComplexTypes;
  private readonly dtos: Dto[] = [];
  private readonly byType = new Map<XsdNode, Dto>();
  private readonly tagged = new Map<XsdNode, Dto>();
  private readonly filled = new Set<XsdNode>();

  constructor(
    readonly index: SchemaIndex,
    readonly keyStyle: KeyStyle = 'camel',
    /** By type name, for a schema inferred from samples, which puts all types in one namespace. */
    private readonly origins?: ReadonlyMap<string, Origin>,
  ) {
    this.simpleTypes = new SimpleTypes(index);
    this.openApiTypes = new OpenApiTypes(index);
    this.complexTypes = new ComplexTypes(index, this.simpleTypes, this.openApiTypes);
  }

  /** A class for each root element and complex type of the main namespace, and for all that they need. */
  build(): Dto[] {
    const { index } = this;
    const own = (kind: string): XsdNode[] =>
      index.globals(kind).filter(({ origin }) => index.ownNamespaces.has(origin.namespace));
    const elements =
      own('element').length + own('complexType').length > 0
        ? own('element')
        : index.globals('element');
    // Root elements are named first, so that a type of the same name gets the suffix.
    const roots = elements
      .filter((element) => !element.is('abstract'))
      .map((element) => [element, this.root(element)] as const);
    for (const type of own('complexType')) this.classOf(type, '');
    for (const [element, dto] of roots) this.fillRoot(element, dto);
    for (const type of this.byType.keys()) this.fill(type);
    for (const dto of this.dtos) allowNilText(dto);
    return this.dtos;
  }

  create(wanted: string, namespace: string, suffix = ''): Dto {
    const plain = pascalCase(wanted);
    const name = this.names.claim(plain, suffix);
    const isNumbered = name !== plain && name !== plain + suffix;
    const dto: Dto = { name, namespace, isNumbered, properties: [] };
    this.dtos.push(dto);
    return dto;
  }

  /** An element with no type has the type of the element that its `substitutionGroup` names. */
  typeOf(element: XsdNode): TypeRef {
    const own = this.index.typeOf(element, 'type');
    const head = own
      ? undefined
      : this.index
          .globals('element')
          .find(
            (each) =>
              this.index.substitutesOf(each).includes(element) && this.index.typeOf(each, 'type'),
          );
    return own ?? (head ? this.typeOf(head) : 'anyType');
  }

  openApiTypeOf(type: TypeRef | undefined, user: XsdNode): OpenApiType {
    return this.openApiTypes.of(this.simpleTypes.of(type), user);
  }

  /** @param owner the class that holds the element, which an anonymous type is named after if need be */
  valueOf(element: XsdNode, owner: Dto): ValueType {
    const type = this.typeOf(element);
    if (type === 'anyType') return { kind: 'any' };
    if (typeof type === 'string' || type.kind === 'simpleType')
      return { kind: 'simple', simple: this.openApiTypeOf(type, element) };
    const wanted = type.parent?.isGlobal
      ? element.name.local
      : owner.name + pascalCase(element.name.local);
    const dto = this.classOf(type, wanted);
    const substitutes = this.index
      .substitutesOf(type)
      .filter((substitute) => !substitute.is('abstract'));
    if (substitutes.length === 0 || /extension|#all/.test(element.get('block') ?? ''))
      return { kind: 'class', dto };
    const members = substitutes.map((substitute) => this.taggedClass(substitute));
    return {
      kind: 'union',
      members: type.is('abstract') ? members : [...members, this.taggedClass(type), dto],
    };
  }

  private classOf(type: XsdNode, wanted: string): Dto {
    let dto = this.byType.get(type);
    if (!dto) {
      const name = type.get('name');
      const origin = name === undefined ? undefined : this.origins?.get(name);
      dto = this.create(name ?? wanted, origin?.namespace ?? type.origin.namespace, 'Type');
      if (origin?.isNumbered) Object.assign(dto, origin);
      this.byType.set(type, dto);
    }
    return dto;
  }

  private taggedClass(type: XsdNode): Dto {
    let dto = this.tagged.get(type);
    if (!dto) {
      const base = this.classOf(type, '');
      dto = Object.assign(this.create(`Tagged${base.name}`, base.namespace), {
        base,
        tag: type.name,
      });
      this.tagged.set(type, dto);
    }
    return dto;
  }

  /**
   * A root and its type share one class if the type is anonymous, or if it has the root's name and
   * no base or derived types.
   */
  private root(element: XsdNode): Dto {
    const dto = Object.assign(this.create(element.name.local, element.name.namespace, 'Element'), {
      root: element.name,
      description: element.documentation,
    });
    const type = this.typeOf(element);
    if (typeof type === 'string' || type.kind !== 'complexType' || this.byType.has(type))
      return dto;
    const hasSameName =
      type.isGlobal &&
      pascalCase(type.name.local) === dto.name &&
      !this.index.baseOf(type) &&
      this.index.substitutesOf(type).length === 0;
    if (type.parent === element || hasSameName) this.byType.set(type, dto);
    return dto;
  }

  private fillRoot(element: XsdNode, dto: Dto): void {
    const type = this.typeOf(element);
    if (typeof type === 'string' || type.kind === 'simpleType')
      return new PropertyBuilder(this, dto).addRootText(element);
    if ((element.exact('default') ?? element.exact('fixed')) !== undefined)
      this.index.note(element, `the default or fixed value of "${element.name.local}" is left out`);
    if (this.byType.get(type) !== dto) dto.base = this.classOf(type, element.name.local);
    if (this.index.substitutesOf(type).length > 0) {
      this.index.note(
        element,
        `as a root, "${element.name.local}" has only its declared type, and not those that xsi:type may name`,
      );
    }
  }

  private fill(node: XsdNode): void {
    if (this.filled.has(node)) return;
    this.filled.add(node);
    const dto = this.classOf(node, '');
    const type = this.complexTypes.of(node);
    dto.description ??= node.documentation;

    const base = type.extended && this.complexTypes.of(type.extended);
    const added = type.particles.slice(base?.particles.length);
    // A subclass cannot change inherited properties. If the new content would have to, the class
    // declares all its properties itself.
    const changesInherited =
      type.isMixed !== base?.isMixed ||
      (added.length > 0 && (type.isMixed || hasRepeatedNames(sequenceOf(type.particles))));
    if (!type.extended || !base || changesInherited)
      return new PropertyBuilder(this, dto).addAll(type, node);

    dto.base = this.classOf(type.extended, '');
    this.fill(type.extended);
    const attributes = new Map([...type.attributes].filter(([name]) => !base.attributes.has(name)));
    const hasWildcard = type.hasWildcard && !base.hasWildcard;
    new PropertyBuilder(this, dto).addAll(
      { attributes, hasWildcard, particles: added, isMixed: false },
      node,
    );
  }
}

/** A nil element may still have attributes, and then only its text is null. */
function allowNilText({ properties }: Dto): void {
  for (const { value, nullable } of properties) {
    const held = nullable && value.kind === 'class' ? propertiesOf(value.dto) : [];
    const text = held.find(({ role, value }) => role === 'text' && value.kind === 'simple');
    if (text && held.length > 1) text.nullable = true;
  }
}
