import { rankForExample } from '../../codec/example/rank.js';
import { XML_NAMESPACE } from '../../shape/names.js';
import type { DtoBuilder } from '../classes/dto-builder.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';
import { enumerationOf, type SimpleType } from '../types/simple-types.js';
import { Failure, nodesIn, type ExampleNode } from './example-node.js';
import { accepts, valueOf } from './values.js';
import { allows, undeclaredName } from './wildcards.js';

/** Bounds the search, which could otherwise try dead ends in a densely linked schema for ever. */
const MAX_STEPS = 20_000;
const PARTICLES = ['element', 'any', 'group', 'sequence', 'choice', 'all'];
/** XML itself limits these, whatever type a copy of xml.xsd gives them. */
const RESERVED = new Map([
  ['space', 'default'],
  ['lang', 'en'],
]);
const EMPTY = { attributes: [], children: [] };

export type SchemaModel = Pick<DtoBuilder, 'index' | 'simpleTypes' | 'complexTypes' | 'typeOf'>;

export interface Attempt {
  /** How many levels of elements show their optional content. */
  readonly depth: number;
  /** The local names that are shown at any depth, because a key needs them. */
  readonly keyNames: ReadonlySet<string>;
  /** The nodes for which an earlier attempt found no value that satisfies the keys. */
  readonly avoided: ReadonlyMap<XsdNode, Failure>;
  /** Whether an element that would be empty shows one optional attribute or child. */
  readonly fillsEmpty: boolean;
}

/** Makes one document from the content models as the schema states them, which are stricter than the classes. */
export class ExampleBuilder {
  private readonly open: XsdNode[] = [];
  /** The types in which `fill` has found no value. */
  private readonly valueless = new Set<XsdNode>();
  private steps = 0;

  constructor(
    private readonly schema: SchemaModel,
    private readonly attempt: Attempt,
  ) {}

  element(declaration: XsdNode, use: XsdNode): ExampleNode | Failure {
    const { index, simpleTypes } = this.schema;
    const { name } = declaration;
    if (++this.steps > MAX_STEPS) return new Failure(use, 'it would be too large');
    const declared = this.schema.typeOf(declaration);
    const head = { ...EMPTY, name, use, declaration };
    if (typeof declared === 'string' || declared.kind === 'simpleType')
      return this.withText(head, simpleTypes.of(declared));

    const types = declared.is('abstract')
      ? index.substitutesOf(declared).filter((substitute) => !substitute.is('abstract'))
      : [declared];
    const none = new Failure(use, `the type of "${name.local}" is abstract, and none extends it`);
    const made = firstOf(types, none, (type) =>
      this.complex({ ...head, type: type === declared ? undefined : type.name }, type),
    );
    if (!(made instanceof Failure) || !declaration.is('nillable')) return made;
    const mayBeBare = this.attributesOf(declared).every((each) => each.get('use') !== 'required');
    return mayBeBare && !declared.is('abstract') ? { ...head, isNil: true } : made;
  }

  private complex(head: ExampleNode, type: XsdNode): ExampleNode | Failure {
    const { index, complexTypes } = this.schema;
    if (this.open.includes(type))
      return new Failure(head.use, `"${head.name.local}" must contain itself`);
    this.open.push(type);
    const attributes = allOf(this.attributesOf(type), (use) => {
      const isRequired = use.get('use') === 'required';
      if (!isRequired && !this.shows(index.target(use))) return [];
      const made = this.attribute(use);
      return made instanceof Failure && !isRequired ? [] : made;
    });
    const children = allOf(this.particlesOf(type), (particle) => this.particle(particle));
    const { text } = complexTypes.of(type);
    const isEmpty = !text && [attributes, children].every(isNothing);
    const filling = isEmpty && this.attempt.fillsEmpty ? this.fill(type) : undefined;
    this.open.pop();
    if (attributes instanceof Failure) return attributes;
    if (children instanceof Failure) return children;
    const element = { ...head, attributes, children, ...filling };
    if (text) return this.withText(element, text.type);
    return (
      this.attempt.avoided.get(head.use) ?? { ...element, text: head.declaration.exact('fixed') }
    );
  }

  private attribute(use: XsdNode): ExampleNode[] | Failure {
    const { index, simpleTypes } = this.schema;
    const declaration = index.target(use);
    const bare = { ...EMPTY, name: declaration.name, use, declaration };
    const made = this.withText(bare, simpleTypes.of(index.typeOf(declaration, 'type')));
    return made instanceof Failure ? made : [made];
  }

  /** One optional attribute or child that has a value, for a type that requires nothing. */
  private fill(type: XsdNode): Partial<ExampleNode> | undefined {
    if (this.valueless.has(type)) return undefined;
    const rank = (node: XsdNode): number =>
      rankForExample(
        this.schema.index.target(node).name.local,
        (node.get('maxOccurs') ?? '1') !== '1',
      );
    const children = this.particlesOf(type).flatMap((particle) => this.optionsIn(particle));
    for (const node of [...this.attributesOf(type), ...children].sort(
      (a, b) => rank(a) - rank(b),
    )) {
      const isAttribute = node.kind === 'attribute';
      const made = isAttribute ? this.attribute(node) : this.once(node);
      if (made instanceof Failure || !made.flatMap(nodesIn).some(({ text }) => text)) continue;
      return isAttribute ? { attributes: made } : { children: made };
    }
    this.valueless.add(type);
    return undefined;
  }

  /** The elements and groups in a particle, each of which may be all there is of it. */
  private optionsIn(node: XsdNode): XsdNode[] {
    if (node.get('maxOccurs') === '0' || node.kind === 'any') return [];
    if (Number(node.get('minOccurs') ?? 1) > 1 && !this.mayBeEmpty(node)) return [];
    if (node.kind === 'element') return [node];
    const inside = this.schema.index.target(node).children(...PARTICLES);
    const areApart =
      node.kind === 'choice' ||
      inside.length === 1 ||
      inside.every((each) => this.mayBeEmpty(each));
    return areApart ? inside.flatMap((each) => this.optionsIn(each)) : [node];
  }

  private mayBeEmpty(node: XsdNode): boolean {
    if (node.get('minOccurs') === '0') return true;
    if (node.kind === 'element' || node.kind === 'any') return false;
    const inside = this.schema.index.target(node).children(...PARTICLES);
    const test = (each: XsdNode): boolean => this.mayBeEmpty(each);
    return node.kind === 'choice' ? inside.some(test) : inside.every(test);
  }

  private attributesOf(type: XsdNode): XsdNode[] {
    return [...this.schema.complexTypes.of(type).attributes.values()];
  }

  private particlesOf(type: XsdNode): XsdNode[] {
    const { index, complexTypes } = this.schema;
    const { extended } = complexTypes.of(type);
    const own = (index.derivationOf(type) ?? type).children(...PARTICLES);
    return extended ? [...this.particlesOf(extended), ...own] : own;
  }

  private particle(node: XsdNode): ExampleNode[] | Failure {
    const min = Number(node.get('minOccurs') ?? 1);
    if (min > MAX_STEPS) return new Failure(node, 'it would be too large');
    if (min > 0) return allOf(Array<XsdNode>(min).fill(node), (each) => this.once(each));
    if (node.get('maxOccurs') === '0' || node.kind === 'any') return [];
    const made = this.shows(this.schema.index.target(node)) ? this.once(node) : [];
    return made instanceof Failure ? [] : made;
  }

  private once(node: XsdNode): ExampleNode[] | Failure {
    const { index } = this.schema;
    if (node.kind === 'any') return this.wildcard(node);
    const target = index.target(node);
    if (node.kind === 'element') {
      const isBlocked = /substitution|#all/.test(target.get('block') ?? '');
      const none = new Failure(
        node,
        `nothing stands for the abstract "${target.name.local}", as no element may take its place`,
      );
      return this.oneElement(
        [target, ...(isBlocked ? [] : index.substitutesOf(target))],
        node,
        none,
      );
    }
    const particles = target.children(...PARTICLES).filter((each) => each.get('maxOccurs') !== '0');
    return node.kind === 'choice'
      ? firstOf(particles, new Failure(node, 'the choice is empty'), (each) => this.particle(each))
      : allOf(particles, (each) => this.particle(each));
  }

  private wildcard(node: XsdNode): ExampleNode[] | Failure {
    const globals = this.schema.index.globals('element');
    const isStrict = (node.get('processContents') ?? 'strict') === 'strict';
    const name = isStrict ? undefined : undeclaredName(node, globals);
    if (name) return [{ ...EMPTY, name, use: node, declaration: node }];
    const allowed = globals.filter((each) => allows(node, each.name.namespace));
    const none = new Failure(node, 'xs:any needs an element that these schemas do not declare');
    const made = this.oneElement(allowed, node, none);
    return made instanceof Failure ? none : made;
  }

  private oneElement(among: XsdNode[], use: XsdNode, none: Failure): ExampleNode[] | Failure {
    const concrete = among.filter((each) => !each.is('abstract'));
    const made = firstOf(concrete, none, (each) => this.element(each, use));
    return made instanceof Failure ? made : [made];
  }

  private withText(bare: ExampleNode, type: SimpleType): ExampleNode | Failure {
    const { use, declaration, name } = bare;
    const avoided = this.attempt.avoided.get(use);
    if (avoided) return avoided;
    const reserved = name.namespace === XML_NAMESPACE ? RESERVED.get(name.local) : undefined;
    const fixed = use.exact('fixed') ?? declaration.exact('fixed');
    const fallback = use.exact('default') ?? declaration.exact('default') ?? reserved;
    const text = fixed ?? (fallback && accepts(type, fallback) ? fallback : valueOf(type));
    if (text === undefined)
      return new Failure(use, `no value was found that the type of "${name.local}" allows`);
    const textNamespace = namespaceOf(text, type, declaration);
    const isFixed = fixed !== undefined || textNamespace !== undefined;
    return { ...bare, text, textNamespace, textType: isFixed ? undefined : type };
  }

  private shows({ name }: XsdNode): boolean {
    return this.open.length <= this.attempt.depth || this.attempt.keyNames.has(name.local);
  }
}

function isNothing(made: ExampleNode[] | Failure): boolean {
  return Array.isArray(made) && made.length === 0;
}

function namespaceOf(text: string, type: SimpleType, declaration: XsdNode): string | undefined {
  if (!['QName', 'NOTATION'].includes(type.builtIn) || !text.includes(':')) return undefined;
  const source = enumerationOf(type).find((facet) => facet.get('value') === text) ?? declaration;
  return source.tree.tag.scope.get(text.split(':')[0]);
}

function firstOf<T>(
  nodes: readonly XsdNode[],
  none: Failure,
  make: (node: XsdNode) => T | Failure,
): T | Failure {
  let first: Failure | undefined;
  for (const node of nodes) {
    const made = make(node);
    if (!(made instanceof Failure)) return made;
    first ??= made;
  }
  return first ?? none;
}

function allOf(
  nodes: readonly XsdNode[],
  make: (node: XsdNode) => ExampleNode[] | Failure,
): ExampleNode[] | Failure {
  const all: ExampleNode[] = [];
  for (const node of nodes) {
    const made = make(node);
    if (made instanceof Failure) return made;
    all.push(...made);
  }
  return all;
}
