import { childElements, textOf, type Tree } from '../tree.js';
import { XSD_NAMESPACE } from '../../shape/names.js';
import { attributeOf, locate, type SchemaDocument } from '../schema-set.js';

export interface QName {
  readonly local: string;
  readonly namespace: string;
}

/**
 * A schema document, and the namespace of its components. An included schema with no namespace
 * takes that of the one that includes it.
 */
export interface Origin {
  readonly document: SchemaDocument;
  readonly namespace: string;
}

/** One element of an XSD. */
export class XsdNode {
  /** Set inside `xs:redefine`: the original component, which a reference to its own name means. */
  replaces: XsdNode | undefined;
  private all: XsdNode[] | undefined;

  constructor(
    readonly tree: Tree,
    readonly origin: Origin,
    readonly parent?: XsdNode,
  ) {}

  get kind(): string {
    return this.tree.tag.local;
  }

  get isGlobal(): boolean {
    return ['schema', 'redefine', 'override'].includes(this.parent?.kind ?? '');
  }

  /** `file:line` */
  get where(): string {
    return locate(this.origin.document, this.tree);
  }

  /** The name that it declares, in the namespace that its form gives it. */
  get name(): QName {
    const { document, namespace } = this.origin;
    const form = this.get('form') ?? attributeOf(document.root, `${this.kind}FormDefault`)?.trim();
    return {
      local: this.get('name') ?? '',
      namespace:
        this.exact('targetNamespace') ?? (this.isGlobal || form === 'qualified' ? namespace : ''),
    };
  }

  get documentation(): string | undefined {
    const parts = this.children('annotation').flatMap((each) => each.children('documentation'));
    return (
      parts
        .map(({ tree }) => textOf(tree).replace(/\s+/g, ' ').trim())
        .filter(Boolean)
        .join('\n\n') || undefined
    );
  }

  /** An attribute's value, trimmed. */
  get(attribute: string): string | undefined {
    return this.exact(attribute)?.trim();
  }

  exact(attribute: string): string | undefined {
    return attributeOf(this.tree, attribute);
  }

  is(flag: string): boolean {
    return ['true', '1'].includes(this.get(flag) ?? '');
  }

  /** The child elements with these local names, or all if none is given. */
  children(...kinds: string[]): XsdNode[] {
    this.all ??= childElements(this.tree)
      .filter(({ tag }) => tag.namespace === XSD_NAMESPACE)
      .map((tree) => new XsdNode(tree, this.origin, this));
    return this.all.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind));
  }

  child(...kinds: string[]): XsdNode | undefined {
    return this.children(...kinds).at(0);
  }

  /** Resolves a name that one of its attributes holds. */
  resolve(written: string): QName {
    const colon = written.indexOf(':');
    const { scope } = this.tree.tag;
    const namespace = colon < 0 ? (scope.get('') ?? '') : scope.get(written.slice(0, colon));
    if (namespace === undefined)
      throw this.error(`the prefix of ${JSON.stringify(written)} is not declared.`);
    const isBorrowed = !namespace && !attributeOf(this.origin.document.root, 'targetNamespace');
    return {
      local: written.slice(colon + 1),
      namespace: isBorrowed ? this.origin.namespace : namespace,
    };
  }

  error(problem: string): Error {
    return new Error(`${this.where}: ${problem}`);
  }
}
