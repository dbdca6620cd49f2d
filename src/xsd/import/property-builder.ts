import type { ComplexType, ComplexTypes } from './complex-types.js';
import { camelCase, Identifiers, pascalCase } from './identifiers.js';
import { anyOrder, hasNamesakes, mergeNamesakes } from './merge-namesakes.js';
import { propertiesOf, type Dto, type Property, type ValueType } from './model.js';
import { isGroup, sequenceOf, termsOf, type Group, type Particle, type Term } from './particles.js';
import type { SchemaIndex, TypeRef } from './schema-index.js';
import { enumerate, type SimpleTypes } from './simple-types.js';
import type { XsdNode } from './xsd-node.js';

/** Where properties get their types, and the classes that they hold. */
export interface ClassSource {
  readonly index: SchemaIndex;
  readonly simpleTypes: SimpleTypes;
  readonly complexTypes: ComplexTypes;
  create(wanted: string): Dto;
  typeOf(element: XsdNode): TypeRef;
  valueOf(element: XsdNode, owner: Dto): ValueType;
}

/** What the groups around a particle make of it. */
interface Place {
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
    this.keys = Identifiers.forKeys([...inherited.map(({ key }) => key), 'xsiType']);
    this.labels = new Identifiers(inherited.flatMap(({ choice }) => choice ?? []));
  }

  addAll({ attributes, particles, text, isMixed }: ComplexType, node: XsdNode): void {
    for (const use of attributes.values()) this.attribute(use);
    if (text)
      return this.add('value', {
        role: 'text',
        value: { kind: 'simple', simple: text },
        required: true,
      });

    const model = sequenceOf(particles);
    const terms = termsOf(model);
    const place = { isOptional: false };
    if (isMixed && terms.some(({ kind }) => kind === 'element')) {
      const characters: Term = { kind: 'text', node, use: node, min: 1, max: 1 };
      this.particle({ ...anyOrder([characters, ...terms]), name: 'content' }, place);
    } else if (isMixed) {
      this.add('content', {
        role: 'text',
        value: terms.length > 0 ? { kind: 'raw' } : PLAIN_TEXT,
        required: false,
      });
    } else {
      this.particle(hasNamesakes(model) ? mergeNamesakes(model) : model, place);
    }
  }

  private attribute(use: XsdNode): void {
    const { index, simpleTypes } = this.builder;
    const node = index.target(use);
    const value = withFixed(
      { kind: 'simple', simple: simpleTypes.of(index.typeOf(node, 'type'), node) },
      use.exact('fixed') ?? node.exact('fixed'),
    );
    this.add(node.name.local, {
      role: 'attribute',
      name: node.name,
      value,
      required: use.get('use') === 'required',
      description: use.documentation ?? node.documentation,
      default: use.exact('default') ?? node.exact('default'),
    });
  }

  private particle(particle: Particle, place: Place): void {
    const choice = place.choice ?? (isGroup(particle) ? undefined : particle.label);
    const isOptional = place.isOptional || particle.min === 0;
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
  private group(group: Group, { isOptional, choice }: Place): void {
    const names = termsOf(group).map(({ kind, node }) =>
      pascalCase(kind === 'element' ? node.name.local : kind),
    );
    const name =
      group.name ??
      (names.length > 2 ? `${names[0]}Group` : names.join(group.kind === 'choice' ? 'Or' : 'And'));
    const dto = this.builder.create(this.dto.name + pascalCase(name));
    new PropertyBuilder(this.builder, dto).particle(
      { ...group, min: 1, max: 1 },
      { isOptional: false },
    );
    // An occurrence may be empty, and then leaves no item behind.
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

  private element(term: Term, { isOptional, choice }: Place): void {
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
    if (sole?.kind === 'any' && max === 1)
      return this.add(name.local, { ...common, value: { kind: 'raw' } });

    const isWrapper =
      sole?.kind === 'element' &&
      sole.max > 1 &&
      max === 1 &&
      sole.node.name.namespace === name.namespace;
    const item = isWrapper ? sole : term;
    const value = withFixed(this.builder.valueOf(item.node, this.dto), item.node.exact('fixed'));
    this.reportLosses(item.node, value, !isOptional || item.max > 1);
    this.add(name.local, {
      ...common,
      name: item.node.name,
      wrapper: isWrapper ? name.local : undefined,
      value,
      occurs: item.max > 1 ? { min: isWrapper ? item.min : min, max: item.max } : undefined,
      nullable: item.node.is('nillable'),
      default: item.node.exact('default'),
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

  private reportLosses(element: XsdNode, value: ValueType, isNeeded: boolean): void {
    const { index, complexTypes } = this.builder;
    const name = JSON.stringify(element.name.local);
    const hasDefault = (element.exact('default') ?? element.exact('fixed')) !== undefined;
    if (
      hasDefault &&
      isNeeded &&
      value.kind === 'simple' &&
      (value.simple.type !== 'string' || value.simple.format)
    ) {
      index.note(element, `an empty ${name} is refused, rather than read as its default`);
    }
    if (hasDefault && value.kind !== 'simple')
      index.note(element, `the default or fixed value of ${name} is left out`);
    const type = this.builder.typeOf(element);
    const complex =
      element.is('nillable') && typeof type === 'object' && type.kind === 'complexType'
        ? complexTypes.of(type)
        : undefined;
    if (complex && complex.attributes.size > 0 && !complex.text)
      index.note(element, `a nil ${name} that has attributes is read as an empty one`);
  }

  private add(name: string, property: Omit<Property, 'key'>): void {
    this.dto.properties.push({
      ...property,
      key: this.keys.claim(camelCase(name), pascalCase(property.role)),
    });
  }
}

function withFixed(value: ValueType, fixed: string | undefined): ValueType {
  if (fixed === undefined || value.kind !== 'simple' || value.simple.item) return value;
  return { kind: 'simple', simple: enumerate(value.simple, [fixed]) };
}
