import { contentOf, type Node, type ObjectNode, type Shape } from '../shape/nodes.js';
import { isSentIn, type Direction } from '../shape/occurs.js';
import { violationOf } from './constraints.js';
import { XmlReadError } from './errors.js';
import { getOwn } from './own-properties.js';
import { decode } from './read/decode.js';
import { readDocument } from './read/reader.js';
import { NO_LIMITS } from './scan/scanner.js';
import { selectMember } from './select-member.js';

/** Every way in which a document differs from its Shape, each with its path. */
export function differences(
  shape: Shape,
  xml: string | Uint8Array,
  direction: Direction,
): string[] {
  let value: unknown;
  try {
    value = readDocument(shape, decode(xml), NO_LIMITS, { strict: true });
  } catch (error) {
    if (error instanceof XmlReadError) return [error.message];
    throw error;
  }
  const verifier = new Verifier(direction);
  verifier.check(shape.root, value, '', '');
  return verifier.problems;
}

/** Checks what reading leaves to the app's pipes: presence, nil, lengths, bounds, patterns and enums. */
class Verifier {
  readonly problems: string[] = [];

  constructor(private readonly direction: Direction) {}

  /** `index`, such as `[2]`, is added to the path after the next element's name. */
  check(node: Node, value: unknown, path: string, index: string): void {
    if (node.kind === 'element' || node.kind === 'attribute') path += stepOf(node) + index;
    if (value === null) {
      if ('facts' in node && !node.facts.nullable)
        this.report('The value is nil, but the schema is not nullable', path);
      return;
    }
    switch (node.kind) {
      case 'element':
        return this.check(node.content, value, path, '');
      case 'attribute':
      case 'text':
        return this.report(violationOf(node.scalar, value), path);
      case 'union': {
        const member = selectMember(node, value);
        return member
          ? this.check(member.node, value, path, index)
          : this.report('The value fits no member of its union', path);
      }
      case 'list': {
        const items = value as unknown[];
        if (items.length < node.minItems)
          this.report(
            `Expected at least ${node.minItems} items, but found ${items.length}`,
            path + stepOf(node.item),
          );
        if (items.length > node.maxItems)
          this.report(
            `Expected at most ${node.maxItems} items, but found ${items.length}`,
            path + stepOf(node.item),
          );
        return items.forEach((item, at) =>
          this.check(node.positions[at] ?? node.item, item, path, `[${at + 1}]`),
        );
      }
      case 'object':
        if (typeof value === 'string') return;
        return this.object(node, value as Record<string, unknown>, path);
    }
  }

  private object(
    { fields, entries }: ObjectNode,
    value: Record<string, unknown>,
    path: string,
  ): void {
    for (const field of fields) {
      const held = getOwn(value, field.key);
      if (held !== undefined) this.check(field.node, held, path, '');
      else if (field.required && isSentIn(field, this.direction))
        this.report(`The required "${field.key}" is missing`, path + stepOf(field.node));
    }
    for (const [key, held] of entries ? Object.entries(value) : []) {
      if (
        !entries ||
        contentOf(entries.node).kind === 'any' ||
        fields.some((field) => field.key === key)
      )
        continue;
      this.check(entries.node, held, path, `[${JSON.stringify(key)}]`);
    }
  }

  private report(problem: string | undefined, path: string): void {
    if (problem) this.problems.push(`${problem} (${path})`);
  }
}

function stepOf(node: Node): string {
  if (node.kind === 'attribute') return `/@${node.name.qualified}`;
  return node.kind === 'element' ? `/${node.name.qualified}` : '';
}
