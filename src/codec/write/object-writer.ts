import { aliasesOf, layoutOf } from '../../shape/layout.js';
import { createName, isPortableName } from '../../shape/names.js';
import {
  untypedElement,
  type AttributeNode,
  type Field,
  type Node,
  type ObjectNode,
} from '../../shape/nodes.js';
import { isRecord } from '../../common/objects.js';
import { Fault } from './write-failure.js';
import { jsonValue } from '../json-value.js';
import { excuse, fits } from './type-mismatch.js';
import { ATTRIBUTE } from './output.js';
import type { Emit, Pen, TagsFor } from './write-state.js';
import { scalarText } from './scalar-text.js';
import { Shortcut } from './scalar-fast-path.js';
import { Tag, withKey } from './tag.js';

/** Compiles the node of a field or of a map's entries. */
export type Compile = (node: Node, where: string) => Emit;

/** Where one property of the object, or of an object flattened into it, is put and how it is written. */
interface Slot {
  readonly index: number;
  /** The keys that lead to it, for error messages. */
  readonly path: readonly string[];
  readonly emit: Emit;
  readonly shortcut: Shortcut | undefined;
  /** The undeclared properties of an object, which report their own keys. */
  readonly isRest: boolean;
}

interface Table {
  readonly keys: string[];
  readonly positions: Map<string, number>;
  /** By position: the slot's index, or the table of a flattened object. */
  readonly targets: (number | Table)[];
  readonly object: ObjectNode;
  readonly closed: boolean;
  readonly rest: number;
  /** The class that values had last, if there is nothing to say of it. */
  usualClass: unknown;
}

const QUOTE = 0x22;
/** Each item of an untyped list repeats its key, so a small JSON body could become gigabytes of XML. */
const LONG_KEY = 128;
const MAX_KEY_REPEATS = 16 * 1024;

/** Writes an object's properties in the Shape's order, whatever order the object has them in. */
export class RecordWriter {
  private readonly table: Table;
  private readonly attributes: Slot[] = [];
  private readonly children: Slot[] = [];
  private readonly displaced: { node: AttributeNode; index: number; key: string }[] = [];
  /** The slot of a nullable text, whose null makes the element nil. */
  private nilText = -1;
  private size = 0;

  /** `host` is the content of the element that the properties are written into. */
  constructor(
    object: ObjectNode,
    private readonly host: Node,
    private readonly compile: Compile,
  ) {
    this.table = this.tabulate(object, []);
  }

  /** Sorts the properties that JSON would see into their slots. */
  gather(pen: Pen, value: unknown): unknown[] {
    const values = new Array<unknown>(this.size);
    this.fill(pen, this.table, value as Record<string, unknown>, values);
    return values;
  }

  writeAttributes(pen: Pen, values: unknown[]): void {
    this.writeChildren(pen, values, this.attributes);
    if (pen.hasDisplaced) this.displace(pen, values);
    if (this.nilText >= 0 && values[this.nilText] === null) pen.nil();
  }

  writeChildren(pen: Pen, values: unknown[], slots: readonly Slot[] = this.children): void {
    let at = 0;
    try {
      for (; at < slots.length; at++) {
        const slot = slots[at];
        const value = values[slot.index];
        if (value === undefined || slot.shortcut?.write(pen, value)) continue;
        const seen = jsonValue(value, slot.path[slot.path.length - 1]);
        if (seen !== undefined) slot.emit(pen, seen);
      }
    } catch (error) {
      throw slots[at].isRest ? error : Fault.at(error, ...slots[at].path);
    }
  }

  /** What cannot be an attribute goes among the undeclared properties. */
  private displace(pen: Pen, values: unknown[]): void {
    pen.hasDisplaced = false;
    for (const { node, index, key } of this.displaced) {
      const value = jsonValue(values[index], key) ?? null;
      if (value !== null && !fits(node, value))
        ((values[this.table.rest] ??= []) as unknown[]).push(key, value);
    }
  }

  private fill(pen: Pen, table: Table, value: Record<string, unknown>, values: unknown[]): void {
    const { keys, targets } = table;
    const type: unknown = value.constructor;
    if (type !== Object && type !== table.usualClass) noteClass(pen, table, type);
    let expected = 0;
    // `for…in` with this test is the one way to read any object's own properties that V8 keeps fast.
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      const held = value[key];
      const position =
        expected < keys.length && keys[expected] === key ? expected : table.positions.get(key);
      if (position === undefined) {
        if ((!table.closed || pen.verbatim) && !table.object.ignored?.includes(key))
          ((values[table.rest] ??= []) as unknown[]).push(key, held);
        continue;
      }
      expected = position + 1;
      const target = targets[position];
      if (typeof target === 'number') values[target] = held;
      else if (!this.fillFlattened(pen, target, jsonValue(held, key), key, values))
        ((values[table.rest] ??= []) as unknown[]).push(key, held);
    }
  }

  /** Returns false for a value that is no object, which is then left among the undeclared. */
  private fillFlattened(
    pen: Pen,
    table: Table,
    value: unknown,
    key: string,
    values: unknown[],
  ): boolean {
    try {
      if (isRecord(value)) this.fill(pen, table, value, values);
      else if (value !== null && value !== undefined)
        excuse(pen, table.object, value, `the flattened ${key}`);
      return isRecord(value) || value === null;
    } catch (error) {
      throw Fault.at(error, key);
    }
  }

  private tabulate(object: ObjectNode, parents: readonly string[]): Table {
    const keys = object.fields.map((field) => field.key);
    const targets = object.fields.map((field) => {
      const path = [...parents, field.key];
      return field.node.kind === 'object'
        ? this.tabulate(field.node, path)
        : this.addField(field, path);
    });
    const rest = this.add(
      this.children,
      parents,
      this.restWriter(object, parents),
      undefined,
      true,
    );
    return {
      keys,
      positions: new Map(
        object.fields.flatMap(({ key, alias = key }, at) => [
          [key, at] as const,
          [alias, at] as const,
        ]),
      ),
      targets,
      object,
      closed: object.closed,
      rest,
      usualClass: undefined,
    };
  }

  private addField({ node, key, where }: Field, path: readonly string[]): number {
    if (node.kind === 'text' && node.facts.nullable && layoutOf(this.host).elements.length === 0) {
      this.nilText = this.size;
    }
    const isAttribute = node.kind === 'attribute';
    const emit = isAttribute ? attribute(node, where) : repeating(node, this.compile(node, where));
    if (isAttribute) this.displaced.push({ node, index: this.size, key });
    return this.add(
      isAttribute ? this.attributes : this.children,
      path,
      emit,
      Shortcut.of(node),
      false,
    );
  }

  private add(
    slots: Slot[],
    path: readonly string[],
    emit: Emit,
    shortcut: Shortcut | undefined,
    isRest: boolean,
  ): number {
    slots.push({ index: this.size, path, emit, shortcut, isRest });
    return this.size++;
  }

  /** Writes `[key, value, key, value…]`: a map's entries, or properties that nothing declares. */
  private restWriter(object: ObjectNode, parents: readonly string[]): Emit {
    const layout = layoutOf(this.host);
    const keyed = object.entries?.keyed;
    const node = object.entries?.node ?? UNDECLARED;
    // Only a list goes through `repeating`: each call costs stack at every level of a deep value.
    const one = this.compile(node, 'a map');
    const several = repeating(node, one);
    const keyAttribute = new Tag(` ${keyed ?? layout.keyAttribute}="`);
    // A key that a reader would take for a declared node, or for a slip, cannot be a name.
    const taken = new Set([...layout.elements, ...layout.attributes].flatMap(aliasesOf));
    const entryKeys = new Set(layout.elements.map(({ node }) => node.key));
    // A reader puts all undeclared elements in one place: open content, a map, or else the host.
    const comesBack = layout.markup.length === 0 && object === (layout.maps[0]?.node ?? this.host);

    const tagsFor = (pen: Pen, key: string): TagsFor => {
      if (keyed) return (own) => withKey(own, keyAttribute, key);
      if (entryKeys.has(key) || (!comesBack && pen.options.isReadBack))
        throw new Fault(
          'name-taken',
          'it is not declared, and would be read as part of another property.',
        );
      const isTaken = taken.has(key.toLowerCase()) || pen.lookalikes?.renames(key);
      if (isPortableName(key) && !isTaken && pen.canName(key)) return (_, variant) => variant(key);
      return (_, variant) => withKey(variant(layout.entryName), keyAttribute, key);
    };
    return (pen, list) => {
      const pairs = list as unknown[];
      for (let at = 0; at < pairs.length; at += 2) {
        const key = pairs[at] as string;
        try {
          const value = jsonValue(pairs[at + 1], key);
          if (
            key.length > LONG_KEY &&
            Array.isArray(value) &&
            key.length * value.length > MAX_KEY_REPEATS
          ) {
            throw new Fault(
              'too-large',
              `a key of ${key.length} characters would be repeated for ${value.length} items.`,
            );
          }
          if (value !== undefined)
            (Array.isArray(value) ? several : one)(pen, value, tagsFor(pen, key));
        } catch (error) {
          throw Fault.at(error, ...parents, key);
        }
      }
    };
  }
}

function noteClass({ listeners }: Pen, table: Table, type: unknown): void {
  const { typeName } = table.object;
  if (typeName !== undefined && listeners.onInstance?.(type, typeName)) table.usualClass = type;
}

function attribute(node: AttributeNode, where: string): Emit {
  const { name, scalar } = node;
  const start = new Tag(` ${name.qualified}="`);
  return (pen, value) => {
    if (value === null) return;
    if (!fits(node, value)) {
      excuse(pen, node, value, where);
      pen.hasDisplaced = true;
      return;
    }
    pen.tag(start);
    pen.text(scalarText(scalar, value, pen), ATTRIBUTE);
    pen.byte(QUOTE);
  };
}

/** It has no declaration of its own, so it is in whichever default namespace it is written in. */
export const UNDECLARED = untypedElement(createName('item', ''));

/** A list where none is declared is a list without annotation: the element repeats. */
function repeating(node: Node, emit: Emit): Emit {
  if (node.kind !== 'element' || (node.content.kind !== 'any' && fits(node.content, [])))
    return emit;
  return (pen, value, tags) => {
    if (!Array.isArray(value)) return emit(pen, value, tags);
    if (node.content.kind !== 'any') excuse(pen, node.content, value, node.where);
    writeItems(pen, value, (itemPen, item) => emit(itemPen, item, tags));
  };
}

export function writeItems(
  pen: Pen,
  items: readonly unknown[],
  write: (pen: Pen, item: unknown, index: number) => void,
  shortcut?: Shortcut,
): void {
  if (pen.gap !== undefined && items === pen.gap.list) {
    pen.gap.found = { item: write, indent: pen.indent, pretty: pen.pretty };
    return pen.byte(0);
  }
  pen.enter(items);
  let index = 0;
  try {
    for (; index < items.length; index++) {
      const item = items[index];
      if (!shortcut?.write(pen, item)) write(pen, jsonValue(item, index) ?? null, index);
    }
  } catch (error) {
    throw Fault.at(error, index);
  }
  pen.leave();
}
