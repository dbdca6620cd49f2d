import { definedOnly } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import { withAlias } from './alias.js';
import { ShapeCache, type Built } from './cache.js';
import { componentsFor } from './components.js';
import { checkDoctype, publishedDialect } from './dialect.js';
import { checkImplied, imply } from './ignored-discriminator.js';
import { instructionsOf } from './instructions.js';
import { isName, isPortableName, toName, XSI_NAMESPACE } from './names.js';
import { Namespaces } from './namespaces.js';
import {
  elementsOf,
  type ElementNode,
  type Entries,
  type Field,
  type ListNode,
  type Node,
  type ObjectNode,
  type Scalar,
  type Shape,
  type UnionNode,
} from './nodes.js';
import {
  asPresenceFlag,
  hasPresence,
  isFalseIfAbsent,
  isPresenceFlag,
  misplacedPresence,
} from './presence.js';
import { mayBeText, ScalarBuilder } from './scalar-builder.js';
import { factsOf, scalarOf } from './scalar.js';
import { isSchema, statedNodeType, type Schema, type Schemas, type XmlObject } from './schema.js';
import {
  addLocations,
  elementLocations,
  rootLocations,
  type Locations,
} from './schema-location.js';
import { kindOf, Viewer, type View } from './view.js';

export interface ShapeOptions {
  schemas?: Schemas;
  openapi?: string;
  /** The components to which the root's `x-byKey` does not apply. */
  plain?: ReadonlySet<Schema>;
  /** Shared by Shapes of one OpenAPI version. */
  cache?: ShapeCache;
}

/** Where a schema stands, which decides all that its XML Object leaves unsaid. */
interface Place {
  readonly role: 'root' | 'field' | 'item' | 'entry';
  /** The name it takes if it states none; absent where a component's name serves. */
  readonly name?: string;
  readonly defaultNamespace: string;
  readonly where: string;
  /** Set on the items of mixed content, whose scalars are text. */
  readonly text?: XmlObject;
  /** The `x-default` of the list or union that it is part of. */
  readonly whenEmpty?: string;
}

/** @throws if the schema contradicts itself, naming the component and property. */
export function buildShape(schema: Schema, options: ShapeOptions = {}): Shape {
  const { schemas = {}, openapi = '3.0.0', plain } = options;
  const cache = options.cache?.tryAdd(schema, schemas) ? options.cache : new ShapeCache();
  const viewer = new Viewer(
    schema,
    componentsFor(schema, schemas, cache.rewritten, plain),
    openapi,
  );
  const builder = new ShapeBuilder(viewer, cache);
  const shape = builder.build(schema);
  if (cache !== options.cache) return shape;
  // Such a prefix is declared on each element that uses it, and a shared element cannot be changed.
  // Such an object is named by this root, and a shared one may have been named by another.
  if (builder.namespaces.hasPrefixOfTwoMeanings || builder.hasObjectOfTwoNames)
    return buildShape(schema, { ...options, cache: undefined });
  if (!builder.namespaces.dependsOnOrder && !viewer.hasReferredToRoot)
    for (const [id, built] of builder.objects) cache.objects.set(id, built);
  return shape;
}

const UNTYPED_ROOT: Schema[] = [
  { type: 'array', xml: { name: 'items', wrapped: true }, items: { xml: { name: 'item' } } },
  { xml: { name: 'response' } },
];

class ShapeBuilder {
  readonly namespaces = new Namespaces();
  /** The objects that the cache did not have. */
  readonly objects = new Map<string, Built<ObjectNode>>();
  /** Whether one component is only another name for a second. Their node takes the name that came first. */
  hasObjectOfTwoNames = false;
  private readonly scalars: ScalarBuilder;
  private readonly elements: ElementNode[] = [];
  /** The elements below the root that have a `schemaLocation`. */
  private readonly locations = new Map<ElementNode, Locations>();
  /** The lists that are being built in the current object, which their own items may hold again. */
  private lists = new Map<string, Built<ListNode>>();

  constructor(
    private readonly viewer: Viewer,
    private readonly cache: ShapeCache,
  ) {
    this.scalars = new ScalarBuilder(viewer);
  }

  build(schema: Schema): Shape {
    const view = this.viewer.view([schema], 'the root');
    const { xml } = view;
    const place: Place = {
      role: 'root',
      defaultNamespace: '',
      where: view.component ?? 'the root',
    };
    const isUntyped = kindOf(view) === 'any' && !view.nested && !xml.name && !view.component;
    const root = (
      isUntyped
        ? this.union(Object.assign(view, { members: UNTYPED_ROOT }), place)
        : this.node([schema], place)
    ) as ElementNode | UnionNode;

    const locations = rootLocations(xml);
    if (locations.length > 0) this.namespaces.bind('xsi', XSI_NAMESPACE, place.where);
    const roots = elementsOf(root);
    this.namespaces.declare(roots, this.elements);
    for (const element of roots) addLocations(element, locations, '@XmlRoot');
    for (const [element, own] of this.locations) addLocations(element, own, element.where);
    return {
      root,
      prefixes: this.namespaces.prefixes,
      stylesheet: xml['x-stylesheet'],
      // A route puts these on the outermost schema, which the view skips if it has an `x-value`.
      dialect: publishedDialect({ ...xml, ...schema.xml }),
    };
  }

  private node(schemas: readonly Schema[], place: Place): Node {
    return this.nodeOf(this.viewer.view(schemas, place.where), place);
  }

  private nodeOf(view: View, place: Place): Node {
    const scalar = this.scalars.checked(view, place.where);
    if (!hasPresence(scalar)) return this.placed(view, scalar, place);
    if (place.role !== 'field') throw misplacedPresence(place.where);
    return asPresenceFlag(this.placed(view, scalar, place), place.where);
  }

  /** The kind of node that the schema is in this place. */
  private placed(view: View, scalar: Scalar | undefined, place: Place): Node {
    const kind = kindOf(view);
    const { xml } = view;
    const stated = statedNodeType(xml);
    if (place.text && scalar && !stated && !xml.name)
      return this.text(view, { ...place.text, ...xml }, place);
    if (place.role === 'field' || place.role === 'item') {
      if (stated === 'attribute') return this.attribute(view, scalar, place);
      if (stated === 'text' || stated === 'cdata') return this.text(view, xml, place);
    }
    if (kind === 'union' && !scalar && !this.scalars.hasListMember(view, place.where))
      return this.union(view, place);

    const isList = kind === 'array' && !scalar;
    if (place.role === 'field' && isList && stated !== 'element') return this.list(view, place);
    if (stated === 'none' && (place.role === 'field' || (place.role === 'item' && !isList))) {
      return scalar ? this.text(view, xml, place) : this.object(view, place);
    }
    return this.element(view, place);
  }

  private element(view: View, place: Place): ElementNode {
    const { xml } = view;
    const { where } = place;
    this.bindAll(xml, where);
    const kind = kindOf(view);
    const component = view.inferredName ?? (place.name === undefined ? view.component : undefined);
    const unnamed = place.role !== 'root' ? 'item' : kind === 'array' ? 'items' : 'response';
    const inferred = component === undefined ? (place.name ?? unnamed) : toName(component);
    const isEntry = xml.name === undefined && place.role === 'field' && !isPortableName(inferred);
    const fallback = isEntry ? 'entry' : isName(inferred) ? inferred : 'item';
    const name = this.namespaces.name(xml.name ?? fallback, xml, where, place.defaultNamespace);
    const defaultNamespace = name.prefix ? place.defaultNamespace : name.namespace;

    // A list's items take its name, except where that would give <items><items>.
    const lendsName = place.role === 'root' || place.role === 'entry' ? false : !isEntry;
    const rootLends =
      place.role === 'root' && xml.name !== undefined && !view.items.some((item) => item.$ref);
    const inside: Place = {
      role: 'field',
      name: lendsName || rootLends ? name.local : undefined,
      defaultNamespace,
      where,
    };
    const element: ElementNode = {
      kind: 'element',
      instructions:
        place.role === 'root' ? instructionsOf(xml['x-instructions'], where) : undefined,
      doctype: place.role === 'root' ? checkDoctype(xml['x-doctype'], where) : undefined,
      name,
      key: isEntry ? inferred : undefined,
      defaultNamespace,
      constants: new Map(
        defaultNamespace === place.defaultNamespace ? [] : [['xmlns', defaultNamespace]],
      ),
      whenEmpty: defaultOf(xml, where) ?? place.whenEmpty,
      content: this.content(view, inside),
      facts:
        kind === 'any' && view.types.length === 0 && !view.nested
          ? { ...factsOf(view), nullable: true }
          : factsOf(view),
      discriminator: undefined,
      where,
    };
    this.elements.push(element);
    const locations = place.role === 'root' ? [] : elementLocations(view.xml, where);
    if (locations.length > 0) {
      this.namespaces.bind('xsi', XSI_NAMESPACE, where);
      this.locations.set(element, locations);
    }
    return element;
  }

  private bindAll(xml: XmlObject, where: string): void {
    for (const [prefix, namespace] of Object.entries(xml['x-namespaces'] ?? {}))
      this.namespaces.bind(prefix, namespace, where);
  }

  private content(view: View, place: Place): Node {
    if (view.nested) return this.node([view.nested], place);
    const kind = kindOf(view);
    if (view.xml['x-raw'] || this.scalars.of(view, view.xml, place.where))
      return this.text(view, view.xml, place);
    if (kind === 'array') return this.list(view, place);
    if (kind === 'object') return this.object(view, place);
    return { kind: 'any', object: kind === 'any' && view.types.join() === 'object' };
  }

  private attribute(view: View, scalar: Scalar | undefined, place: Place): Node {
    const { where } = place;
    if (!scalar && !mayBeText(view)) {
      const hint =
        kindOf(view) === 'array'
          ? 'a list cannot be an attribute. For values separated by spaces, pass { list: true }.'
          : 'an object cannot be an attribute. If it is a string or a number, say so with @ApiProperty({ type }).';
      throw setupError(where, hint);
    }
    this.bindAll(view.xml, where);
    return {
      kind: 'attribute',
      name: this.namespaces.name(
        view.xml.name ?? view.inferredName ?? place.name ?? '',
        view.xml,
        where,
      ),
      scalar: scalar ?? scalarOf(view, view.xml, where),
      facts: factsOf(view),
    };
  }

  private text(view: View, xml: XmlObject, place: Place): Node {
    const kind = kindOf(view);
    const facts = factsOf(view);
    const scalar = this.scalars.of(view, xml, place.where);
    if (!scalar && kind === 'array' && !xml['x-raw'])
      return this.list(view, { ...place, text: { 'x-cdata': isCdata(xml) } });
    if (!scalar && !mayBeText(view)) {
      throw setupError(
        place.where,
        'an object cannot be text. If it is a string or a number, say so with @ApiProperty({ type }).',
      );
    }
    if (xml['x-raw']) return { kind: 'markup', facts };
    return {
      kind: 'text',
      scalar: scalar ?? scalarOf(view, xml, place.where),
      cdata: isCdata(xml),
      whenEmpty: defaultOf(xml, place.where),
      facts,
    };
  }

  private union(view: View, place: Place): UnionNode {
    const { discriminator } = view.keywords;
    const { name, namespace, prefix, 'x-unqualified': unqualified } = view.xml;
    const shared: Schema = {
      nullable: view.nullable,
      xml: definedOnly({
        name,
        namespace,
        prefix,
        'x-unqualified': unqualified,
        'x-default': view.xml['x-default'],
        'x-elementSchemaLocation': view.xml['x-elementSchemaLocation'],
      }),
    };
    const common = view.sources.map((source) => this.cache.commonPart(source));
    let isByName = false as boolean;
    const members = (view.members ?? []).map((member) => {
      const memberView = this.viewer.view([member], place.where);
      const node = this.node(
        [
          ...(kindOf(memberView) === 'scalar' ? [] : common),
          member,
          shared,
          ...this.scalars.lentSpelling(view, member, place.where),
        ],
        place,
      );
      if (isPresenceFlag(node)) throw misplacedPresence(place.where);
      if (!discriminator) return { node, tags: [] };
      const { component } = memberView;
      const mapped = Object.entries(discriminator.mapping ?? {})
        .filter(([, target]) => target.split('/').pop() === component)
        .map(([tag]) => tag);
      const tagIn = (...views: View[]): View =>
        this.viewer.view(
          views.flatMap(({ properties }) => properties.get(discriminator.propertyName) ?? []),
          place.where,
        );
      const tagScalar = scalarOf(tagIn(memberView), {}, place.where);
      const listed = tagScalar.enum?.map(String) ?? [];
      const tags =
        mapped.length > 0 ? mapped : listed.length === 1 || !component ? listed : [component];
      for (const element of elementsOf(node))
        element.discriminator ??= { key: discriminator.propertyName, tags };
      if (kindOf(memberView) !== 'scalar' && isIgnored(tagIn(view, memberView), place.where)) {
        isByName = true;
        imply({ node, tags }, discriminator.propertyName, tagScalar, place.where);
      }
      return { node, tags };
    });
    if (discriminator && isByName) checkImplied(members, discriminator.propertyName, place.where);
    const facts = factsOf(view);
    const nullable =
      facts.nullable || members.some(({ node }) => 'facts' in node && node.facts.nullable);
    return {
      kind: 'union',
      members,
      discriminator: discriminator?.propertyName,
      isByName,
      facts: { ...facts, nullable },
    };
  }

  private list(view: View, place: Place): ListNode {
    const { keywords } = view;
    const { prefixItems = [] } = keywords;
    const id = JSON.stringify([this.cache.idOf([...view.items, ...prefixItems]), place]);
    const pending = this.lists.get(id);
    if (pending) return this.reuse(pending);

    const positions: Node[] = [];
    const list = {
      kind: 'list' as const,
      id,
      positions,
      item: { kind: 'any', object: false } as Node,
      minItems: keywords.minItems ?? 0,
      maxItems: keywords.items === false ? prefixItems.length : (keywords.maxItems ?? Infinity),
      facts: factsOf(view),
    };
    this.lists.set(id, { node: list, bindings: this.namespaces.begin() });
    const itemPlace: Place = {
      ...place,
      role: 'item',
      whenEmpty: defaultOf(view.xml, place.where),
    };
    positions.push(...prefixItems.map((schema) => this.node([schema], itemPlace)));
    list.item = this.node(view.items, itemPlace);
    this.namespaces.end();
    this.lists.delete(id);
    return list;
  }

  private object(view: View, place: Place): ObjectNode {
    const { defaultNamespace } = place;
    const { additionalProperties, patternProperties, 'x-xml-example': example } = view.keywords;
    const keyRule = view.xml['x-keys'];
    // The key under which this Shape and the cache keep the node.
    const id = this.cache.idOf([
      defaultNamespace,
      patternProperties,
      example,
      keyRule,
      ...view.sources,
    ]);
    const known = this.objects.get(id) ?? this.cache.objects.get(id);
    if (known && view.sources.length > 0) {
      this.hasObjectOfTwoNames ||= known.node.typeName !== view.component;
      return this.reuse(known);
    }

    const object: ObjectNode = {
      kind: 'object',
      fields: [],
      closed: additionalProperties === false && !patternProperties,
      example,
      typeName: view.component,
      description: view.sources.findLast((source) => source.properties)?.description,
    };
    this.objects.set(id, { node: object, bindings: this.namespaces.begin() });
    // Other roots get this node from the cache, so it must not hold a list that is open around it.
    const outerLists = this.lists;
    this.lists = new Map();
    const requiredKeys = view.requiredKeys();
    for (const [key, schemas] of view.properties) {
      const where = `${view.component ?? place.where}.${key}`;
      const property = this.viewer.view(schemas, where);
      const alias = property.own['x-alias'];
      const isOpen = property.own['x-anyAttribute'] === true;
      if (isOpen && (object.anyAttributes !== undefined || kindOf(property) !== 'object'))
        throw setupError(
          where,
          'x-anyAttribute is for one map of strings in a class. Remove it from any other property.',
        );
      if (isOpen) object.anyAttributes = key;
      if (isOpen || isIgnored(property, where)) {
        object.ignored = [...(object.ignored ?? []), key, ...(alias === undefined ? [] : [alias])];
        continue;
      }
      const nodeFor = (name: string): Node =>
        this.nodeOf(property, { role: 'field', name, defaultNamespace, where });
      const node = nodeFor(key);
      const field: Field = {
        key,
        node,
        required: requiredKeys.has(key) && !isFalseIfAbsent(node),
        choice: property.xml['x-choice'],
        facts: factsOf(property),
        where,
      };
      object.fields.push(
        ...(alias === undefined ? [field] : withAlias(field, alias, nodeFor(alias))),
      );
    }
    if (additionalProperties || patternProperties || kindOf(view) === 'any') {
      const values =
        isSchema(additionalProperties) && !patternProperties ? additionalProperties : {};
      const required = [...requiredKeys].filter((key) => !view.properties.has(key));
      const keys = keyRule && scalarOf(this.viewer.view([keyRule], place.where), {}, place.where);
      object.entries = { ...this.entries(values, place), required, keys };
    }
    this.lists = outerLists;
    this.namespaces.end();
    return object;
  }

  private reuse<N extends Node>({ node, bindings }: Built<N>): N {
    this.namespaces.reuse(bindings);
    return node;
  }

  private entries(values: Schema, { defaultNamespace, where }: Place): Entries {
    const { own } = this.viewer.view([values], where);
    const keyed = own['x-key'];
    if (keyed !== undefined) this.namespaces.name(keyed.includes(':') ? '' : keyed, {}, where);
    const xml: XmlObject = keyed
      ? { name: own.name ?? 'entry' }
      : { name: 'entry', namespace: defaultNamespace };
    const node = this.node([values, { xml }], { role: 'entry', defaultNamespace, where });
    return { node: node as ElementNode | UnionNode, keyed };
  }
}

function isIgnored({ own }: View, where: string): boolean {
  const ignore: unknown = own['x-ignore'] ?? false;
  if (typeof ignore !== 'boolean') throw setupError(where, 'x-ignore must be true or false.');
  return ignore;
}

function defaultOf(xml: XmlObject, where: string): string | undefined {
  const text: unknown = xml['x-default'];
  if (text === undefined || typeof text === 'string') return text;
  throw setupError(where, 'x-default must be a string, spelled as the XML would have it.');
}

function isCdata(xml: XmlObject): boolean {
  return xml['x-cdata'] === true || statedNodeType(xml) === 'cdata';
}
