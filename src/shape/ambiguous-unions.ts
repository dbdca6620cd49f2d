import {
  contentOf,
  elementsOf,
  type Field,
  type Node,
  type ObjectNode,
  type Scalar,
  type UnionNode,
} from './nodes.js';

/** As deep as a writer looks into a value to choose its member. */
const DEPTH = 4;

/** Two members of a union whose element names are all that tells them apart. */
export interface Lookalikes {
  readonly where: string;
  readonly names: readonly [string, string];
}

/** The first such pair of each union below `root`. Nodes in `seen` are passed over, and it grows. */
export function findLookalikes(root: Node, rootWhere: string, seen: Set<Node>): Lookalikes[] {
  const found: Lookalikes[] = [];
  const waiting: [Node, string][] = [[root, rootWhere]];
  for (const [holder, where] of waiting) {
    const node = contentOf(holder);
    if (seen.has(node)) continue;
    seen.add(node);
    if (node.kind === 'object') {
      for (const field of node.fields) waiting.push([field.node, field.where]);
      if (node.entries) waiting.push([node.entries.node, where]);
    } else if (node.kind === 'list') {
      for (const item of [...node.positions, node.item]) waiting.push([item, where]);
    } else if (node.kind === 'union') {
      for (const member of node.members) waiting.push([member.node, where]);
      const names = firstPair(node);
      if (names) found.push({ where, names });
    }
  }
  return found;
}

function firstPair(union: UnionNode): [string, string] | undefined {
  if (union.discriminator !== undefined) return undefined;
  const elements = elementsOf(union).filter(({ discriminator }) => !discriminator);
  for (const [at, later] of elements.entries()) {
    const { local, namespace, qualified } = later.name;
    const earlier = elements
      .slice(0, at)
      .find(
        (each) =>
          (each.name.local !== local || each.name.namespace !== namespace) &&
          takes(each, later, DEPTH),
      );
    if (earlier) return [earlier.name.qualified, qualified];
  }
  return undefined;
}

/** Whether ordinary data of the later node fits the earlier one as well, which then wins. */
function takes(earlier: Node, later: Node, depth: number): boolean {
  const [a, b] = [contentOf(earlier), contentOf(later)];
  if (a === b || depth < 0) return true;
  if ('scalar' in a && 'scalar' in b) return takesScalar(a.scalar, b.scalar);
  if (a.kind === 'list' && b.kind === 'list') return takes(a.item, b.item, depth - 1);
  if (a.kind === 'object' && b.kind === 'object') return takesObject(a, b, depth);
  return a.kind === b.kind;
}

function takesObject(a: ObjectNode, b: ObjectNode, depth: number): boolean {
  const isShared = (field: Field): boolean => {
    const [first, second] = [a, b].map(({ fields }) => fields.find(({ key }) => key === field.key));
    return first && second ? takes(first.node, second.node, depth - 1) : false;
  };
  const required = [...a.fields, ...b.fields].filter((field) => field.required);
  if (required.length > 0) return required.every(isShared);
  if (b.entries) return a.entries ? takes(a.entries.node, b.entries.node, depth - 1) : false;
  // That both may be empty is no likely mistake, unless the later one always is.
  return b.fields.length === 0 || b.fields.some(isShared);
}

function takesScalar(a: Scalar, b: Scalar): boolean {
  if (a.type === 'union') return a.members.some((member) => takesScalar(member, b));
  if (b.type === 'union') return b.members.some((member) => takesScalar(a, member));
  // A member that takes any value, after those that list theirs, is a fallback.
  if (a.enum) return b.enum?.some((value) => a.enum?.includes(value)) ?? false;
  const family = ({ type }: Scalar): string => (type === 'integer' ? 'number' : type);
  return family(a) === family(b);
}
