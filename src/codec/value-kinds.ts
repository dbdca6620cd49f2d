import { contentOf, type Node, type Scalar } from '../shape/nodes.js';
import { jsonValue } from './json-value.js';
import { canSpell } from './write/spelled-text.js';

/** Past this many steps all is forgotten, so that varied data cannot fill the memory. */
const MAX_STEPS = 16 * 1024;
const [LIST, EMPTY_LIST, DATE, WHOLE, LISTED, END] = Array.from({ length: 6 }, () => Symbol());

/** What the nodes that may stand at one place in a value declare between them. */
class Place {
  readonly listed = new Set<unknown>();
  /** One scalar for each form of date, as a value fits it only if it can be written so. */
  readonly dated = new Map<string, Scalar>();
  readonly classNames = new Set<unknown>();
  /** Of properties with an alias, which counts only if the value has no such key. */
  readonly aliasedKeys = new Set<string>();
  private readonly nodes = new Map<string | symbol, Node[]>();
  private readonly places = new Map<string | symbol, Place>();

  constructor(nodes: readonly Node[]) {
    for (const node of nodes) this.add(node);
  }

  /** The place of a property, or with `LIST` of a list's first item. Nothing if no node has it. */
  at(key: string | symbol): Place | undefined {
    let place = this.places.get(key);
    const nodes = place ? undefined : this.nodes.get(key);
    if (nodes) this.places.set(key, (place = new Place(nodes)));
    return place;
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
    // The fit does not follow a union inside a union.
    if (contentOf(node).kind !== 'union') nodes.push(node);
    this.nodes.set(key, nodes);
  }

  private addScalar(scalar: Scalar): void {
    for (const value of scalar.enum ?? []) this.listed.add(value);
    if (scalar.dateFormat)
      this.dated.set(JSON.stringify([scalar.format, scalar.dateFormat]), scalar);
    for (const member of scalar.members) this.addScalar(member);
  }
}

/** Values that differ in nothing that the fit looks at, and what was worked out for one of them. */
export class Kind<T> {
  known: T | undefined = undefined;
  next: Map<unknown, Kind<T>> | undefined = undefined;
}

/** Sorts values by their declared keys, their types and their enum values, down to a depth. */
export class ValueKinds<T> {
  private readonly place: Place;
  private root = new Kind<T>();
  private steps = 0;

  constructor(
    node: Node,
    private readonly depth: number,
  ) {
    this.place = new Place([node]);
  }

  of(value: unknown): Kind<T> {
    if (this.steps > MAX_STEPS) [this.root, this.steps] = [new Kind(), 0];
    return this.follow(this.root, this.place, value, this.depth);
  }

  private follow(from: Kind<T>, place: Place, value: unknown, depth: number): Kind<T> {
    let kind = this.byType(from, place, value);
    if (typeof value !== 'object' || value === null || depth < 0) return kind;
    if (Array.isArray(value)) {
      const item = value.length > 0 && place.at(LIST);
      return item ? this.follow(kind, item, jsonValue(value[0], ''), depth - 1) : kind;
    }
    let undeclared = 0;
    for (const key of Object.keys(value)) {
      const held = (value as Record<string, unknown>)[key];
      if (held === undefined) continue;
      const inner = place.at(key);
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
    for (const key of place.aliasedKeys) kind = this.step(kind, key in value);
    // A client's JSON can have a `constructor` too, whose name must not be remembered.
    const className = value.constructor?.name;
    return this.step(kind, place.classNames.has(className) ? className : END);
  }

  private byType(from: Kind<T>, place: Place, value: unknown): Kind<T> {
    if (typeof value !== 'object')
      for (const scalar of place.dated.values()) from = this.step(from, canSpell(scalar, value));
    if (place.listed.has(value)) return this.step(this.step(from, LISTED), value);
    if (Array.isArray(value)) return this.step(from, value.length > 0 ? LIST : EMPTY_LIST);
    if (value instanceof Date) return this.step(from, DATE);
    return this.step(from, value === null ? null : Number.isInteger(value) ? WHOLE : typeof value);
  }

  private step(from: Kind<T>, token: unknown): Kind<T> {
    let kind = from.next?.get(token);
    if (!kind) {
      (from.next ??= new Map()).set(token, (kind = new Kind()));
      this.steps++;
    }
    return kind;
  }
}
