import { isRecord } from '../../common/objects.js';
import { aliasesOf, layoutOf } from '../../shape/layout.js';
import { createName, isPortableName } from '../../shape/names.js';
import {
  untypedElement,
  type AttributeNode,
  type Field,
  type Node,
  type ObjectNode,
} from '../../shape/nodes.js';
import { jsonValue } from '../json-value.js';
import { ATTRIBUTE } from './output.js';
import { ScalarFastPath } from './scalar-fast-path.js';
import { scalarText } from './scalar-text.js';
import { Tag, withKey } from './tag.js';
import { fits, reportMismatch } from './type-mismatch.js';
import { pendingKind, WriteFailure } from './write-failure.js';
import type { Emit, TagsFor, WriteState } from './write-state.js';

/** Compiles the node of a field or of a map's entries. */
export type Compile = (node: Node, where: string) => Emit;

/** Where one property of the object, or of an object flattened into it, is put and how it is written. */
interface Slot {
  readonly index: number;
  /** The keys that lead to it, for error messages. */
  readonly path: readonly string[];
  readonly emit: Emit;
  readonly fastPath: ScalarFastPath | undefined;
  /**
   * Whether it holds an object's undeclared properties, which add their own keys to an error's
   * path.
   */
  readonly isUndeclared: boolean;
}

/** Finds the slot for each property of an object. */
interface PropertyTable {
  readonly keys: string[];
  readonly positions: Map<string, number>;
  /** By position: the slot's index, or the table of a flattened object. */
  readonly destinations: (number | PropertyTable)[];
  readonly object: ObjectNode;
  readonly closed: boolean;
  readonly undeclaredSlot: number;
  /** The last class that `onInstance` accepted, so that it is not asked again for each value. */
  knownClass: unknown;
}

const QUOTE = 0x22;
/** Each item of an untyped list repeats its key, so a small JSON body could become gigabytes of XML. */
const LONG_KEY = 128;
const MAX_KEY_REPEATS = 16 * 1024;

/** Writes an object's properties in the Shape's order, whatever order the object has them in. */
export class ObjectWriter {
  private readonly table: PropertyTable;
  private readonly attributes: Slot[] = [];
  private readonly children: Slot[] = [];
  private readonly attributeFields: { node: AttributeNode; index: number; key: string }[] = [];
  /** The slot of a nullable text, whose null makes the element nil. */
  private nilText = -1;
  private size = 0;

  /** `parentContent` is the content of the element that the properties are written into. */
  constructor(
    object: ObjectNode,
    private readonly parentContent: Node,
    private readonly compile: Compile,
  ) {
    this.table = this.tableOf(object, []);
  }

  /** Sorts the properties that JSON would see into their slots. */
  gather(out: WriteState, value: unknown): unknown[] {
    const values = new Array<unknown>(this.size);
    this.fill(out, this.table, value as Record<string, unknown>, values);
    return values;
  }

  writeAttributes(out: WriteState, values: unknown[]): void {
    this.writeChildren(out, values, this.attributes);
    if (out.hasMismatchedAttribute) this.moveMismatchedAttributes(out, values);
    if (this.nilText >= 0 && values[this.nilText] === null) out.nil();
  }

  writeChildren(out: WriteState, values: unknown[], slots: readonly Slot[] = this.children): void {
    let at = 0;
    try {
      for (; at < slots.length; at++) {
        const slot = slots[at];
        const value = values[slot.index];
        if (value === undefined || slot.fastPath?.write(out, value)) continue;
        const seen = jsonValue(value, slot.path[slot.path.length - 1]);
        if (seen !== undefined) slot.emit(out, seen);
      }
    } catch (error) {
      throw slots[at].isUndeclared ? error : WriteFailure.at(error, ...slots[at].path);
    }
  }

  /**
   * An object or list cannot be an attribute's value, so it is written as an undeclared property.
   */
  private moveMismatchedAttributes(out: WriteState, values: unknown[]): void {
    out.hasMismatchedAttribute = false;
    for (const { node, index, key } of this.attributeFields) {
      const value = jsonValue(values[index], key) ?? null;
      if (value !== null && !fits(node, value))
        ((values[this.table.undeclaredSlot] ??= []) as unknown[]).push(key, value);
    }
  }

  private fill(
    out: WriteState,
    table: PropertyTable,
    value: Record<string, unknown>,
    values: unknown[],
  ): void {
    const { keys, destinations } = table;
    const type: unknown = value.constructor;
    if (type !== Object && type !== table.knownClass) noteClass(out, table, type);
    let expected = 0;
    // `for…in` with this test is the one way to read any object's own properties that V8 keeps fast.
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      const held = value[key];
      const position =
        expected < keys.length && keys[expected] === key ? expected : table.positions.get(key);
      if (position === undefined) {
        if ((!table.closed || out.keepsUndeclared) && !table.object.ignored?.includes(key))
          ((values[table.undeclaredSlot] ??= []) as unknown[]).push(key, held);
        continue;
      }
      expected = position + 1;
      const destination = destinations[position];
      if (typeof destination === 'number') values[destination] = held;
      else if (!this.fillFlattened(out, destination, jsonValue(held, key), key, values))
        ((values[table.undeclaredSlot] ??= []) as unknown[]).push(key, held);
    }
    // Only an object with no declared property is looked at, so that others cost nothing.
    if (expected === 0 && pendingKind(value))
      reportMismatch(out, table.object, value, table.object.typeName ?? 'an untyped value');
  }

  /**
   * Returns false for a value that is not an object, which is then written as an undeclared
   * property.
   */
  private fillFlattened(
    out: WriteState,
    table: PropertyTable,
    value: unknown,
    key: string,
    values: unknown[],
  ): boolean {
    try {
      if (isRecord(value)) this.fill(out, table, value, values);
      else if (value !== null && value !== undefined)
        reportMismatch(out, table.object, value, `the flattened ${key}`);
      return isRecord(value) || value === null;
    } catch (error) {
      throw WriteFailure.at(error, key);
    }
  }

  private tableOf(object: ObjectNode, parents: readonly string[]): PropertyTable {
    const keys = object.fields.map((field) => field.key);
    const destinations = object.fields.map((field) => {
      const path = [...parents, field.key];
      return field.node.kind === 'object'
        ? this.tableOf(field.node, path)
        : this.addField(field, path);
    });
    const undeclaredSlot = this.add(
      this.children,
      parents,
      this.undeclaredWriter(object, parents),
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
      destinations,
      object,
      closed: object.closed,
      undeclaredSlot,
      knownClass: undefined,
    };
  }

  private addField({ node, key, where }: Field, path: readonly string[]): number {
    if (
      node.kind === 'text' &&
      node.facts.nullable &&
      layoutOf(this.parentContent).elements.length === 0
    ) {
      this.nilText = this.size;
    }
    const isAttribute = node.kind === 'attribute';
    const emit = isAttribute ? attribute(node, where) : repeating(node, this.compile(node, where));
    if (isAttribute) this.attributeFields.push({ node, index: this.size, key });
    return this.add(
      isAttribute ? this.attributes : this.children,
      path,
      emit,
      ScalarFastPath.of(node),
      false,
    );
  }

  private add(
    slots: Slot[],
    path: readonly string[],
    emit: Emit,
    fastPath: ScalarFastPath | undefined,
    isUndeclared: boolean,
  ): number {
    slots.push({ index: this.size, path, emit, fastPath, isUndeclared });
    return this.size++;
  }

  /** Writes `[key, value, key, value…]`: a map's entries, or properties that nothing declares. */
  private undeclaredWriter(object: ObjectNode, parents: readonly string[]): Emit {
    const layout = layoutOf(this.parentContent);
    const keyed = object.entries?.keyed;
    const node = object.entries?.node ?? UNDECLARED_ELEMENT;
    // Only a list goes through `repeating`: each call costs stack at every level of a deep value.
    const one = this.compile(node, 'a map');
    const several = repeating(node, one);
    const keyAttribute = new Tag(` ${keyed ?? layout.keyAttribute}="`);
    // A key cannot be an element's name if a reader would take it for a declared node or a near
    // miss.
    const taken = new Set([...layout.elements, ...layout.attributes].flatMap(aliasesOf));
    const entryKeys = new Set(layout.elements.map(({ node }) => node.key));
    // A reader puts all undeclared elements into one property: open content, else a map, else the
    // element's own object. Only that object's keys are read back where they were.
    const comesBack =
      layout.markup.length === 0 && object === (layout.maps[0]?.node ?? this.parentContent);

    const tagsFor = (out: WriteState, key: string): TagsFor => {
      if (keyed) return (own) => withKey(own, keyAttribute, key);
      if (entryKeys.has(key) || (!comesBack && out.options.isReadBack))
        throw new WriteFailure(
          'name-taken',
          'it is not declared, and would be read as part of another property. Rename that key, or leave it out.',
        );
      const isTaken = taken.has(key.toLowerCase()) || out.lookalikes?.renames(key);
      if (isPortableName(key) && !isTaken && out.canName(key))
        return (_, tagsNamed) => tagsNamed(key);
      return (_, tagsNamed) => withKey(tagsNamed(layout.entryName), keyAttribute, key);
    };
    return (out, list) => {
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
            throw new WriteFailure(
              'too-large',
              `a key of ${key.length} characters would be repeated for ${value.length} items, which would make the XML too large. Use a shorter key.`,
            );
          }
          if (value !== undefined)
            (Array.isArray(value) ? several : one)(out, value, tagsFor(out, key));
        } catch (error) {
          throw WriteFailure.at(error, ...parents, key);
        }
      }
    };
  }
}

function noteClass({ listeners }: WriteState, table: PropertyTable, type: unknown): void {
  const { typeName } = table.object;
  if (typeName !== undefined && listeners.onInstance?.(type, typeName)) table.knownClass = type;
}

function attribute(node: AttributeNode, where: string): Emit {
  const { name, scalar } = node;
  const start = new Tag(` ${name.qualified}="`);
  return (out, value) => {
    if (value === null) return;
    if (!fits(node, value)) {
      reportMismatch(out, node, value, where);
      out.hasMismatchedAttribute = true;
      return;
    }
    out.tag(start);
    out.text(scalarText(scalar, value, out), ATTRIBUTE);
    out.byte(QUOTE);
  };
}

/**
 * The element for an undeclared property. It declares no namespace, so it is in its parent's
 * default one.
 */
export const UNDECLARED_ELEMENT = untypedElement(createName('item', ''));

/**
 * Writes an array where none is declared by repeating the element, as for a list with no wrapper.
 */
function repeating(node: Node, emit: Emit): Emit {
  if (node.kind !== 'element' || (node.content.kind !== 'any' && fits(node.content, [])))
    return emit;
  return (out, value, tags) => {
    if (!Array.isArray(value)) return emit(out, value, tags);
    if (node.content.kind !== 'any') reportMismatch(out, node.content, value, node.where);
    writeItems(out, value, (itemOut, item) => emit(itemOut, item, tags));
  };
}

export function writeItems(
  out: WriteState,
  items: readonly unknown[],
  write: (out: WriteState, item: unknown, index: number) => void,
  fastPath?: ScalarFastPath,
): void {
  if (out.placeholders?.lists.has(items)) {
    out.placeholders.found.push({
      list: items,
      item: write,
      indent: out.indent,
      pretty: out.pretty,
    });
    return out.byte(0);
  }
  out.enter(items);
  let index = 0;
  try {
    for (; index < items.length; index++) {
      const item = items[index];
      if (!fastPath?.write(out, item)) write(out, jsonValue(item, index) ?? null, index);
    }
  } catch (error) {
    throw WriteFailure.at(error, index);
  }
  out.leave();
}
