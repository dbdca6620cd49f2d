import { contentOf, type Node, type Scalar } from '../shape/nodes.js';
import { jsonValue } from './json-value.js';
import { canSpell } from './write/spelled-text.js';

/**
 * The tree of kinds is cleared once it has this many nodes, so that varied data cannot fill the
 * memory.
 */
const MAX_STEPS = 16 * 1024;
const [LIST, EMPTY_LIST, DATE, INTEGER, ENUM_VALUE, END] = Array.from({ length: 6 }, () =>
  Symbol(),
);

/** What the members of a union declare for one value, or for one property inside it, merged. */
class MergedNodes {
  readonly enumValues = new Set<unknown>();
  /**
   * One scalar for each date format, because a value fits a member only if its format can write it.
   */
  readonly dateScalars = new Map<string, Scalar>();
  readonly classNames = new Set<unknown>();
  /**
   * The keys of properties that have an alias. The alias is used only if the value lacks the key.
   */
  readonly aliasedKeys = new Set<string>();
  private readonly nodes = new Map<string | symbol, Node[]>();
  private readonly children = new Map<string | symbol, MergedNodes>();

  constructor(nodes: readonly Node[]) {
    for (const node of nodes) this.add(node);
  }

  /**
   * The nodes for a property, or with `LIST` for a list's first item. `undefined` if there are
   * none.
   */
  at(key: string | symbol): MergedNodes | undefined {
    let merged = this.children.get(key);
    const nodes = merged ? undefined : this.nodes.get(key);
    if (nodes) this.children.set(key, (merged = new MergedNodes(nodes)));
    return merged;
  }

  private add(node: Node): void {
    const content = contentOf(node);
    if (content.kind === 'union') for (const member of content.members) this.add(member.node);
    else if (content.kind === 'list') this.addBelow(LIST, content.positions[0] ?? content.item);
    else if (content.kind === 'object') {
      this.classNames.add(content.typeName);
      for (const { key, alias, node: held } of content.fields) {
        this.addBelow(key, held);
        if (alias === undefined) continue;
        this.addBelow(alias, held);
        this.aliasedKeys.add(key);
      }
      for (const key of content.ignored ?? []) this.addBelow(key, { kind: 'any', object: false });
    } else if ('scalar' in content) this.addScalar(content.scalar);
  }

  private addBelow(key: string | symbol, node: Node): void {
    const nodes = this.nodes.get(key) ?? [];
    // `fit` in select-member.ts does not follow a union inside a union either.
    if (contentOf(node).kind !== 'union') nodes.push(node);
    this.nodes.set(key, nodes);
  }

  private addScalar(scalar: Scalar): void {
    for (const value of scalar.enum ?? []) this.enumValues.add(value);
    if (scalar.dateFormat)
      this.dateScalars.set(JSON.stringify([scalar.format, scalar.dateFormat]), scalar);
    for (const member of scalar.members) this.addScalar(member);
  }
}

/**
 * Stands for all values that fit a union's members equally well. `known` caches a result for them.
 */
export class ValueKind<T> {
  known: T | undefined = undefined;
  next: Map<unknown, ValueKind<T>> | undefined = undefined;
}

/** Groups values by their declared keys, their types and their enum values, down to a depth. */
export class ValueKinds<T> {
  private readonly merged: MergedNodes;
  private root = new ValueKind<T>();
  private steps = 0;

  constructor(
    node: Node,
    private readonly depth: number,
  ) {
    this.merged = new MergedNodes([node]);
  }

  of(value: unknown): ValueKind<T> {
    if (this.steps > MAX_STEPS) [this.root, this.steps] = [new ValueKind(), 0];
    return this.follow(this.root, this.merged, value, this.depth);
  }

  private follow(
    from: ValueKind<T>,
    merged: MergedNodes,
    value: unknown,
    depth: number,
  ): ValueKind<T> {
    let kind = this.byType(from, merged, value);
    if (typeof value !== 'object' || value === null || depth < 0) return kind;
    if (Array.isArray(value)) {
      const item = value.length > 0 && merged.at(LIST);
      return item ? this.follow(kind, item, jsonValue(value[0], ''), depth - 1) : kind;
    }
    let undeclared = 0;
    for (const key of Object.keys(value)) {
      const held = (value as Record<string, unknown>)[key];
      if (held === undefined) continue;
      const inner = merged.at(key);
      if (!inner) {
        undeclared++;
        continue;
      }
      kind = this.step(kind, key);
      const seen = jsonValue(held, '');
      if (seen !== held) kind = this.byType(kind, inner, held);
      kind = this.follow(kind, inner, seen, depth - 1);
    }
    kind = this.step(this.step(kind, END), undeclared);
    for (const key of merged.aliasedKeys) kind = this.step(kind, key in value);
    // A client's JSON can have a `constructor` too, whose name must not be remembered.
    const className = value.constructor?.name;
    return this.step(kind, merged.classNames.has(className) ? className : END);
  }

  private byType(from: ValueKind<T>, merged: MergedNodes, value: unknown): ValueKind<T> {
    if (typeof value !== 'object')
      for (const scalar of merged.dateScalars.values())
        from = this.step(from, canSpell(scalar, value));
    if (merged.enumValues.has(value)) return this.step(this.step(from, ENUM_VALUE), value);
    if (Array.isArray(value)) return this.step(from, value.length > 0 ? LIST : EMPTY_LIST);
    if (value instanceof Date) return this.step(from, DATE);
    return this.step(
      from,
      value === null ? null : Number.isInteger(value) ? INTEGER : typeof value,
    );
  }

  private step(from: ValueKind<T>, token: unknown): ValueKind<T> {
    let kind = from.next?.get(token);
    if (!kind) {
      (from.next ??= new Map()).set(token, (kind = new ValueKind()));
      this.steps++;
    }
    return kind;
  }
}
