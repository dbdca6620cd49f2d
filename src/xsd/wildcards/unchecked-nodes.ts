// A valid document may still hold a node that the reader takes for a property, and that the schema
// never checked as that property: a wildcard took it, or a tolerance gives it another name.
import type { Rules } from '../../codec/read/frame.js';
import { Matching } from '../../codec/read/matching.js';
import { planOf, type Plan } from '../../codec/read/plan.js';
import { trim } from '../../codec/read/scalar-value.js';
import type { Target } from '../../codec/read/target.js';
import { clip } from '../../codec/errors.js';
import { positionAt } from '../../codec/scan/position.js';
import { NO_LIMITS, Scanner } from '../../codec/scan/scanner.js';
import { XSI_NAMESPACE } from '../../shape/names.js';
import { elementsOf, type AttributeNode, type Shape } from '../../shape/nodes.js';
import { splitQName } from '../../shape/qnames.js';
import type { QName, XsdNode } from '../components/xsd-node.js';
import type { SchemaDocument } from '../schema-set.js';
import { childElements, type Tree } from '../tree.js';
import type { Violation } from '../validator.js';
import { wildcardAllows } from './content-state.js';
import { SchemaDeclarations, type Declared } from './declarations.js';

const EXACT = Matching.of(false, false);
const BY_LOCAL_NAME = Matching.of(false, true);
const LOOSE = Matching.of(true, true);

/** Finds such a node in the documents of one schema. */
export class UncheckedNodes {
  private readonly hasWildcards: boolean;
  private schema: SchemaDeclarations | undefined;

  constructor(private readonly documents: readonly SchemaDocument[]) {
    const hasAny = (tree: Tree): boolean =>
      tree.tag.local === 'any' || childElements(tree).some(hasAny);
    this.hasWildcards = documents.some(({ root }) => hasAny(root));
  }

  /** The first one in a valid document that is read by these rules. */
  find(xml: Buffer, shape: Shape, { matching = EXACT, unnamed }: Rules): Violation | undefined {
    if (!this.hasWildcards && matching === EXACT && !unnamed?.root) return undefined;
    this.schema ??= new SchemaDeclarations(this.documents);
    return new Search(new Scanner(xml, NO_LIMITS), this.schema, matching).root(shape);
  }
}

/** Walks a document, the schema's types and the Shape side by side. */
class Search {
  private readonly path: string[] = [];
  /** Set under another root than the class's, whose wildcards say nothing of the class. */
  private needsDeclarations = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly schema: SchemaDeclarations,
    private readonly matching: Matching,
  ) {}

  root(shape: Shape): Violation | undefined {
    const { globals } = this.schema;
    const declaration = globals.named(this.name);
    const roots = elementsOf(shape.root);
    const meant = roots.flatMap(({ name }) => meantFor(name, globals, LOOSE));
    this.needsDeclarations = meant.length > 0 && !meant.includes(declaration as XsdNode);
    return this.element(
      declaration,
      roots.map(({ content }) => planOf(content, this.matching)),
    );
  }

  private get name(): QName {
    return { local: this.scanner.name.local, namespace: this.scanner.namespace };
  }

  /** @param plans how the element may be read: several for the members of a union */
  private element(declaration: XsdNode | undefined, plans: readonly Plan[]): Violation | undefined {
    const { scanner, schema, matching } = this;
    const { elements, attributes, wildcards, start } = schema.inside(
      declaration,
      xsiTypeOf(scanner),
    );
    const { namespace: parentNamespace } = scanner;
    this.path.push(scanner.name.qualified);

    for (let index = 0; index < scanner.attributeCount; index++) {
      const { name, namespace } = scanner.attributes[index];
      const sent = { local: name.local, namespace };
      if (namespace === XSI_NAMESPACE) continue;
      for (const { leaf } of this.targetsFor(sent, plans, 'attributes'))
        if (
          !this.isCheckedAs((leaf.node as AttributeNode).name, attributes.named(sent), attributes)
        )
          return this.violation(`@${name.qualified}`);
    }

    for (let state = start; scanner.next();) {
      const { name } = this;
      const step = state?.step(name);
      state = step?.next;
      const own = step?.isDeclared === false ? undefined : elements.named(name);
      const skips = (own ? [] : wildcards)
        .filter((each) => wildcardAllows(each, name.namespace))
        .map(({ node }) => node.get('processContents') === 'skip');
      const used = own ?? (skips.includes(true) ? undefined : schema.globals.named(name));

      const declared = this.targetsFor(name, plans, 'elements').flatMap((each) => each.candidates);
      const keeping = declared.length > 0 ? [] : plans.filter((plan) => keepsAsKey(plan, name));
      // Undeclared elements are kept under their local name. xml2js sets apart only those with a prefix.
      const isKey =
        keeping.length > 0 && (scanner.name.prefix === '' || name.namespace === parentNamespace);
      const meant = isKey ? meantFor(name, elements, BY_LOCAL_NAME) : [];
      const isChecked =
        declared.every((each) => this.isCheckedAs(each.name, used, elements)) &&
        (meant.length === 0 || meant.includes(used as XsdNode));
      if (!isChecked) return this.violation(scanner.name.qualified);

      const inner = [...declared, ...keeping.flatMap(({ rest }) => rest.candidates)];
      if (inner.length === 0) {
        scanner.skip();
        continue;
      }
      const found = this.element(used, [
        ...new Set(inner.map(({ content }) => planOf(content, matching))),
      ]);
      if (found) return found;
    }
    this.path.pop();
    return undefined;
  }

  private targetsFor(
    { local, namespace }: QName,
    plans: readonly Plan[],
    kind: 'elements' | 'attributes',
  ): Target[] {
    const { matching } = this;
    return plans
      .flatMap((plan) => plan[kind].get(matching.key(local)) ?? [])
      .filter((target) => matching.sameNamespace(target.namespace, namespace));
  }

  /** A property that the type does not declare is an extension, which only a wildcard can hold. */
  private isCheckedAs(property: QName, used: XsdNode | undefined, declared: Declared): boolean {
    if (!used && this.needsDeclarations) return false;
    const meant = meantFor(property, declared, this.matching);
    return meant.length === 0 || meant.includes(used as XsdNode);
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

/** The declarations that a name stands for: those with that very name, or else with a matching one. */
function meantFor(name: QName, declared: Declared, matching: Matching): XsdNode[] {
  const by = (rule: Matching): XsdNode[] =>
    declared
      .like(name)
      .filter(
        ({ local, namespace }) =>
          rule.key(local) === rule.key(name.local) && rule.sameNamespace(namespace, name.namespace),
      )
      .map(({ node }) => node);
  const exact = by(EXACT);
  return exact.length > 0 ? exact : by(matching);
}

function keepsAsKey({ kind, markup, elements, matching }: Plan, { local }: QName): boolean {
  return (kind === 'object' || kind === 'any') && !markup && !elements.has(matching.key(local));
}

function xsiTypeOf(scanner: Scanner): QName | undefined {
  const written = scanner.attribute('type', XSI_NAMESPACE)?.value;
  const [prefix, local] = (written && splitQName(trim(written))) || [];
  return local ? { local, namespace: scanner.namespaces.resolve(prefix ?? '') ?? '' } : undefined;
}
