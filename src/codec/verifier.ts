import { isRecord } from '../common/objects.js';
import { expandedName } from '../shape/names.js';
import {
  contentOf,
  isValueType,
  type ListNode,
  type Member,
  type Node,
  type ObjectNode,
  type Scalar,
  type UnionNode,
} from '../shape/nodes.js';
import { isSentIn, type Direction } from '../shape/occurs.js';
import { countViolation, violationOf } from './constraints.js';
import { quote, type ReadErrorCode } from './errors.js';
import { defineOwn, getOwn, type PlainObject } from './own-properties.js';
import { selectMember } from './select-member.js';

/** A property's key, or an index in a list. */
export type Key = string | number;

export interface Problem {
  readonly code: ReadErrorCode;
  readonly message: string;
  /** The way from the whole value to the part that is wrong or missing. */
  readonly keys: readonly Key[];
}

export interface VerifierSettings {
  readonly direction: Direction;
  readonly checksPatterns: boolean;
  /** @param path where the Shape has that part, such as `/order/line[2]/@qty` */
  report(problem: Problem, path: string): void;
  /** The member that was read into `holder[key]`, or as the root. Default: the closest fit. */
  memberAt?(union: UnionNode, holder: object | undefined, key: Key): Member | undefined;
  /** A fault of a value that its schema's constraints do not show. */
  otherViolation?(scalar: Scalar, value: unknown): string | undefined;
  /** Another spelling of a value that is refused. It takes the value's place if it is allowed. */
  respell?(scalar: Scalar, value: unknown): unknown;
  /** What takes the place of an object, once all that is in it has been checked. */
  replace?(node: ObjectNode, value: PlainObject, keys: readonly Key[]): unknown;
}

/** A union's member is being tried. Meanwhile nothing is reported or replaced. */
interface Trial {
  /** A rival must declare all that the value has, or it could win by ignoring the faulty property. */
  readonly role: 'closest' | 'rival';
  fits: boolean;
}

/** Checks what reading leaves to the app's pipes: presence, nil, lengths, bounds, patterns and enums. */
export class Verifier {
  private readonly keys: Key[] = [];
  /** The nodes around the current value, with list indexes and map keys. A problem's path is made of it. */
  private readonly trail: (Node | Key)[] = [];
  private trial: Trial | undefined;
  /** Without these, unions inside unions would multiply the trials at every level. */
  private readonly verdicts: Record<Trial['role'], Map<Member, Map<unknown, boolean>>> = {
    closest: new Map(),
    rival: new Map(),
  };

  constructor(private readonly settings: VerifierSettings) {}

  /** Returns the value, in which the objects have been replaced. */
  verify(root: Node, value: unknown): unknown {
    return this.check(root, value, undefined);
  }

  private check(node: Node, value: unknown, holder: object | undefined): unknown {
    if (this.trial?.fits === false) return value;
    this.trail.push(node);
    let checked = value;
    if (value === null) {
      if ('facts' in node && !node.facts.nullable)
        this.report('wrong-type', 'The value is nil, but the schema is not nullable');
    } else if (node.kind === 'element') checked = this.check(node.content, value, holder);
    else if (node.kind === 'text' || node.kind === 'attribute')
      checked = this.scalar(node.scalar, value);
    else if (node.kind === 'union') checked = this.union(node, value, holder);
    else if (node.kind === 'list' && Array.isArray(value)) this.list(node, value);
    else if (node.kind === 'object' && isRecord(value)) checked = this.object(node, value);
    // The reader gives each node its kind of value, so only another member can be of the wrong kind.
    else if (this.trial && !mayHold(node, value)) this.trial.fits = false;
    this.trail.pop();
    return this.trial ? value : checked;
  }

  private scalar(scalar: Scalar, value: unknown): unknown {
    const { checksPatterns } = this.settings;
    const violation =
      violationOf(scalar, value, checksPatterns) ?? this.settings.otherViolation?.(scalar, value);
    if (!violation) return value;
    const respelled = this.settings.respell?.(scalar, value);
    if (respelled !== undefined && !violationOf(scalar, respelled, checksPatterns))
      return respelled;
    this.report('invalid-value', violation);
    return value;
  }

  private union(node: UnionNode, value: unknown, holder: object | undefined): unknown {
    const closest =
      this.settings.memberAt?.(node, holder, this.keys.at(-1) ?? '') ?? selectMember(node, value);
    if (!closest) {
      this.report('wrong-type', 'The value matches none of the types that are allowed here');
      return value;
    }
    // The closest member was chosen without its bounds, which another of that name may allow.
    const rivals = rivalsOf(node, closest);
    if (rivals.length === 0) return this.check(closest.node, value, holder);
    const member = this.fits(closest, this.trial?.role ?? 'closest', value, holder)
      ? closest
      : rivals.find((rival) => this.fits(rival, 'rival', value, holder));
    if (!this.trial) return this.check((member ?? closest).node, value, holder);
    this.trial.fits &&= member !== undefined;
    return value;
  }

  private fits(
    member: Member,
    role: Trial['role'],
    value: unknown,
    holder: object | undefined,
  ): boolean {
    const verdicts = this.verdicts[role].get(member) ?? new Map<unknown, boolean>();
    const known = verdicts.get(value);
    if (known !== undefined) return known;
    const outer = this.trial;
    const trial = (this.trial = { role, fits: true });
    this.check(member.node, value, holder);
    this.trial = outer;
    this.verdicts[role].set(member, verdicts.set(value, trial.fits));
    return trial.fits;
  }

  private list(node: ListNode, items: unknown[]): void {
    const violation = countViolation(node, items.length);
    if (violation) this.report('invalid-value', violation, node.item);
    for (let at = 0; at < items.length; at++) {
      this.keys.push(at);
      this.trail.push(at);
      items[at] = this.check(node.positions[at] ?? node.item, items[at], items);
      this.trail.pop();
      this.keys.pop();
    }
  }

  private object(node: ObjectNode, value: PlainObject): unknown {
    const { fields, entries, ignored } = node;
    for (const field of fields) {
      if (getOwn(value, field.key) !== undefined) this.property(field.node, value, field.key);
      else if (field.required && isSentIn(field, this.settings.direction))
        this.missing(field.key, field.node);
    }
    for (const key of entries?.required ?? [])
      if (getOwn(value, key) === undefined) this.missing(key);
    const isClosed = node.closed || this.trial?.role === 'rival';
    const isChecked = isClosed || (entries !== undefined && contentOf(entries.node).kind !== 'any');
    for (const key of isChecked ? Object.keys(value) : []) {
      if (ignored?.includes(key) || fields.some((field) => field.key === key)) continue;
      this.trail.push(key);
      if (entries) this.property(entries.node, value, key);
      else this.report('undeclared', `Found ${quote(key)}, which is not declared`, undefined, key);
      this.trail.pop();
    }
    return this.trial ? value : (this.settings.replace?.(node, value, this.keys) ?? value);
  }

  private property(node: Node, holder: PlainObject, key: string): void {
    this.keys.push(key);
    const checked = this.check(node, holder[key], holder);
    if (checked !== holder[key]) defineOwn(holder, key, checked);
    this.keys.pop();
  }

  private missing(key: string, node?: Node): void {
    this.report('missing-value', `The required "${key}" is missing`, node, key);
  }

  /** @param inner the node, inside the current one, that the problem is about */
  private report(code: ReadErrorCode, message: string, inner?: Node, ...innerKeys: Key[]): void {
    if (this.trial) this.trial.fits = false;
    else {
      const path = pathOf(inner ? [...this.trail, inner] : this.trail);
      this.settings.report({ code, message, keys: [...this.keys, ...innerKeys] }, path);
    }
  }
}

function mayHold(node: Node, value: unknown): boolean {
  if (node.kind === 'any') return true;
  return typeof value === 'string' && (node.kind === 'markup' || isValueType(node));
}

const knownRivals = new WeakMap<Member, readonly Member[]>();

/** The other members that have this one's element, unless a discriminator has decided. */
function rivalsOf({ members, discriminator }: UnionNode, member: Member): readonly Member[] {
  let rivals = knownRivals.get(member);
  if (!rivals) {
    const nameOf = ({ node }: Member): string | undefined =>
      node.kind === 'element' ? `${expandedName(node.name)} ${node.key}` : undefined;
    const name = discriminator === undefined ? nameOf(member) : undefined;
    rivals =
      name === undefined ? [] : members.filter((each) => each !== member && nameOf(each) === name);
    knownRivals.set(member, rivals);
  }
  return rivals;
}

/** An index or a map's key, as in `line[2]`, follows the name of the element that it leads to. */
function pathOf(trail: readonly (Node | Key)[]): string {
  let path = '';
  let index = '';
  for (const step of trail) {
    if (typeof step !== 'object')
      index = `[${typeof step === 'number' ? step + 1 : JSON.stringify(step)}]`;
    else if (step.kind !== 'union') {
      if ('name' in step)
        path += `/${step.kind === 'attribute' ? '@' : ''}${step.name.qualified}${index}`;
      index = '';
    }
  }
  return path;
}
