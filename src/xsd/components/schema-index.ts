import { expandedName, isName, XSD_NAMESPACE } from '../../shape/names.js';
import { attributeOf, type SchemaDocument } from '../schema-set.js';
import { isSameDefinition } from './same-definition.js';
import { SchemaWarnings } from './warnings.js';
import { XsdNode, type QName } from './xsd-node.js';

type Space = 'type' | 'element' | 'attribute' | 'group' | 'attributeGroup';

/** The definition of a type, or the name of a built-in type. */
export type TypeRef = XsdNode | string;

/** The warning for each XSD element that a DTO cannot express. */
const UNSUPPORTED = new Map([
  ['key', 'the DTOs do not check keys'],
  ['keyref', 'the DTOs do not check keys'],
  ['unique', 'the DTOs do not check uniqueness'],
  ['notation', 'notations are left out'],
  ...[
    'assert',
    'assertion',
    'alternative',
    'openContent',
    'defaultOpenContent',
    'explicitTimezone',
  ].map((kind) => [kind, 'XSD 1.1 is not supported, and this is left out'] as const),
]);

/** The global components of a set of XSD files, and the notes on what could not be imported. */
export class SchemaIndex {
  readonly namespace: string;
  /** The namespaces of the schemas that the user named. The first is `namespace`. */
  readonly ownNamespaces = new Set<string>();
  readonly notes = new SchemaWarnings();
  private readonly components = new Map<string, XsdNode>();
  private readonly visited = new Set<string>();
  private readonly directSubstitutes = new Map<XsdNode, XsdNode[]>();
  private readonly elements: XsdNode[] = [];

  constructor(readonly documents: readonly SchemaDocument[]) {
    this.namespace = attributeOf(documents[0].root, 'targetNamespace') ?? '';
    for (const document of documents.filter(({ isGiven }) => isGiven)) {
      this.ownNamespaces.add(attributeOf(document.root, 'targetNamespace') ?? '');
      this.visit(document, '');
    }
    for (const node of this.components.values()) {
      const heads =
        node
          .get('substitutionGroup')
          ?.split(/\s+/)
          .map((head) => this.find('element', node, head)) ?? [];
      const base = node.kind === 'complexType' ? this.baseOf(node) : undefined;
      for (const parent of [...heads, ...(typeof base === 'object' ? [base] : [])]) {
        this.directSubstitutes.set(parent, [...(this.directSubstitutes.get(parent) ?? []), node]);
      }
    }
  }

  globals(kind: string): XsdNode[] {
    return [...this.components.values()].filter((node) => node.kind === kind);
  }

  /** The namespaces that any declared element is in. */
  get elementNamespaces(): Set<string> {
    return new Set(this.elements.map((element) => element.name.namespace));
  }

  /**
   * The types derived from a type, or the elements that may substitute for an element, directly or
   * not.
   */
  substitutesOf(node: XsdNode): XsdNode[] {
    const found = new Set([node]);
    for (const each of found)
      for (const substitute of this.directSubstitutes.get(each) ?? []) found.add(substitute);
    return [...found].slice(1);
  }

  /** What a node's `ref` names, or the node itself. */
  target(node: XsdNode): XsdNode {
    const ref = node.get('ref');
    return ref === undefined ? node : this.find(node.kind as Space, node, ref);
  }

  /** The type that an attribute of the node names, or that the node holds. */
  typeOf(node: XsdNode, attribute: string): TypeRef | undefined {
    const written = node.get(attribute);
    return written === undefined
      ? node.child('simpleType', 'complexType')
      : this.type(node, written);
  }

  type(from: XsdNode, written: string): TypeRef {
    const name = from.resolve(written);
    return name.namespace === XSD_NAMESPACE && !this.components.has(keyOf('type', name))
      ? name.local
      : this.find('type', from, written);
  }

  derivationOf(type: XsdNode): XsdNode | undefined {
    return type.child('simpleContent', 'complexContent')?.child('extension', 'restriction');
  }

  baseOf(type: XsdNode): TypeRef | undefined {
    const derivation = this.derivationOf(type);
    return derivation && this.typeOf(derivation, 'base');
  }

  note(node: XsdNode, text: string): void {
    this.notes.add(node, text);
  }

  private find(space: Space, from: XsdNode, written: string): XsdNode {
    const found = this.components.get(keyOf(space, from.resolve(written)));
    if (!found)
      throw from.error(
        `the ${space} ${JSON.stringify(written)} is not declared in ${from.resolve(written).namespace || 'the schemas without a namespace'}. Is an include, an import or its schemaLocation missing?`,
      );
    let top = from;
    while (!top.isGlobal && top.parent) top = top.parent;
    const isOwnBase =
      top.replaces &&
      from.kind !== 'element' &&
      expandedName(top.name) === expandedName(found.name);
    return isOwnBase && top.kind === found.kind ? (top.replaces as XsdNode) : found;
  }

  private visit(document: SchemaDocument, inherited: string): void {
    const namespace = attributeOf(document.root, 'targetNamespace') ?? inherited;
    const id = `${this.documents.indexOf(document)} ${namespace}`;
    if (this.visited.has(id)) return;
    this.visited.add(id);
    const schema = new XsdNode(document.root, { document, namespace });
    this.inspect(schema);
    for (const node of schema.children()) {
      const linked = document.links.get(node.tree);
      if (linked) this.visit(linked, node.kind === 'import' ? '' : namespace);
      for (const each of linked ? node.children() : [node])
        this.register(each, node.kind === 'redefine');
    }
  }

  private register(node: XsdNode, isRedefinition: boolean): void {
    if (node.get('name') === undefined) return;
    const key = keyOf(node.kind.endsWith('Type') ? 'type' : node.kind, node.name);
    const known = this.components.get(key);
    if (isRedefinition) node.replaces = known;
    else if (known && ![node, known].some(({ parent }) => parent?.kind === 'override')) {
      if (isSameDefinition(known.replaces ?? known, node)) return;
      const problem = `the ${node.kind} ${JSON.stringify(node.name.local)} is also defined, differently, at ${known.where}`;
      if (this.documents.filter(({ isGiven }) => isGiven).length > 1)
        throw node.error(
          `${problem}. One file of classes cannot hold both. Import each schema in a run of its own.`,
        );
      // Some standards import two editions of one schema, which the user cannot change, so this is
      // only a warning.
      this.note(node, `${problem}, which is left out`);
    }
    this.components.set(key, node);
  }

  private inspect(node: XsdNode): void {
    const reason = UNSUPPORTED.get(node.kind);
    if (reason) return this.note(node, `xs:${node.kind}: ${reason}`);
    const name = node.get('name');
    if (name !== undefined && !isName(name))
      throw node.error(`${JSON.stringify(name)} is not a valid XML name.`);
    if (node.kind === 'element' && name) this.elements.push(node);
    if (node.kind !== 'annotation') for (const child of node.children()) this.inspect(child);
  }
}

function keyOf(space: string, name: QName): string {
  return `${space} ${expandedName(name)}`;
}
