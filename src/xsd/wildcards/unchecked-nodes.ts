// A valid document may still hold a node that the reader takes for a property, and that the schema
// never checked as that property: a wildcard took it, or a tolerance gives it another name.
import { clip } from '../../codec/errors.js';
import type { ReadRules } from '../../codec/read/rules.js';
import { findAttribute, NameComparison } from '../../codec/read/name-comparison.js';
import { readPlanOf, type NodeMapping, type ReadPlan } from '../../codec/read/read-plan.js';
import { trim } from '../../codec/read/scalar-value.js';
import { isOwnNamespace } from '../../codec/read/undeclared.js';
import { positionAt } from '../../codec/scan/position.js';
import { NO_LIMITS, Scanner } from '../../codec/scan/scanner.js';
import { XSI_NAMESPACE } from '../../shape/names.js';
import { elementsOf, type AttributeNode, type ElementNode, type Shape } from '../../shape/nodes.js';
import { splitQName } from '../../shape/qnames.js';
import type { QName, XsdNode } from '../components/xsd-node.js';
import type { SchemaDocument } from '../schema-set.js';
import { childElements, type Tree } from '../tree.js';
import type { Violation } from '../validator.js';
import { wildcardAllows } from './content-state.js';
import { SchemaDeclarations, type Declarations, type TypeDeclarations } from './declarations.js';

const EXACT = NameComparison.of(false, false);
const LOOSE = NameComparison.of(true, true);

/** Finds such a node in the documents of one schema. */
export class UncheckedNodes {
  private readonly hasWildcards: boolean;
  private schema: SchemaDeclarations | undefined;

  constructor(private readonly documents: readonly SchemaDocument[]) {
    const hasAny = (tree: Tree): boolean =>
      ['any', 'anyAttribute'].includes(tree.tag.local) || childElements(tree).some(hasAny);
    this.hasWildcards = documents.some(({ root }) => hasAny(root));
  }

  /** The first one in a valid document that is read by these rules. */
  find(
    xml: Buffer,
    shape: Shape,
    { comparison = EXACT, unnamed }: ReadRules,
  ): Violation | undefined {
    if (!this.hasWildcards && comparison === EXACT && !unnamed?.root) return undefined;
    this.schema ??= new SchemaDeclarations(this.documents);
    return new Search(new Scanner(xml, NO_LIMITS), this.schema, comparison).root(shape);
  }
}

/** An element of the document, as the reader and the schema each see it. */
interface Parent {
  readonly prefix: string;
  readonly namespace: string;
  /** How it may be read: several for the members of a union. */
  readonly readAs: readonly ElementNode[];
  /** What the type that checked it declares. */
  readonly actual: TypeDeclarations;
  /**
   * What the schema declares at this position, whichever root or `xsi:type` the sender has picked.
   */
  readonly expected: Declarations;
}

/** Walks a document, the schema's types and the Shape side by side. */
class Search {
  private readonly path: string[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly schema: SchemaDeclarations,
    private readonly comparison: NameComparison,
  ) {}

  root(shape: Shape): Violation | undefined {
    const { elements: globals } = this.schema.globals;
    const roots = elementsOf(shape.root);
    const named = roots.flatMap(({ name }) => globals.matching(name, LOOSE));
    const checkedBy = globals.named(this.name);
    // With no type, the handler sees which root was sent. A class that names none may mean any of them.
    const isUntyped = roots.every(({ content }) => content.kind === 'any');
    const expectedAs =
      named.length > 0 ? named : isUntyped && checkedBy ? [checkedBy] : globals.all;
    return this.element(roots, checkedBy, expectedAs);
  }

  private get name(): QName {
    return { local: this.scanner.name.local, namespace: this.scanner.namespace };
  }

  /**
   * @param checkedBy the declaration that the validator applied, if any
   * @param expectedAs the declarations that the Shape's elements stand for
   */
  private element(
    readAs: readonly ElementNode[],
    checkedBy: XsdNode | undefined,
    expectedAs: readonly XsdNode[],
  ): Violation | undefined {
    const { scanner, schema } = this;
    const parent: Parent = {
      prefix: scanner.name.prefix,
      namespace: scanner.namespace,
      readAs,
      actual: schema.inside(checkedBy, xsiTypeOf(scanner)),
      expected: schema.insideAny(expectedAs),
    };
    this.path.push(scanner.name.qualified);
    let found = this.attributes(parent);
    for (let state = parent.actual.start; !found && scanner.next();) {
      const step = state?.step(this.name);
      state = step?.next;
      found = this.child(parent, this.declarationOf(parent, step?.isDeclared !== false));
    }
    this.path.pop();
    return found;
  }

  private attributes(parent: Parent): Violation | undefined {
    const { scanner } = this;
    for (let index = 0; index < scanner.attributeCount; index++) {
      const { name, namespace } = scanner.attributes[index];
      if (namespace === XSI_NAMESPACE) continue;
      const sent = { local: name.local, namespace };
      const checkedBy = parent.actual.attributes.named(sent);
      const properties = this.mappingsFor(sent, parent, 'attributes').map(
        ({ leaf }) => (leaf.node as AttributeNode).name,
      );
      const isKept =
        properties.length === 0 &&
        parent.readAs.some((element) => {
          const plan = this.planOf(element);
          const isOwn = isOwnNamespace({ namespace: parent.namespace, element }, namespace);
          return isOwn && isObject(plan) && plan.anyAttributes === undefined;
        });
      if (
        properties.some((each) => !this.isCheckedAs(each, sent, checkedBy, parent, 'attributes')) ||
        (isKept && !isCheckedAsKey(name.local, checkedBy, parent))
      )
        return this.violation(`@${name.qualified}`);
    }
    return undefined;
  }

  /** For the child that the scanner has just entered. */
  private child(parent: Parent, checkedBy: XsdNode | undefined): Violation | undefined {
    const { scanner, name } = this;
    const declared = this.mappingsFor(name, parent, 'elements').flatMap((each) => each.candidates);
    const keeping = declared.length > 0 ? [] : this.plansThatKeep(parent);
    if (
      declared.some((each) => !this.isCheckedAs(each.name, name, checkedBy, parent, 'elements')) ||
      keeping.some((plan) => !isCheckedAsKey(this.keyIn(plan), checkedBy, parent))
    )
      return this.violation(scanner.name.qualified);

    const readAs = [
      ...new Set([...declared, ...keeping.flatMap(({ undeclared }) => undeclared.candidates)]),
    ];
    if (readAs.length === 0) return void scanner.skip();
    const expectedAs = parent.expected.elements.matching(name, this.comparison);
    return this.element(
      readAs,
      checkedBy,
      expectedAs.length > 0 ? expectedAs : [checkedBy ?? []].flat(),
    );
  }

  /** What checked the child: its parent's own declaration, or a global one that a wildcard looked up. */
  private declarationOf({ actual }: Parent, mayBeOwn: boolean): XsdNode | undefined {
    const { name } = this;
    const own = mayBeOwn ? actual.elements.named(name) : undefined;
    const isSkipped = actual.wildcards.some(
      (each) => each.node.get('processContents') === 'skip' && wildcardAllows(each, name.namespace),
    );
    return own ?? (isSkipped ? undefined : this.schema.globals.elements.named(name));
  }

  /** The ways to read the parent that keep the undeclared child under a key. */
  private plansThatKeep(parent: Parent): ReadPlan[] {
    const { name, namespace } = this.scanner;
    // xml2js goes by the prefix, whatever it stands for.
    const looksOwn = name.prefix === '' || name.prefix === parent.prefix;
    return parent.readAs.flatMap((element) => {
      const plan = this.planOf(element);
      const isOwn =
        looksOwn ||
        plan.keepsAnyNamespace ||
        isOwnNamespace({ namespace: parent.namespace, element }, namespace);
      const hasSameName = plan.elements.has(this.comparison.key(name.local));
      return isOwn && isObject(plan) && !plan.markup && !hasSameName ? plan : [];
    });
  }

  private keyIn({ layout: { entryName, keyAttribute } }: ReadPlan): string {
    const { scanner, comparison } = this;
    const { local } = scanner.name;
    const key =
      local === entryName ? findAttribute(scanner, comparison, keyAttribute, '') : undefined;
    return key?.value ?? local;
  }

  private planOf({ content }: ElementNode): ReadPlan {
    return readPlanOf(content, this.comparison);
  }

  private mappingsFor(sent: QName, { readAs }: Parent, kind: keyof Declarations): NodeMapping[] {
    const { comparison } = this;
    return readAs
      .flatMap((element) => this.planOf(element)[kind].get(comparison.key(sent.local)) ?? [])
      .filter((mapping) => comparison.sameNamespace(mapping.namespace, sent.namespace));
  }

  /** A property that no type here declares is an extension, which only a wildcard can hold. */
  private isCheckedAs(
    property: QName,
    sent: QName,
    checkedBy: XsdNode | undefined,
    { actual, expected }: Parent,
    kind: keyof Declarations,
  ): boolean {
    const declared = [actual, expected]
      .map((each) => each[kind].matching(property, this.comparison))
      .find((found) => found.length > 0);
    if (declared) return declared.includes(checkedBy as XsdNode);
    // A wildcard looks for a global declaration by the name as it was sent.
    const globals = this.schema.globals[kind];
    const meant = globals.matching(property, this.comparison);
    return meant.length === 0 || meant.includes(globals.named(sent) as XsdNode);
  }

  private violation(step: string): Violation {
    const { bytes, tagStart } = this.scanner;
    const what = step.startsWith('@')
      ? `Attribute '${clip(step.slice(1))}'`
      : `Element '${clip(step)}'`;
    return {
      message: `${what}: It would be read as a property, but the schema does not check it as that property here. Check its position, its namespace and its spelling.`,
      line: positionAt(bytes, tagStart).line,
      path: [...this.path, step].map((each) => `/${clip(each)}`).join(''),
    };
  }
}

/** A key does not show whether it was an element or an attribute, or in which namespace. */
function isCheckedAsKey(key: string, checkedBy: XsdNode | undefined, parent: Parent): boolean {
  const name = { local: key, namespace: '' };
  const declared = [parent.actual, parent.expected]
    .flatMap(({ elements, attributes }) => [...elements.like(name), ...attributes.like(name)])
    .filter(({ local }) => local === key);
  return declared.length === 0 || declared.some(({ node }) => node === checkedBy);
}

function isObject({ kind }: ReadPlan): boolean {
  return kind === 'object' || kind === 'any';
}

function xsiTypeOf(scanner: Scanner): QName | undefined {
  const written = scanner.attribute('type', XSI_NAMESPACE)?.value;
  const [prefix, local] = (written && splitQName(trim(written))) || [];
  return local ? { local, namespace: scanner.namespaces.resolve(prefix ?? '') ?? '' } : undefined;
}
