import {
  contentOf,
  type ListNode,
  type Member,
  type Node,
  type ObjectNode,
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
  /** What takes the place of an object, once all that is in it has been checked. */
  replace?(node: ObjectNode, value: PlainObject, keys: readonly Key[]): unknown;
}

/** Checks what reading leaves to the app's pipes: presence, nil, lengths, bounds, patterns and enums. */
export class Verifier {
  private readonly keys: Key[] = [];

  constructor(private readonly settings: VerifierSettings) {}

  /** Returns the value, in which the objects have been replaced. */
  verify(root: Node, value: unknown): unknown {
    return this.check(root, value, undefined, '', '');
  }

  /** `index`, such as `[2]`, is added to the path after the next element's name. */
  private check(
    node: Node,
    value: unknown,
    holder: object | undefined,
    path: string,
    index: string,
  ): unknown {
    if (node.kind === 'element' || node.kind === 'attribute') path += stepOf(node) + index;
    if (value === null) {
      if ('facts' in node && !node.facts.nullable)
        this.report('wrong-type', 'The value is nil, but the schema is not nullable', path);
      return value;
    }
    switch (node.kind) {
      case 'element':
        return this.check(node.content, value, holder, path, '');
      case 'attribute':
      case 'text': {
        const violation = violationOf(node.scalar, value, this.settings.checksPatterns);
        if (violation) this.report('invalid-value', violation, path);
        return value;
      }
      case 'union': {
        const member =
          this.settings.memberAt?.(node, holder, this.keys.at(-1) ?? '') ??
          selectMember(node, value);
        if (member) return this.check(member.node, value, holder, path, index);
        this.report('wrong-type', 'The value fits no member of its union', path);
        return value;
      }
      case 'list':
        return this.list(node, value as unknown[], path);
      case 'object':
        return typeof value === 'string' ? value : this.object(node, value as PlainObject, path);
      default:
        return value;
    }
  }

  private list(node: ListNode, items: unknown[], path: string): unknown[] {
    const violation = countViolation(node, items.length);
    if (violation) this.report('invalid-value', violation, path + stepOf(node.item));
    for (let at = 0; at < items.length; at++) {
      this.keys.push(at);
      items[at] = this.check(
        node.positions[at] ?? node.item,
        items[at],
        items,
        path,
        `[${at + 1}]`,
      );
      this.keys.pop();
    }
    return items;
  }

  private object(node: ObjectNode, value: PlainObject, path: string): unknown {
    const { fields, entries, closed, ignored } = node;
    for (const field of fields) {
      if (getOwn(value, field.key) !== undefined) this.property(field.node, value, field.key, path);
      else if (field.required && isSentIn(field, this.settings.direction))
        this.missing(field.key, path + stepOf(field.node));
    }
    for (const key of entries?.required ?? [])
      if (getOwn(value, key) === undefined) this.missing(key, path);
    const isChecked = closed || (entries !== undefined && contentOf(entries.node).kind !== 'any');
    for (const key of isChecked ? Object.keys(value) : []) {
      if (ignored?.includes(key) || fields.some((field) => field.key === key)) continue;
      if (entries) this.property(entries.node, value, key, path, `[${JSON.stringify(key)}]`);
      else this.report('undeclared', `Found ${quote(key)}, which is not declared`, path, key);
    }
    return this.settings.replace?.(node, value, this.keys) ?? value;
  }

  private property(node: Node, holder: PlainObject, key: string, path: string, index = ''): void {
    this.keys.push(key);
    const checked = this.check(node, holder[key], holder, path, index);
    if (checked !== holder[key]) defineOwn(holder, key, checked);
    this.keys.pop();
  }

  private missing(key: string, path: string): void {
    this.report('missing-value', `The required "${key}" is missing`, path, key);
  }

  private report(code: ReadErrorCode, message: string, path: string, ...inner: Key[]): void {
    this.settings.report({ code, message, keys: [...this.keys, ...inner] }, path);
  }
}

function stepOf(node: Node): string {
  if (node.kind === 'attribute') return `/@${node.name.qualified}`;
  return node.kind === 'element' ? `/${node.name.qualified}` : '';
}
