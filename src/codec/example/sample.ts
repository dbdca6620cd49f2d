import { isRecord } from '../../common/objects.js';
import {
  contentOf,
  isValueType,
  type Facts,
  type Field,
  type ListNode,
  type Node,
  type ObjectNode,
  type Shape,
  type UnionNode,
} from '../../shape/nodes.js';
import { isSentIn, type Direction } from '../../shape/occurs.js';
import { defineOwn } from '../own-properties.js';
import { canJoin } from '../write/scalar-text.js';
import { canSpell } from '../write/spelled-text.js';
import { classExampleOf } from './class-example.js';
import { rankForExample } from './rank.js';
import { sampleScalar } from './scalar-sample.js';

/**
 * After this many values only required properties are added, and one for an element that would be
 * empty. A large standard's example would otherwise be huge.
 */
const MAX_VALUES = 300;

/** Example data for a Shape, from the schema's examples, defaults, enums, formats and bounds. */
export function sampleOf(shape: Shape, direction: Direction): unknown {
  // If the root may be anything, an empty object is the least misleading example.
  const { root } = shape;
  if (root.kind === 'union' && root.members.some(({ node }) => contentOf(node).kind === 'any'))
    return {};
  return new Sampler(direction).value(shape.root, 0) ?? null;
}

class Sampler {
  /** The values that are being made, outermost first. A list is known by its `id`. */
  private readonly open: (Node | string)[] = [];
  private count = 0;
  /** While `addOneValue` searches: the objects in which it has found no value. */
  private valueless: Set<ObjectNode> | undefined;

  constructor(private readonly direction: Direction) {}

  /**
   * `variant` makes the items of a list differ. Returns `undefined` for a value that would have to
   * contain itself.
   */
  value(node: Node, variant: number, fieldFacts?: Facts): unknown {
    const facts = fieldFacts ?? ('facts' in node ? node.facts : undefined);
    this.count++;
    const content = contentOf(node);
    const given = facts?.sample;
    if (given !== undefined && suits(content, given) && (given !== null || facts?.nullable))
      return given;
    if (content.kind === 'list' && given !== undefined && suits(contentOf(content.item), given))
      return [given];
    const identity = content.kind === 'list' ? content.id : content;
    if (this.open.includes(identity)) return undefined;
    const stated = classExampleOf(node);
    if (stated !== undefined) return stated;

    this.open.push(identity);
    const value = this.generate(content, variant);
    this.open.pop();
    return value;
  }

  private generate(content: ReturnType<typeof contentOf>, variant: number): unknown {
    switch (content.kind) {
      case 'text':
      case 'attribute': {
        const sample = sampleScalar(content.scalar, variant);
        // The usual item may happen to hold the list's separator.
        return content.scalar.separator && !canJoin(content.scalar, sample) ? [] : sample;
      }
      case 'markup':
        return '';
      case 'any':
        return content.object || this.open.length <= 2 ? {} : 'string';
      case 'list':
        return this.list(content);
      case 'union':
        return this.member(content, variant);
      case 'object':
        return this.object(content, variant);
    }
  }

  private list({ positions, item, minItems, maxItems }: ListNode): unknown[] {
    const wanted =
      positions.length ||
      (item.kind === 'union' && this.count < MAX_VALUES ? item.members.length : 1);
    const length = Math.min(Math.max(wanted, minItems), maxItems, 1000);
    const items = Array.from({ length }, (_, index) => this.value(positions[index] ?? item, index));
    return items.filter((value) => value !== undefined);
  }

  private member({ members, discriminator, isByName }: UnionNode, variant: number): unknown {
    for (let offset = 0; offset < members.length; offset++) {
      const { node, tags } = members[(variant + offset) % members.length];
      const value = this.value(node, 0);
      if (value === undefined) continue;
      const isTagged =
        discriminator !== undefined &&
        tags.length > 0 &&
        isRecord(value) &&
        (isByName === true || discriminator in value);
      return isTagged ? { ...value, [discriminator]: tags[0] } : value;
    }
    return undefined;
  }

  private object(content: ObjectNode, variant: number): unknown {
    const { fields, entries } = content;
    const object: Record<string, unknown> = {};
    const chosen = new Set<string | undefined>();
    for (const field of fields) {
      const { key, node, required, choice, facts } = field;
      if (!this.shows(field) || (choice !== undefined && chosen.has(choice))) continue;
      let value = this.value(node, variant, facts);
      if (value === undefined && required)
        value = contentOf(node).kind === 'list' ? [] : facts.nullable ? null : undefined;
      if (value === undefined) continue;
      defineOwn(object, key, value);
      chosen.add(choice);
    }
    if (entries?.required?.length) {
      for (const key of entries.required) defineOwn(object, key, this.value(entries.node, 0));
      return object;
    }
    const entry =
      entries && contentOf(entries.node).kind !== 'any' ? this.value(entries.node, 0) : undefined;
    const key = entries?.keys ? String(sampleScalar(entries.keys, 0)) : 'key1';
    if (entry !== undefined && !Object.hasOwn(object, key)) defineOwn(object, key, entry);
    if (!holdsValue(object) && this.count >= MAX_VALUES) this.addOneValue(object, content, variant);
    return object;
  }

  /** Gives an object that would be an empty element one of its optional properties. */
  private addOneValue(object: Record<string, unknown>, content: ObjectNode, variant: number): void {
    if (this.valueless?.has(content)) return;
    const outer = this.valueless;
    const valueless = (this.valueless ??= new Set());
    const candidates = content.fields
      .filter((field) => isSentIn(field, this.direction) && !Object.hasOwn(object, field.key))
      .sort((a, b) => rankOf(a) - rankOf(b));
    for (const { key, node, choice, facts } of candidates) {
      const value = this.value(node, variant, facts);
      if (!holdsValue(value)) continue;
      for (const side of content.fields)
        if (choice !== undefined && side.choice === choice) delete object[side.key];
      defineOwn(object, key, value);
      break;
    }
    if (!holdsValue(object)) valueless.add(content);
    this.valueless = outer;
  }

  private shows(field: Field): boolean {
    if (!isSentIn(field, this.direction)) return false;
    return field.required || field.choice !== undefined || this.count < MAX_VALUES;
  }
}

function holdsValue(value: unknown): boolean {
  if (value === undefined || value === null || value === '') return false;
  return typeof value !== 'object' || 'toJSON' in value || Object.values(value).some(holdsValue);
}

function rankOf({ key, node }: Field): number {
  if (node.kind === 'text') return -1;
  return rankForExample('name' in node ? node.name.local : key, contentOf(node).kind === 'list');
}

/**
 * Whether the schema's own example can be written. Swagger accepts one of the wrong type, but the
 * writer would throw.
 */
function suits(content: Node, sample: unknown): boolean {
  if (sample === null || content.kind === 'any' || content.kind === 'union') return true;
  if (content.kind === 'object')
    return isRecord(sample) || (isValueType(content) && !Array.isArray(sample));
  if (content.kind === 'list')
    return (
      Array.isArray(sample) &&
      sample.every((item) => content.positions.length > 0 || suits(contentOf(content.item), item))
    );
  if ('scalar' in content && !canSpell(content.scalar, sample)) return false;
  if ('scalar' in content && content.scalar.type === 'list') return canJoin(content.scalar, sample);
  return typeof sample !== 'object' || 'toJSON' in sample;
}
