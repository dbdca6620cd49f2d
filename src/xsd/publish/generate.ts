import { layoutOf, sharedHops, type Layout, type Leaf } from '../../shape/layout.js';
import {
  expandedName,
  localPart,
  toName,
  XML_NAMESPACE,
  XSI_NAMESPACE,
} from '../../shape/names.js';
import {
  elementsOf,
  isValueType,
  type AttributeNode,
  type ElementNode,
  type Field,
  type Node,
  type Scalar,
  type Shape,
} from '../../shape/nodes.js';
import type { Component } from './components.js';
import { annotation, xs, type Lines } from './markup.js';
import { SchemaFiles, type SchemaFile } from './schema-files.js';
import { EMPTY_STRING, namedSimpleType, simpleType } from './simple-type.js';

interface Occurs {
  readonly min: number;
  readonly max: number;
}

const ONCE: Occurs = { min: 1, max: 1 };
const ANY_NUMBER: Occurs = { min: 0, max: Infinity };

/** A file name, without its ending, for a Shape's XSD. */
export function xsdBaseName({ root }: Shape): string {
  const [{ content, name }] = elementsOf(root).slice(-1);
  return ((content.kind === 'object' ? content.typeName : undefined) ?? name.local).replace(
    /[^\w-]/g,
    '_',
  );
}

/** File name to text, one file for each namespace and the main one first. */
export function generateXsd(
  shape: Shape,
  baseName: string = xsdBaseName(shape),
): Record<string, string> {
  const files = new SchemaFiles(baseName);
  declareShape(shape, files, false);
  return files.toRecord();
}

/**
 * Adds a Shape's components to the files, and gives those of its roots and its `xsi:type` values.
 * @param isShared whether the files have the roots of other Shapes too
 */
export function declareShape(shape: Shape, files: SchemaFiles, isShared: boolean): Component[] {
  return new XsdGenerator(shape, files, isShared).generate();
}

class XsdGenerator {
  private readonly declared: Component[] = [];
  private readonly xsiTypes = new Set<string>();
  private readonly repeated = new Set<Node>();
  private readonly types = new Map<Node, Map<string, string>>();

  constructor(
    private readonly shape: Shape,
    private readonly files: SchemaFiles,
    private readonly isShared: boolean,
  ) {}

  generate(): Component[] {
    for (const namesakes of byName(elementsOf(this.shape.root))) {
      const { name } = namesakes[0];
      const file = this.files.of(name.namespace);
      this.declared.push(
        file.declare('element', name.local, () => this.declaration(namesakes, file, {})),
      );
    }
    return this.declared;
  }

  private particle(node: Node, file: SchemaFile, occurs: Occurs, keyed?: string): Lines {
    switch (node.kind) {
      case 'element':
        return this.element([node], file, occurs, keyed);
      case 'union': {
        const named = byName(
          node.members.flatMap(({ node: member }) => (member.kind === 'element' ? [member] : [])),
        );
        const others = node.members.filter(({ node: member }) => member.kind !== 'element');
        if (named.length === 1 && others.length === 0)
          return this.element(named[0], file, occurs, keyed);
        const branches = [
          ...named.map((namesakes) => this.element(namesakes, file, ONCE, keyed)),
          ...others.map((member) => this.particle(member.node, file, ONCE)),
        ];
        const mayBeText = branches.some((branch) => branch.length === 0);
        return group('choice', mayBeText ? { ...occurs, min: 0 } : occurs, branches);
      }
      case 'list': {
        const min = occurs.min > 0 ? node.minItems : 0;
        const fixed = node.positions.map((position, at) =>
          this.particle(position, file, { min: at < min ? 1 : 0, max: 1 }),
        );
        const more = { min: Math.max(min - fixed.length, 0), max: node.maxItems - fixed.length };
        return [...fixed.flat(), ...(more.max > 0 ? this.particle(node.item, file, more) : [])];
      }
      case 'object': {
        const fields = node.fields.map((field) => this.particle(field.node, file, occursOf(field)));
        const entries = node.entries
          ? [this.particle(node.entries.node, file, ANY_NUMBER, node.entries.keyed)]
          : [];
        return group('sequence', occurs, [...fields, ...entries]);
      }
      default:
        return [];
    }
  }

  /** An element of another namespace is declared in that one's file, inside a group, where its name cannot clash. */
  private element(
    namesakes: ElementNode[],
    file: SchemaFile,
    occurs: Occurs,
    keyed?: string,
  ): Lines {
    const { namespace, local } = namesakes[0].name;
    if (namespace === '' || namespace === file.namespace) {
      const form = namespace === file.namespace ? undefined : 'unqualified';
      return this.declaration(namesakes, file, { form, ...occursAttributes(occurs) }, keyed);
    }
    const home = this.files.of(namespace);
    const name = home.add('group', local, () =>
      xs('sequence', {}, this.declaration(namesakes, home, {}, keyed)),
    );
    return xs('group', { ref: file.refer(home, name), ...occursAttributes(occurs) });
  }

  private declaration(
    namesakes: ElementNode[],
    file: SchemaFile,
    extra: Record<string, string | number | undefined>,
    keyed?: string,
  ): Lines {
    const [first] = namesakes;
    const type = this.typeOf(namesakes, file, keyed);
    const isNillable = namesakes.some(
      ({ facts, content }) =>
        facts.nullable || layoutOf(content).texts.some(({ node }) => node.facts.nullable),
    );
    const attributes = {
      name: first.name.local,
      type: typeof type === 'string' ? type : undefined,
      nillable: isNillable ? 'true' : undefined,
      ...extra,
    };
    return xs(
      'element',
      attributes,
      annotation(first.facts.description),
      typeof type === 'string' ? [] : xs('simpleType', {}, type),
    );
  }

  private typeOf(namesakes: ElementNode[], file: SchemaFile, keyed?: string): string | Lines {
    const [first] = namesakes;
    const scalars = namesakes.flatMap(({ content }) =>
      content.kind === 'text' ? [content.scalar] : [],
    );
    if (scalars.length === namesakes.length && keyed === undefined) {
      return simpleType(
        scalars.length === 1 ? scalars[0] : { type: 'union', members: scalars },
        file,
      );
    }
    const typed = namesakes.filter((element) => this.declareXsiTypes(element, keyed));
    if (typed.length > 0) return 'xs:anyType';
    if (namesakes.length > 1 || first.content.kind === 'any')
      return this.isShared ? file.openType() : 'xs:anyType';

    const { content, facts } = first;
    const variants = this.types.get(content) ?? new Map<string, string>();
    this.types.set(content, variants);
    const id = JSON.stringify([
      file.namespace,
      keyed,
      facts.nullable && layoutOf(content).attributes.length > 0,
    ]);
    if (!variants.has(id)) {
      const className = content.kind === 'object' ? content.typeName : undefined;
      const define = (name: string): Lines => {
        variants.set(id, name);
        return this.complexType(first, file, keyed);
      };
      file.add('complexType', `${className ?? first.name.local}Type`, define, {
        naming: className ? 'class' : 'free',
        mixed: mixedOf(content),
      });
    }
    return file.refer(file, variants.get(id) as string);
  }

  /** Each value of an element's `xsi:type` must name a type. Returns whether it has that attribute. */
  private declareXsiTypes(element: ElementNode, keyed?: string): boolean {
    const attribute = layoutOf(element.content).attributes.find(
      ({ node }) => expandedName(node.name) === `{${XSI_NAMESPACE}}type`,
    );
    if (!attribute) return false;
    for (const tag of [
      ...(element.discriminator?.tags ?? []),
      ...(attribute.node.scalar.enum ?? []),
    ].map(String)) {
      const prefix = tag.slice(0, Math.max(tag.indexOf(':'), 0));
      const declared = elementsOf(this.shape.root)[0].constants.get(`xmlns:${prefix}`);
      const home = this.files.of(declared ?? element.defaultNamespace);
      const id = `{${home.namespace}}${localPart(tag)}`;
      if (this.xsiTypes.has(id)) continue;
      this.xsiTypes.add(id);
      this.declared.push(
        home.declare('complexType', toName(localPart(tag)), (name) =>
          xs(
            'complexType',
            { name, mixed: mixedOf(element.content) },
            this.complexType(element, home, keyed),
          ),
        ),
      );
    }
    return true;
  }

  private complexType({ content, facts }: ElementNode, file: SchemaFile, keyed?: string): Lines {
    const layout = layoutOf(content);
    const notes = annotation(content.kind === 'object' ? content.description : undefined);
    const attributes = [
      ...(keyed === undefined
        ? []
        : xs('attribute', { name: keyed, type: 'xs:string', use: 'required' })),
      // A nil element has no attributes, yet XSD would ask for the required ones.
      ...layout.attributes.flatMap((leaf) =>
        this.attribute(leaf, file, !facts.nullable && isRequired(leaf)),
      ),
      ...(content.kind === 'object' && content.anyAttributes !== undefined
        ? xs('anyAttribute', { processContents: 'skip' })
        : []),
    ];
    const [text] = layout.texts;
    const isOpen = layout.maps.length + layout.markup.length > 0;
    if (isOnlyText(layout)) {
      const { scalar } = text.node;
      const base = namedSimpleType(
        isRequired(text) ? scalar : { type: 'union', members: [scalar, EMPTY_STRING] },
        file,
      );
      return [...notes, ...xs('simpleContent', {}, xs('extension', { base }, attributes))];
    }
    const repeated = layout.elements.filter(isRepeated);
    for (const { node } of repeated) this.repeated.add(node.content);
    const model =
      isOpen || isAmbiguous(layout)
        ? this.looseModel(content, file)
        : this.particle(content, file, ONCE);
    const sequence =
      content.kind === 'object' && !isOpen && !isAmbiguous(layout)
        ? model
        : group('sequence', ONCE, [model]);
    // xsd.exe turns a sequence of one repeated element into an array, and a list of those into
    // code that cannot run. Inside a second sequence it stays a class.
    const isBareList =
      attributes.length === 0 && layout.elements.length === 1 && repeated.length === 1;
    const mayBeItem = content.kind === 'object' || this.repeated.has(content);
    const body = isBareList && mayBeItem ? group('sequence', ONCE, [sequence]) : sequence;
    return [...notes, ...body, ...attributes];
  }

  /** XSD 1.0 must know each element's declaration without looking ahead, so only the leading required ones keep theirs. */
  private looseModel(content: Node, file: SchemaFile): Lines {
    const leading: Lines[] = [];
    for (const field of content.kind === 'object' ? content.fields : []) {
      if (field.node.kind === 'attribute' || field.node.kind === 'text') continue;
      const { min, max } = occursOf(field);
      if (field.node.kind !== 'element' || field.node.key !== undefined || min !== 1 || max !== 1)
        break;
      leading.push(this.particle(field.node, file, ONCE));
    }
    return [
      ...leading.flat(),
      ...xs('any', { processContents: 'skip', ...occursAttributes(ANY_NUMBER) }),
    ];
  }

  private attribute({ node }: Leaf<AttributeNode>, file: SchemaFile, required: boolean): Lines {
    const { local, namespace } = node.name;
    if (namespace === XSI_NAMESPACE) return [];
    const use = required && !node.facts.nullable ? 'required' : undefined;
    const declare = (home: SchemaFile, form?: string): Lines => {
      const type = simpleType(node.scalar, home);
      return xs(
        'attribute',
        { name: local, type: typeof type === 'string' ? type : undefined, form, use },
        annotation(node.facts.description),
        typeof type === 'string' ? [] : xs('simpleType', {}, type),
      );
    };
    if (namespace === '' || namespace === file.namespace)
      return declare(file, namespace ? 'qualified' : undefined);

    const home = this.files.of(namespace);
    if (namespace !== XML_NAMESPACE) {
      return xs('attributeGroup', {
        ref: file.refer(
          home,
          home.add('attributeGroup', local, () => declare(home, 'qualified')),
        ),
      });
    }
    home.declare('attribute', local, (name) => xs('attribute', { name, type: 'xs:string' }));
    return xs('attribute', { ref: file.refer(home, local), use });
  }
}

function byName(elements: readonly ElementNode[]): ElementNode[][] {
  const groups = new Map<string, ElementNode[]>();
  for (const element of elements) {
    const name = expandedName(element.name);
    groups.set(name, [...(groups.get(name) ?? []), element]);
  }
  return [...groups.values()];
}

function isOnlyText({ texts: [text], elements, maps, markup }: Layout): boolean {
  const others = elements.length + maps.length + markup.length;
  return text !== undefined && others === 0 && text.path.every((hop) => hop.kind === 'field');
}

/** xsd.exe sees `mixed` only on the `complexType`, and drops the content of a restriction of `anyType`. */
function mixedOf(content: Node): 'true' | undefined {
  const layout = layoutOf(content);
  const hasText = layout.texts.length + layout.markup.length > 0 || isValueType(content);
  return hasText && !isOnlyText(layout) ? 'true' : undefined;
}

/** Whether one name stands in two places, other than as members of one union. */
function isAmbiguous({ elements }: Layout): boolean {
  const seen = new Map<string, Leaf>();
  return elements.some((leaf) => {
    const rival = seen.get(expandedName(leaf.node.name));
    seen.set(expandedName(leaf.node.name), leaf);
    const isMember = (each: Leaf): boolean =>
      each.path.length === sharedHops(leaf, rival ?? leaf) + 1 &&
      each.path.at(-1)?.kind === 'member';
    return (
      leaf.node.key !== undefined || (rival !== undefined && !(isMember(rival) && isMember(leaf)))
    );
  });
}

/** One XSD serves requests and replies, so a property of only one of them is optional. */
function isAlwaysThere({ required, choice, facts, node }: Field): boolean {
  const vanishesIfNull = facts.nullable && (node.kind === 'list' || node.kind === 'object');
  return required && choice === undefined && !facts.readOnly && !facts.writeOnly && !vanishesIfNull;
}

function isRequired({ path }: Leaf): boolean {
  return path.every((hop) => hop.kind !== 'field' || isAlwaysThere(hop.field));
}

function isRepeated({ node, path }: Leaf<ElementNode>): boolean {
  return node.content.kind === 'any' || path.some(({ kind }) => kind === 'list');
}

function occursOf(field: Field): Occurs {
  const { node } = field;
  const mayBeList = node.kind === 'element' && node.content.kind === 'any' && !node.content.object;
  return mayBeList ? ANY_NUMBER : { min: isAlwaysThere(field) ? 1 : 0, max: 1 };
}

function occursAttributes({ min, max }: Occurs): Record<string, string | number | undefined> {
  return {
    minOccurs: min === 1 ? undefined : min,
    maxOccurs: max === 1 ? undefined : max > 1e6 ? 'unbounded' : max,
  };
}

function group(kind: 'sequence' | 'choice', occurs: Occurs, particles: Lines[]): Lines {
  return particles.some((particle) => particle.length > 0)
    ? xs(kind, occursAttributes(occurs), ...particles)
    : [];
}
