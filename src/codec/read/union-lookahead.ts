// To choose among a union's members of one name, the reader looks ahead and makes a summary of the
// element. That has only the nodes that some member declares, so the schema limits its size.
import { XSI_NAMESPACE } from '../../shape/names.js';
import type { Scalar } from '../../shape/nodes.js';
import { isNil } from './attributes.js';
import type { DocumentState } from './document-state.js';
import type { NameComparison } from './name-comparison.js';
import { isDataAttribute } from './prefixed-values.js';
import { readPlanOf, type ReadPlan } from './read-plan.js';
import { INVALID, isBlank, isSpelledAs, scalarValue, trim } from './scalar-value.js';

/** What the members of a union declare for one element or attribute, merged. */
export class MergedDeclaration {
  private static count = 0;
  readonly id = MergedDeclaration.count++;
  readonly keepsAttributes: boolean;
  /** The different types that a text here is tried as, without their enumerations. */
  private readonly types: Scalar[];
  private readonly enumerated = new Map<unknown, number>();
  private parts: Record<'attributes' | 'elements', Map<string, MergedDeclaration>> | undefined;

  constructor(
    readonly plans: readonly ReadPlan[],
    scalars: readonly Scalar[],
    private readonly depth: number,
    private readonly comparison: NameComparison,
  ) {
    const types = new Map<string, Scalar>();
    for (const scalar of scalars) {
      const { type, format, members, separator, booleans, dateFormat, enum: values = [] } = scalar;
      const bare: Scalar = { type, format, members, separator, booleans, dateFormat };
      types.set(JSON.stringify(bare), bare);
      for (const value of values.map((each) => this.keyOf(each)))
        if (!this.enumerated.has(value)) this.enumerated.set(value, this.enumerated.size);
    }
    this.types = [...types.values()];
    this.keepsAttributes = plans.some(({ anyAttributes }) => anyAttributes !== undefined);
  }

  static of(
    plans: readonly ReadPlan[],
    depth: number,
    comparison: NameComparison,
  ): MergedDeclaration {
    return new MergedDeclaration(
      [...new Set(plans)],
      plans.flatMap(({ scalar }) => scalar ?? []),
      depth,
      comparison,
    );
  }

  part(kind: 'attributes' | 'elements', local: string): MergedDeclaration | undefined {
    this.parts ??= { attributes: this.attributes(), elements: this.elements() };
    return this.parts[kind].get(this.comparison.key(local));
  }

  /** Two texts with the same signature fit every member equally well. */
  textSignature(text: string): string {
    let textSignature = isBlank(text) ? 'b' : '';
    for (const type of this.types) {
      const value = scalarValue(type, text);
      textSignature += `${conversionFit(type, value, text)},${this.enumerated.get(this.keyOf(value)) ?? ''};`;
    }
    return this.enumerated.size > 0
      ? `${textSignature}${this.enumerated.get(this.keyOf(trim(text))) ?? ''}`
      : textSignature;
  }

  private keyOf(value: unknown): unknown {
    return typeof value === 'string' ? this.comparison.key(value) : value;
  }

  private attributes(): Map<string, MergedDeclaration> {
    const leaves = this.plans.flatMap(({ layout }) => layout.attributes);
    return byLocal(
      leaves,
      this.comparison,
      (same) =>
        new MergedDeclaration(
          [],
          same.map(({ node }) => node.scalar),
          0,
          this.comparison,
        ),
    );
  }

  private elements(): Map<string, MergedDeclaration> {
    const leaves = this.plans.flatMap(({ layout }) => layout.elements);
    return byLocal(leaves, this.comparison, (same) => {
      const followed = same.filter((leaf) => this.depth > 0 && isFollowed(leaf));
      return MergedDeclaration.of(
        followed.map(({ node }) => readPlanOf(node.content, this.comparison)),
        this.depth - 1,
        this.comparison,
      );
    });
  }
}

/** Following a union inside a union would multiply the work at every level. */
export function isFollowed({ path, node }: ReadPlan['layout']['elements'][number]): boolean {
  return path.at(-1)?.kind !== 'member' && node.content.kind !== 'any';
}

/** A score for a text's conversion. A value that is written as the very same text scores higher. */
export function conversionFit(scalar: Scalar, value: unknown, text: string): number {
  if (value === INVALID || value === undefined) return -100;
  if (isSpelledAs(scalar, value, text)) return 1.5;
  if (typeof value === 'string') return 1;
  return (value as number | boolean).toString() === text ? 1.25 : 0.75;
}

function byLocal<L extends { node: { name: { local: string } } }>(
  leaves: readonly L[],
  comparison: NameComparison,
  make: (same: L[]) => MergedDeclaration,
): Map<string, MergedDeclaration> {
  const groups = new Map<string, L[]>();
  for (const leaf of leaves) {
    const local = comparison.key(leaf.node.name.local);
    if (groups.get(local)?.push(leaf) === undefined) groups.set(local, [leaf]);
  }
  return new Map([...groups].map(([local, same]) => [local, make(same)]));
}

/**
 * A summary of an element or attribute. It has the first child of each name that a member declares.
 */
export class NodeSummary {
  text = '';
  isNil = false;
  hasChildren = false;
  /** Whether it has an attribute in no namespace, or another that a member would keep. */
  hasAttributes = false;
  readonly parts: NodeSummary[] = [];

  constructor(readonly declaration: MergedDeclaration) {}

  /** Summarizes the scanner's current element, and leaves the scanner after it. */
  static read(document: DocumentState, declaration: MergedDeclaration): NodeSummary {
    const { scanner } = document;
    const summary = new NodeSummary(declaration);
    if (declaration.plans.length === 0) return (skipElement(document), summary);
    for (let index = 0; index < scanner.attributeCount; index++) {
      const attribute = scanner.attributes[index];
      const part = declaration.part('attributes', attribute.name.local);
      summary.hasAttributes ||=
        attribute.namespace === '' || (declaration.keepsAttributes && isDataAttribute(attribute));
      if (part && !summary.find(part))
        summary.parts.push(Object.assign(new NodeSummary(part), { text: attribute.value }));
    }
    summary.isNil = isNil(scanner.attribute('nil', XSI_NAMESPACE));
    for (;;) {
      const isChild = scanner.next();
      if (scanner.textEnd > scanner.textStart) summary.text += scanner.text();
      if (!isChild) return summary;
      summary.hasChildren = true;
      const part = declaration.part('elements', scanner.name.local);
      if (part && !summary.find(part)) summary.parts.push(NodeSummary.read(document, part));
      else skipElement(document);
    }
  }

  find(declaration: MergedDeclaration | undefined): NodeSummary | undefined {
    for (const part of this.parts) if (part.declaration === declaration) return part;
    return undefined;
  }

  /** Two summaries with the same signature fit every member equally well, so it is a cache key. */
  get signature(): string {
    const flags =
      Number(this.isNil) + 2 * Number(this.hasChildren) + 4 * Number(this.hasAttributes);
    let signature = `${this.declaration.id}:${flags}${this.declaration.textSignature(this.text)}(`;
    for (const part of this.parts) signature += part.signature;
    return `${signature})`;
  }
}

/** Skips the current element. It remembers each end, or nested unions would scan the same bytes at every level. */
export function skipElement(document: DocumentState): void {
  const { scanner } = document;
  const ends = (document.ends ??= new Int32Array(Math.ceil(scanner.bytes.length / 3)));
  const slot = (): number => Math.floor(scanner.tagStart / 3);
  if (ends[slot()] > 0) return scanner.leave(ends[slot()]);
  for (const open = [slot()]; open.length > 0;) {
    if (scanner.next()) open.push(slot());
    else ends[open.pop() as number] = scanner.at;
  }
}
