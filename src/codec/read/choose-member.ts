import { localPart, XSI_NAMESPACE } from '../../shape/names.js';
import type { ElementNode, Scalar } from '../../shape/nodes.js';
import { quote } from '../errors.js';
import { fieldOf } from '../leaves.js';
import { best, FIT_DEPTH } from '../select-member.js';
import type { DocumentState } from './document-state.js';
import type { ElementState } from './element-state.js';
import { findAttribute, type NameComparison } from './name-comparison.js';
import { readPlanOf, type NodeMapping, type ReadPlan } from './read-plan.js';
import { isBlank, scalarValue, trim } from './scalar-value.js';
import {
  conversionFit,
  isFollowed,
  MergedDeclaration,
  NodeSummary,
  skipElement,
} from './union-lookahead.js';

const MAX_REMEMBERED = 1024;

/** A member of a union, and how to read it. */
interface Candidate {
  readonly element: ElementNode;
  readonly plan: ReadPlan;
}

/** The attribute or child that holds a discriminator, and the member that each value selects. */
interface Discriminator {
  readonly isAttribute: boolean;
  readonly local: string;
  /**
   * `undefined` if the members do not declare the property. It is then in the default namespace.
   */
  readonly namespace: string | undefined;
  readonly members: Map<string, Candidate>;
}

const choosers = new WeakMap<NodeMapping, MemberChooser>();

/** Which union member the scanner has just entered, among those of that name. It does not move on. */
export function chooseMember(parent: ElementState, mapping: NodeMapping): Candidate {
  let chooser = choosers.get(mapping);
  if (!chooser) {
    chooser = new MemberChooser(mapping.candidates, parent.plan.comparison);
    choosers.set(mapping, chooser);
  }
  return chooser.choose(parent);
}

/** Picks a member by the discriminator, or else by the closest fit. */
class MemberChooser {
  private readonly candidates: readonly Candidate[];
  private readonly discriminators = new Map<string, Discriminator>();
  private readonly declaration: MergedDeclaration;
  private readonly remembered = new Map<string, Candidate>();

  constructor(
    elements: readonly ElementNode[],
    private readonly comparison: NameComparison,
  ) {
    this.candidates = elements.map((element) => ({
      element,
      plan: readPlanOf(element.content, comparison),
    }));
    this.declaration = MergedDeclaration.of(
      this.candidates.map(({ plan }) => plan),
      FIT_DEPTH,
      comparison,
    );
    for (const candidate of this.candidates) {
      if (!candidate.element.discriminator) continue;
      const { key, tags } = candidate.element.discriminator;
      const { layout } = candidate.plan;
      const node = [...layout.attributes, ...layout.elements].find(
        (each) => fieldOf(each)?.key === key,
      )?.node;
      const location = {
        isAttribute: node?.kind === 'attribute',
        local: node?.name.local ?? key,
        namespace: node?.name.namespace,
      };
      const id = JSON.stringify(location);
      const { members } = this.discriminators.get(id) ?? {
        members: new Map<string, Candidate>(),
      };
      this.discriminators.set(id, { ...location, members });
      for (const tag of tags.map((each) => (isXsiType(location) ? localPart(each) : each)))
        if (!members.has(comparison.key(tag))) members.set(comparison.key(tag), candidate);
    }
  }

  choose(parent: ElementState): Candidate {
    const { document } = parent;
    const { scanner } = document;
    let unknown: string | undefined;
    for (const discriminator of this.discriminators.values()) {
      const tag = discriminatorValueOf(document, discriminator, this.comparison);
      const member =
        tag === undefined
          ? undefined
          : (discriminator.members.get(this.comparison.key(tag)) ??
            discriminator.members.get(this.comparison.key(trim(tag))));
      if (member) return member;
      unknown ??= tag;
    }
    if (unknown !== undefined) {
      const tags = this.candidates.flatMap(({ element }) => element.discriminator?.tags ?? []);
      throw parent.childError(
        'unknown-member',
        `Expected one of ${tags.map(quote).join(', ')}, but found ${quote(unknown)}`,
      );
    }

    const { tagStart, depth } = scanner;
    const summary = NodeSummary.read(document, this.declaration);
    scanner.rewind(tagStart, depth);
    const { signature } = summary;
    let member = this.remembered.get(signature);
    if (!member) {
      member =
        best(this.candidates, ({ plan }) => fit(plan, summary, FIT_DEPTH)) ?? this.candidates[0];
      if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
      this.remembered.set(signature, member);
    }
    return member;
  }
}

function isXsiType({ isAttribute, local, namespace }: Omit<Discriminator, 'members'>): boolean {
  return isAttribute && local === 'type' && namespace === XSI_NAMESPACE;
}

/** Looks ahead for the discriminator's text. The scanner stays where it is. */
function discriminatorValueOf(
  document: DocumentState,
  discriminator: Discriminator,
  comparison: NameComparison,
): string | undefined {
  const { scanner } = document;
  const { local, namespace = scanner.namespaces.defaultNamespace } = discriminator;
  if (discriminator.isAttribute) {
    const value = findAttribute(scanner, comparison, local, namespace)?.value;
    return value !== undefined && isXsiType(discriminator) ? localPart(trim(value)) : value;
  }
  const { tagStart, depth } = scanner;
  let tag: string | undefined;
  while (tag === undefined && scanner.next()) {
    if (
      comparison.key(scanner.name.local) !== comparison.key(local) ||
      !comparison.sameNamespace(scanner.namespace, namespace)
    )
      skipElement(document);
    else for (tag = ''; scanner.depth > depth; tag += scanner.text()) scanner.next();
  }
  scanner.rewind(tagStart, depth);
  return tag;
}

/** A score for how well an element fits one member. The highest wins. */
function fit(plan: ReadPlan, summary: NodeSummary, depth: number): number {
  const { declaration, text } = summary;
  if (plan.kind === 'any') return -1e6;
  if (plan.scalar)
    return summary.hasChildren
      ? -Infinity
      : scalarFit(plan.scalar, text) - (summary.hasAttributes ? 50 : 0);

  const { attributes, elements, texts } = plan.layout;
  const missing = (leaf: (typeof attributes | typeof elements)[number]): number =>
    leaf.path.length === 1 && fieldOf(leaf)?.required ? -100 : 0;
  let points = isBlank(text) || texts.length > 0 ? 0 : -1000;
  for (const leaf of attributes) {
    const found = summary.find(declaration.part('attributes', leaf.node.name.local));
    points += found
      ? scalarFit(plan.comparison.scalar(leaf.node.scalar), found.text)
      : missing(leaf);
  }
  for (const leaf of elements) {
    const { name, content } = leaf.node;
    const found = summary.find(declaration.part('elements', name.local));
    if (!found) points += missing(leaf);
    else if (depth === 0 || !isFollowed(leaf) || found.isNil) points += 1;
    else
      points +=
        Math.max(fit(readPlanOf(content, plan.comparison), found, depth - 1), -1000) +
        Number(content.kind !== 'text');
  }
  return points;
}

function scalarFit(scalar: Scalar, text: string): number {
  const value = scalarValue(scalar, text);
  return scalar.enum?.includes(value) === false ? -100 : conversionFit(scalar, value, text);
}
