import { isRecord } from '../../common/objects.js';
import { layoutOf } from '../../shape/layout.js';
import {
  elementsOf,
  type ElementNode,
  type ListNode,
  type Member,
  type Node,
  type ObjectNode,
  type TextNode,
  type UnionNode,
} from '../../shape/nodes.js';
import { isPresenceFlag } from '../../shape/presence.js';
import { selectMember } from '../select-member.js';
import { writeCdata } from './cdata.js';
import { BoundedCache } from './bounded-cache.js';
import { hasDynamicAttributes, writeDynamicAttributes } from './dynamic-attributes.js';
import { Lookalikes } from './lookalikes.js';
import { ObjectWriter, UNDECLARED_ELEMENT, writeItems } from './object-writer.js';
import { openContent, type ParentElement } from './open-content.js';
import { ATTRIBUTE, TEXT, VERBATIM } from './output.js';
import { linesBefore } from './prolog.js';
import { ScalarFastPath } from './scalar-fast-path.js';
import { scalarText } from './scalar-text.js';
import { Tag, tagsOf, withKey, type Tags } from './tag.js';
import { fits, reportMismatch } from './type-mismatch.js';
import { WriteFailure } from './write-failure.js';
import type { Emit, TagsFor, WriteState } from './write-state.js';

const [GREATER_THAN, SLASH, QUOTE] = Buffer.from('>/"');
const KEY_ATTRIBUTE = new Tag(' key="');
const ANY_OBJECT: ObjectNode = { kind: 'object', fields: [], closed: false };
const ANY_PARENT: ParentElement = { content: ANY_OBJECT, defaultNamespace: '' };
/** How many of a map's keys keep their encoded tags. */
const MAX_CACHED_TAGS = 512;

const elementWriters = new WeakMap<ElementNode, ElementWriter>();

/**
 * Makes the function that writes a node. With `isItem`, a null is written as a nil element even if
 * the node is not nullable, so that a list keeps its length.
 */
export function compile(node: Node, parent: ParentElement, isItem = false): Emit {
  switch (node.kind) {
    case 'element': {
      const writer = elementWriters.get(node) ?? new ElementWriter(node);
      elementWriters.set(node, writer);
      if (isPresenceFlag(node))
        return (out, value, tags) => {
          if (value !== false && value !== null) writer.write(out, value, tags);
        };
      const showsNull = isItem || node.facts.nullable;
      return (out, value, tags) => {
        if (value !== null || showsNull) writer.write(out, value, tags);
      };
    }
    case 'text':
      return text(node);
    case 'list':
      return list(node, parent);
    case 'union':
      return union(node, parent, isItem);
    case 'object':
      return flattenedObject(node, parent);
    case 'markup':
      return openContent(parent);
    default:
      return untyped;
  }
}

class ElementWriter {
  private readonly tags: Tags;
  private readonly linesBefore: readonly string[] | undefined;
  private readonly tagsByName = new BoundedCache(MAX_CACHED_TAGS, (name) =>
    tagsOf(this.node, name),
  );
  /** Indenting an element that holds text would change the text. */
  private readonly holdsText: boolean;
  private readonly hasDynamicAttributes: boolean;
  // Compiled on first use, because a Shape may contain itself.
  private objectWriter: ObjectWriter | undefined = undefined;
  private content: Emit | undefined = undefined;
  private untyped: ElementWriter | undefined = undefined;

  constructor(private readonly node: ElementNode) {
    const tags = tagsOf(node);
    this.tags = node.key === undefined ? tags : withKey(tags, KEY_ATTRIBUTE, node.key);
    this.linesBefore = linesBefore(node);
    const { texts, markup } = layoutOf(node.content);
    this.holdsText = texts.length + markup.length > 0;
    this.hasDynamicAttributes = hasDynamicAttributes(node);
  }

  write(out: WriteState, value: unknown, tagsFor: TagsFor | undefined): void {
    if (value !== null && !fits(this.node.content, value)) {
      reportMismatch(out, this.node.content, value, this.node.where);
      return this.writeUntyped(out, value, tagsFor);
    }
    if (this.objectWriter === undefined && this.content === undefined) this.prepare();
    const tags = tagsFor === undefined ? this.tags : tagsFor(this.tags, this.tagsByName.get);
    const { objectWriter } = this;
    const { pretty, lookalikes } = out;

    if (this.linesBefore !== undefined)
      for (const line of this.linesBefore) out.text(pretty ? `${line}\n` : line, VERBATIM);
    if (pretty) out.newLine();
    out.tag(tags.start);
    if (out.rootEnd < 0) out.rootEnd = out.length;
    if (tags.key !== undefined) {
      out.tag(tags.key.attribute);
      out.text(tags.key.value, ATTRIBUTE);
      out.byte(QUOTE);
    }
    if (this.hasDynamicAttributes) value = writeDynamicAttributes(out, this.node, tags, value);
    let values: unknown[] | undefined;
    if (value === null) {
      out.nil();
    } else if (objectWriter !== undefined) {
      values = objectWriter.gather(out, value);
      out.enter(value as object);
      objectWriter.writeAttributes(out, values);
    }
    out.byte(GREATER_THAN);

    const contentStart = out.length;
    const indents = pretty && !this.holdsText && typeof value === 'object';
    out.pretty = indents;
    out.indent++;
    if (lookalikes !== undefined) out.lookalikes = lookalikes.inside(this.node);
    if (values !== undefined) {
      (objectWriter as ObjectWriter).writeChildren(out, values);
      out.leave();
    } else if (value !== null) {
      (this.content as Emit)(out, value);
    }
    out.indent--;
    out.pretty = pretty;
    out.lookalikes = lookalikes;

    const isEmpty = out.length === contentStart;
    if (isEmpty && out.selfClosing) {
      out.length--;
      out.byte(SLASH);
      out.byte(GREATER_THAN);
    } else {
      if (indents && !isEmpty) out.newLine();
      out.tag(tags.end);
    }
  }

  writeUntyped(out: WriteState, value: unknown, tagsFor: TagsFor | undefined): void {
    this.untyped ??= new ElementWriter({ ...this.node, content: UNDECLARED_ELEMENT.content });
    this.untyped.write(out, value, tagsFor);
  }

  private prepare(): void {
    const { content } = this.node;
    if (content.kind === 'object') this.objectWriter = objectWriterOf(content, this.node);
    else this.content = compile(content, this.node);
  }
}

function objectWriterOf(object: ObjectNode, parent: ParentElement): ObjectWriter {
  return new ObjectWriter(object, parent.content, (node, where) =>
    checked(node, compile(node, parent), where),
  );
}

/**
 * Adds a check of the value's type to a node that is not an element. An element has its own check.
 */
function checked(node: Node, emit: Emit, where: string): Emit {
  if (node.kind === 'element' || node.kind === 'union') return emit;
  return (out, value) => {
    if (value === null || fits(node, value)) return emit(out, value);
    reportMismatch(out, node, value, where);
    if (node.kind === 'list') emit(out, [value]);
    else untyped(out, value);
  };
}

function text({ scalar, cdata }: TextNode): Emit {
  return (out, value) => {
    if (value === null) return;
    if (cdata) writeCdata(out, scalarText(scalar, value, out));
    else out.text(scalarText(scalar, value, out), TEXT);
  };
}

function list(node: ListNode, parent: ParentElement): Emit {
  const positions = node.positions.map((position) =>
    checked(position, compile(position, parent, true), 'a list'),
  );
  const rest = checked(node.item, compile(node.item, parent, true), 'a list');
  const item = (out: WriteState, value: unknown, index: number): void =>
    (index < positions.length ? positions[index] : rest)(out, value);
  const fastPath = positions.length === 0 ? ScalarFastPath.of(node.item) : undefined;
  return (out, value) => {
    if (value !== null) writeItems(out, value as unknown[], item, fastPath);
  };
}

function union(node: UnionNode, parent: ParentElement, isItem: boolean): Emit {
  const emits = new Map(node.members.map((member) => [member, compile(member.node, parent, true)]));
  const alike = Lookalikes.among(node);
  return (out, value, tags) => {
    if (value === null && !isItem && !node.facts.nullable) return;
    const member = selectMember(node, value);
    if (node.isByName) checkDiscriminator(node, member, value);
    if (member) {
      const { lookalikes, placeholders } = out;
      if ((alike || placeholders) && !hasDiscriminatorValue(node, member, value)) {
        if (alike) out.lookalikes = lookalikes?.and(alike) ?? alike;
        // The items of a list may decide on the member, so nothing can stand in for them.
        out.placeholders = undefined;
      }
      emits.get(member)?.(out, value, tags);
      out.lookalikes = lookalikes;
      out.placeholders = placeholders;
    } else if (value !== null) {
      const [first] = elementsOf(node);
      reportMismatch(out, node, value, first?.where ?? 'a union');
      if (first) elementWriters.get(first)?.writeUntyped(out, value, tags);
      else untyped(out, value);
    }
  };
}

function hasDiscriminatorValue(
  { discriminator }: UnionNode,
  member: Member | undefined,
  value: unknown,
): boolean {
  if (discriminator === undefined || !isRecord(value)) return false;
  return member?.tags.includes(String(value[discriminator])) === true;
}

/**
 * Where the element's name stands for the discriminator, an unknown value cannot be written: it
 * would be read back as a known one.
 */
function checkDiscriminator(union: UnionNode, member: Member | undefined, value: unknown): void {
  const { discriminator = '', members } = union;
  if (!isRecord(value) || hasDiscriminatorValue(union, member, value)) return;
  const tags = members.flatMap((each) => each.tags).map((tag) => JSON.stringify(tag));
  throw WriteFailure.at(
    new WriteFailure(
      'unknown-member',
      `this discriminator chooses the element's name, and must be one of ${tags.join(', ')}.`,
    ),
    discriminator,
  );
}

/** An object whose properties go straight into the element around it. */
function flattenedObject(object: ObjectNode, parent: ParentElement): Emit {
  let objectWriter: ObjectWriter | undefined;
  return (out, value) => {
    if (value === null) return;
    objectWriter ??= objectWriterOf(object, parent);
    const values = objectWriter.gather(out, value);
    out.enter(value as object);
    objectWriter.writeChildren(out, values);
    out.leave();
  };
}

const untypedObject = flattenedObject(ANY_OBJECT, ANY_PARENT);
const untypedItem = compile(UNDECLARED_ELEMENT, ANY_PARENT, true);

function untyped(out: WriteState, value: unknown): void {
  if (Array.isArray(value)) writeItems(out, value, (itemOut, item) => untypedItem(itemOut, item));
  else if (typeof value === 'object') untypedObject(out, value);
  else out.text((value as string | number | bigint | boolean).toString(), TEXT);
}
