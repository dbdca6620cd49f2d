import type { ComplexType, ComplexTypes } from '../types/complex-types.js';
import { camelCase, Identifiers, pascalCase, type KeyStyle } from '../code/identifiers.js';
import { anyOrder, hasRepeatedNames, mergeRepeatedNames } from './repeated-names.js';
import { propertiesOf, type Dto, type Property, type ValueType } from './dto.js';
import { groupContent } from './group-content.js';
import { ATTRIBUTES_KEY } from '../code/open-content.js';
import {
  isGroup,
  sequenceOf,
  termsOf,
  type Group,
  type Particle,
  type Term,
} from '../../xsd/components/particles.js';
import type { SchemaIndex, TypeRef } from '../../xsd/components/schema-index.js';
import { enumerate, isFreeText, isQName, valueText } from '../types/to-openapi.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';
import type { OpenApiType } from '../types/openapi-type.js';

/** Where properties get their types, and the classes that they hold. */
export interface ClassSource {
  readonly index: SchemaIndex;
  readonly keyStyle: KeyStyle;
  readonly complexTypes: ComplexTypes;
  create(wanted: string, namespace: string): Dto;
  typeOf(element: XsdNode): TypeRef;
  openApiTypeOf(type: TypeRef | undefined, user: XsdNode): OpenApiType;
  valueOf(element: XsdNode, owner: Dto): ValueType;
}

/** What a particle inherits from the sequences and choices around it. */
interface Surroundings {
  readonly isOptional: boolean;
  readonly choice?: string;
}

const PLAIN_TEXT: ValueType = { kind: 'simple', simple: { type: 'string', patterns: [] } };

/** Turns attributes and a content model into the properties of one class. */
export class PropertyBuilder {
  private readonly keys: Identifiers;
  private readonly labels: Identifiers;

  constructor(
    private readonly builder: ClassSource,
    private readonly dto: Dto,
  ) {
    const inherited = propertiesOf(dto);
    // Nest's ValidationPipe deletes a key called `prototype`.
    const unsafe = builder.keyStyle === 'xml' ? ['prototype'] : [];
    this.keys = Identifiers.forKeys([...inherited.map(({ key }) => key), 'xsiType', ...unsafe]);
    this.labels = new Identifiers(inherited.flatMap(({ choice }) => choice ?? []));
  }

  addAll(type: ComplexType, node: XsdNode): void {
    this.declared(type, node);
    // Last, so that a declared attribute or element keeps its name if the keys clash.
    if (type.hasWildcard) this.wildcard();
  }

  /** For a root element of a simple type, or of none. */
  addRootText(element: XsdNode): void {
    const value = this.builder.valueOf(element, this.dto);
    const text = {
      role: 'text' as const,
      nullable: element.is('nillable'),
      whenEmpty: this.whenEmpty(element),
    };
    if (value.kind !== 'any') return this.add('value', { ...text, value, required: true });
    const either = { required: false, choice: 'content' };
    this.add('value', { ...text, ...either, value: PLAIN_TEXT });
    this.add('xml', { role: 'text', ...either, value: { kind: 'raw' } });
    this.wildcard();
  }

  private wildcard(): void {
    this.add(ATTRIBUTES_KEY, { role: 'attribute', value: { kind: 'attributes' }, required: false });
  }

  private declared({ attributes, particles, text, isMixed }: ComplexType, node: XsdNode): void {
    for (const use of attributes.values()) this.attribute(use);
    if (text)
      return this.add('value', {
        role: 'text',
        value: { kind: 'simple', simple: text.openApi },
        required: true,
      });

    const model = sequenceOf(particles);
    const terms = termsOf(model);
    const surroundings = { isOptional: false };
    if (isMixed && terms.some(({ kind }) => kind === 'element')) {
      const characters: Term = { kind: 'text', node, use: node, min: 1, max: 1 };
      this.particle({ ...anyOrder([characters, ...terms]), name: 'content' }, surroundings);
    } else if (isMixed) {
      this.add('content', {
        role: 'text',
        value: terms.length > 0 ? { kind: 'raw' } : PLAIN_TEXT,
        required: false,
      });
    } else {
      this.particle(hasRepeatedNames(model) ? mergeRepeatedNames(model) : model, surroundings);
    }
  }

  private attribute(use: XsdNode): void {
    const { index } = this.builder;
    const node = index.target(use);
    const simple = this.builder.openApiTypeOf(index.typeOf(node, 'type'), node);
    const given = (attribute: string): string | undefined =>
      valueText(simple, use, attribute) ?? valueText(simple, node, attribute);
    const value = withFixed({ kind: 'simple', simple }, given('fixed'));
    this.add(node.name.local, {
      role: 'attribute',
      name: node.name,
      value,
      required: use.get('use') === 'required',
      description: use.documentation ?? node.documentation,
      default: given('default'),
    });
  }

  private particle(particle: Particle, surroundings: Surroundings): void {
    const choice = surroundings.choice ?? (isGroup(particle) ? undefined : particle.label);
    const isOptional = surroundings.isOptional || particle.min === 0;
    if (!isGroup(particle)) {
      if (particle.kind === 'element') return this.element(particle, { isOptional, choice });
      const isText = particle.kind === 'text';
      const description = isText ? undefined : particle.node.documentation;
      return this.add(particle.kind, {
        role: 'text',
        value: isText ? PLAIN_TEXT : { kind: 'raw' },
        required: false,
        choice,
        description,
      });
    }
    if (particle.max > 1 || (particle.kind === 'sequence' && choice !== undefined))
      return this.group(particle, { isOptional, choice });
    const inside =
      particle.kind === 'choice'
        ? { isOptional: true, choice: choice ?? this.labels.claim('choice') }
        : { isOptional };
    for (const child of particle.children) this.particle(child, inside);
  }

  /** A group that repeats, or is one side of a choice, is a class with no element of its own. */
  private group(group: Group, { isOptional, choice }: Surroundings): void {
    const names = termsOf(group).map(({ kind, node }) =>
      pascalCase(kind === 'element' ? node.name.local : kind),
    );
    const name =
      group.name ??
      (names.length > 2 ? `${names[0]}Group` : names.join(group.kind === 'choice' ? 'Or' : 'And'));
    const dto = this.builder.create(this.dto.name + pascalCase(name), this.dto.namespace);
    dto.groupContent = groupContent(group);
    new PropertyBuilder(this.builder, dto).particle(
      { ...group, min: 1, max: 1 },
      { isOptional: false },
    );
    // If all its properties are optional, an occurrence may be empty and is not read as an item.
    const min = dto.properties.some(({ required }) => required) ? group.min : 0;
    const occurs = group.max > 1 ? { min, max: group.max } : undefined;
    this.add(name, {
      role: 'group',
      value: { kind: 'class', dto },
      required: !isOptional && min > 0,
      occurs,
      choice,
    });
  }

  private element(term: Term, { isOptional, choice }: Surroundings): void {
    const { node, use, min, max } = term;
    const { name } = node;
    const common = {
      role: 'element' as const,
      name,
      required: !isOptional,
      choice,
      description: use.documentation ?? node.documentation,
    };
    const sole = this.soleContent(node);
    const type = this.complexTypeOf(node);
    if (sole?.kind === 'any' && max === 1 && !type?.hasWildcard)
      return this.add(name.local, { ...common, value: { kind: 'raw' } });

    const wraps =
      sole?.kind === 'element' &&
      sole.max > 1 &&
      max === 1 &&
      sole.node.name.namespace === name.namespace;
    const isWrapper = wraps && !type?.hasWildcard;
    // The items' class is named after this one, even where the wrapper needs a class too.
    if (wraps) this.builder.valueOf(sole.node, this.dto);
    const item = isWrapper ? sole : term;
    const held = this.builder.valueOf(item.node, this.dto);
    const simple = held.kind === 'simple' ? held.simple : undefined;
    const value = withFixed(held, valueText(simple, item.node, 'fixed'));
    this.reportNil(item.node);
    this.add(name.local, {
      ...common,
      name: item.node.name,
      wrapper: isWrapper ? name.local : undefined,
      value,
      occurs: item.max > 1 ? { min: isWrapper ? item.min : min, max: item.max } : undefined,
      nullable: item.node.is('nillable'),
      default: valueText(simple, item.node, 'default'),
      whenEmpty: this.whenEmpty(item.node),
    });
  }

  /** The only thing that an element of an anonymous type holds, if it needs no class of its own. */
  private soleContent(element: XsdNode): Term | undefined {
    const type = element.child('complexType');
    if (!type || element.isGlobal || element.is('nillable')) return undefined;
    const { attributes, particles, isMixed } = this.builder.complexTypes.of(type);
    const [only] = particles;
    return attributes.size === 0 && particles.length === 1 && !isMixed && !isGroup(only)
      ? only
      : undefined;
  }

  private complexTypeOf(element: XsdNode): ComplexType | undefined {
    const type = this.builder.typeOf(element);
    return typeof type === 'object' && type.kind === 'complexType'
      ? this.builder.complexTypes.of(type)
      : undefined;
  }

  private whenEmpty(element: XsdNode): string | undefined {
    const attribute = ['default', 'fixed'].find((each) => element.exact(each) !== undefined);
    if (attribute === undefined) return undefined;
    const type = this.builder.typeOf(element);
    const complex = this.complexTypeOf(element);
    const simple =
      complex || type === 'anyType'
        ? complex?.text?.openApi
        : this.builder.openApiTypeOf(type, element);
    // In free text an empty element means an empty string: Maven's <relativePath/> turns its
    // default off.
    if (attribute === 'default' && (!simple || isFreeText(simple))) return undefined;
    return valueText(simple, element, attribute);
  }

  private reportNil(element: XsdNode): void {
    const type = element.is('nillable') ? this.complexTypeOf(element) : undefined;
    if (type && (type.attributes.size > 0 || type.hasWildcard) && !type.text)
      this.builder.index.note(
        element,
        `a nil "${element.name.local}" that has attributes is read as an empty one`,
      );
  }

  private add(name: string, property: Omit<Property, 'key'>): void {
    const wanted = this.builder.keyStyle === 'xml' && property.name ? name : camelCase(name);
    this.dto.properties.push({
      ...property,
      key: this.keys.claim(wanted, pascalCase(property.role)),
    });
  }
}

function withFixed(value: ValueType, fixed: string | undefined): ValueType {
  if (fixed === undefined || value.kind !== 'simple' || value.simple.item) return value;
  const { simple } = value;
  return {
    kind: 'simple',
    simple: isQName(simple) ? { ...simple, example: fixed } : enumerate(simple, [fixed]),
  };
}
