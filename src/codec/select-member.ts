import { isRecord } from '../common/objects.js';
import {
  contentOf,
  keyIn,
  type Member,
  type Node,
  type Scalar,
  type UnionNode,
} from '../shape/nodes.js';
import { jsonValue } from './json-value.js';
import { ValueKinds } from './value-kinds.js';
import { canSpell } from './write/spelled-text.js';

type Select = (value: unknown) => Member | undefined;

const selectors = new WeakMap<UnionNode, Select>();

/** The member of a union that a value belongs to: by its discriminator, or else the closest fit. */
export function selectMember(union: UnionNode, value: unknown): Member | undefined {
  let select = selectors.get(union);
  if (!select) selectors.set(union, (select = selectorOf(union)));
  return select(value);
}

/** The members are compared once for each kind of value, so their number does not slow a long list. */
function selectorOf(union: UnionNode): Select {
  const { members, discriminator } = union;
  const byTag = new Map(
    members.toReversed().flatMap((member) => member.tags.map((tag) => [tag, member] as const)),
  );
  const kinds = new ValueKinds<Member>(union, FIT_DEPTH);
  return (value) => {
    const tagged =
      discriminator !== undefined && isRecord(value) && byTag.get(String(value[discriminator]));
    return tagged || (kinds.of(value).known ??= closestMember(union, value));
  };
}

export function closestMember({ members }: UnionNode, value: unknown): Member | undefined {
  return best(members, (member) => fit(member.node, value));
}

/** The first candidate with the highest score above -Infinity. */
export function best<T>(candidates: readonly T[], score: (candidate: T) => number): T | undefined {
  let winner: T | undefined;
  let highest = -Infinity;
  for (const candidate of candidates) {
    const points = score(candidate);
    if (points > highest) [winner, highest] = [candidate, points];
  }
  return winner;
}

/** How many levels of a value are compared with a union's members. */
export const FIT_DEPTH = 4;

/**
 * A score for how well a value fits a node. The winner is cached by `ValueKinds`, which must
 * therefore look at everything that this does.
 */
function fit(node: Node, value: unknown, depth = FIT_DEPTH): number {
  if (value === null) return node.kind !== 'element' ? -Infinity : node.facts.nullable ? 1 : 0;
  const content = contentOf(node);
  switch (content.kind) {
    case 'any':
      return -1e6;
    case 'list':
      if (!Array.isArray(value)) return -Infinity;
      return value.length > 0 && depth > 0
        ? nestedFit(content.positions[0] ?? content.item, value[0], depth)
        : 0;
    case 'union':
      return Math.max(...content.members.map((member) => fit(member.node, value, depth)));
    case 'markup':
      return typeof value === 'string' ? 0 : -Infinity;
    case 'text':
    case 'attribute':
      return scalarFit(content.scalar, value);
    case 'object': {
      if (!isRecord(value)) return -Infinity;
      let points = value.constructor?.name === content.typeName ? 0.5 : 0;
      for (const field of content.fields) {
        const key = keyIn(field, value);
        const isSeen = Object.prototype.propertyIsEnumerable.call(value, key);
        const held = isSeen ? value[key] : undefined;
        const inner = contentOf(field.node);
        if (held === undefined) points -= field.required ? 100 : 0;
        else if (held === null) points += 1;
        else if (!('scalar' in inner))
          points += 1 + (depth > 0 ? nestedFit(field.node, held, depth) : 0);
        else points += scalarFit(inner.scalar, held) > 0 ? 1 : -100;
      }
      // A closed member would drop the keys that it does not declare.
      const isDropped = (key: string): boolean =>
        value[key] !== undefined &&
        !content.ignored?.includes(key) &&
        !content.fields.some((field) => keyIn(field, value) === key);
      return points - (content.closed ? 1e7 * Object.keys(value).filter(isDropped).length : 0);
    }
  }
}

/**
 * A nested value of the wrong type lowers a member's score but does not rule it out, so that the
 * writer can report the value's path.
 */
function nestedFit(node: Node, held: unknown, depth: number): number {
  const value = jsonValue(held, '') ?? null;
  // Following a union inside a union would multiply the work at every level.
  const { kind } = contentOf(node);
  return kind === 'any' || kind === 'union' ? 0 : Math.max(fit(node, value, depth - 1), -1e9);
}

function scalarFit(scalar: Scalar, value: unknown): number {
  if (scalar.type === 'union')
    return Math.max(...scalar.members.map((member) => scalarFit(member, value)));
  if (scalar.type === 'list') return Array.isArray(value) ? 1 : -Infinity;
  if (typeof value === 'object') return value instanceof Date ? 1 : -Infinity;
  if (scalar.dateFormat) return canSpell(scalar, value) ? 1 : -1;
  if (scalar.enum) return scalar.enum.includes(value) ? 2 : -1;
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  return typeof value === scalar.type || (isWhole && scalar.type === 'integer') ? 1 : 0;
}
