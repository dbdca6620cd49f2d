import { localPart, XSI_NAMESPACE } from '../../shape/names.js';
import type { ElementNode, Scalar } from '../../shape/nodes.js';
import { best, FIT_DEPTH } from '../select-member.js';
import { fieldOf, planOf, type Plan } from './plan.js';
import { INVALID, isBlank, scalarValue, trim } from './scalar-value.js';
import type { Attribute, StartTag } from './tokenizer.js';
import { childElements, textOf, type Tree } from './tree.js';

export function isXsi(attribute: Attribute, local: string): boolean {
  return attribute.local === local && attribute.namespace === XSI_NAMESPACE;
}

export function isNil({ attributes }: StartTag): boolean {
  return attributes.some(
    (attribute) => isXsi(attribute, 'nil') && /^(true|1)$/.test(trim(attribute.value)),
  );
}

/** A discriminator's value that selects no member. */
export class UnknownTag {
  constructor(
    readonly found: string,
    readonly expected: readonly string[],
  ) {}
}

/** Picks among a union's members of one name: by the discriminator, or else by the closest fit. */
export function choose(candidates: readonly ElementNode[], tree: Tree): ElementNode | UnknownTag {
  let found: string | undefined;
  for (const candidate of candidates) {
    const { discriminator } = candidate;
    const tag =
      discriminator && discriminatorIn(planOf(candidate.content), discriminator.key, tree);
    if (!discriminator || !tag) continue;
    if (discriminator.tags.some((own) => (tag.isType ? localPart(own) : own) === tag.value))
      return candidate;
    found = tag.value;
  }
  if (found !== undefined) {
    return new UnknownTag(
      found,
      candidates.flatMap((candidate) => candidate.discriminator?.tags ?? []),
    );
  }
  return best(candidates, (candidate) => fit(planOf(candidate.content), tree)) ?? candidates[0];
}

function discriminatorIn(
  plan: Plan,
  key: string,
  tree: Tree,
): { value: string; isType: boolean } | undefined {
  const leaf = [...plan.layout.attributes, ...plan.layout.elements].find(
    (each) => fieldOf(each)?.key === key,
  );
  const { local, namespace } = leaf?.node.name ?? {
    local: key,
    namespace: tree.tag.scope.defaultNamespace,
  };
  const matches = (node: Attribute | StartTag): boolean =>
    node.local === local && node.namespace === namespace;
  if (leaf?.node.kind === 'attribute') {
    const attribute = tree.tag.attributes.find(matches);
    const isType = attribute !== undefined && isXsi(attribute, 'type');
    return (
      attribute && { value: isType ? localPart(trim(attribute.value)) : attribute.value, isType }
    );
  }
  const child = childElements(tree).find(({ tag }) => matches(tag));
  return child && { value: textOf(child), isType: false };
}

function fit(plan: Plan, tree: Tree, depth = FIT_DEPTH): number {
  const children = childElements(tree);
  const text = tree.children.map((child) => ('text' in child ? child.text : '')).join('');
  if (plan.content.kind === 'any') return -1e6;
  if (plan.scalar) {
    const hasAttributes = tree.tag.attributes.some(({ namespace }) => namespace === '');
    return children.length > 0
      ? -Infinity
      : scalarFit(plan.scalar, text) - (hasAttributes ? 50 : 0);
  }
  let points = isBlank(text) || plan.layout.texts.length > 0 ? 0 : -1000;
  const present = new Map(children.map((child) => [child.tag.local, child]));
  for (const leaf of [...plan.layout.attributes, ...plan.layout.elements]) {
    const { node } = leaf;
    const attribute = tree.tag.attributes.find(({ local }) => local === node.name.local);
    const child = present.get(node.name.local);
    if (node.kind === 'attribute' ? !attribute : !child) {
      points -= leaf.path.length === 1 && fieldOf(leaf)?.required ? 100 : 0;
    } else if (node.kind === 'attribute') {
      points += scalarFit(node.scalar, attribute?.value ?? '');
    } else {
      // Following a union inside a union would multiply the work at every level.
      const isMember = leaf.path.at(-1)?.kind === 'member';
      const isDeeper =
        child && depth > 0 && !isMember && node.content.kind !== 'any' && !isNil(child.tag);
      points += isDeeper
        ? Math.max(fit(planOf(node.content), child, depth - 1), -1000) +
          Number(node.content.kind !== 'text')
        : 1;
    }
  }
  return points;
}

function scalarFit(scalar: Scalar, text: string): number {
  const value = scalarValue(scalar, text);
  if (value === INVALID || value === undefined || scalar.enum?.includes(value) === false)
    return -100;
  return typeof value === 'string'
    ? 1
    : (value as number | boolean).toString() === text
      ? 1.25
      : 0.75;
}
