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
import { selectMember } from '../select-member.js';
import { isRecord } from '../../common/objects.js';
import { needsBindings, writeBindings } from './dynamic-attributes.js';
import { BoundedCache } from './bounded-cache.js';
import { Fault } from './write-failure.js';
import { excuse, fits } from './type-mismatch.js';
import { Lookalikes } from './lookalikes.js';
import { openContent, type Host } from './open-content.js';
import { ATTRIBUTE, TEXT, VERBATIM } from './output.js';
import type { Emit, Pen, TagsFor } from './write-state.js';
import { doctypeOf } from './prolog.js';
import { RecordWriter, UNDECLARED, writeItems } from './object-writer.js';
import { scalarText, writeCdata } from './scalar-text.js';
import { Shortcut } from './scalar-fast-path.js';
import { Tag, tagsOf, withKey, type Tags } from './tag.js';

const [GREATER_THAN, SLASH, QUOTE] = Buffer.from('>/"');
const KEY_ATTRIBUTE = new Tag(' key="');
const ANY_OBJECT: ObjectNode = { kind: 'object', fields: [], closed: false };
const ANY_HOST: Host = { content: ANY_OBJECT, defaultNamespace: '' };
/** How many of a map's keys keep their encoded tags. */
const MAX_VARIANTS = 512;

const elementWriters = new WeakMap<ElementNode, ElementWriter>();

/** A list's items are nil even if not nullable. */
export function compile(node: Node, host: Host, isItem = false): Emit {
  switch (node.kind) {
    case 'element': {
      const writer = elementWriters.get(node) ?? new ElementWriter(node);
      elementWriters.set(node, writer);
      const showsNull = isItem || node.facts.nullable;
      return (pen, value, tags) => {
        if (value !== null || showsNull) writer.write(pen, value, tags);
      };
    }
    case 'text':
      return text(node);
    case 'list':
      return list(node, host);
    case 'union':
      return union(node, host, isItem);
    case 'object':
      return group(node, host);
    case 'markup':
      return openContent(host);
    default:
      return untyped;
  }
}

class ElementWriter {
  private readonly tags: Tags;
  private readonly doctype: string | undefined;
  private readonly variants = new BoundedCache(MAX_VARIANTS, (name) => tagsOf(this.node, name));
  /** Indenting an element that holds text would change the text. */
  private readonly holdsText: boolean;
  private readonly binds: boolean;
  // Compiled on first use, which is also what ends the recursion of a recursive Shape.
  private record: RecordWriter | undefined = undefined;
  private content: Emit | undefined = undefined;
  private untyped: ElementWriter | undefined = undefined;

  constructor(private readonly node: ElementNode) {
    const tags = tagsOf(node);
    this.tags = node.key === undefined ? tags : withKey(tags, KEY_ATTRIBUTE, node.key);
    this.doctype = doctypeOf(node);
    const { texts, markup } = layoutOf(node.content);
    this.holdsText = texts.length + markup.length > 0;
    this.binds = needsBindings(node);
  }

  write(pen: Pen, value: unknown, tagsFor: TagsFor | undefined): void {
    if (value !== null && !fits(this.node.content, value)) {
      excuse(pen, this.node.content, value, this.node.where);
      return this.writeUntyped(pen, value, tagsFor);
    }
    if (this.record === undefined && this.content === undefined) this.prepare();
    const tags = tagsFor === undefined ? this.tags : tagsFor(this.tags, this.variants.get);
    const { record } = this;
    const { pretty, lookalikes } = pen;

    if (this.doctype !== undefined) pen.text(pretty ? `${this.doctype}\n` : this.doctype, VERBATIM);
    if (pretty) pen.newLine();
    pen.tag(tags.start);
    if (pen.rootEnd < 0) pen.rootEnd = pen.length;
    if (tags.key !== undefined) {
      pen.tag(tags.key.attribute);
      pen.text(tags.key.value, ATTRIBUTE);
      pen.byte(QUOTE);
    }
    if (this.binds) value = writeBindings(pen, this.node, tags, value);
    let values: unknown[] | undefined;
    if (value === null) {
      pen.nil();
    } else if (record !== undefined) {
      values = record.gather(pen, value);
      pen.enter(value as object);
      record.writeAttributes(pen, values);
    }
    pen.byte(GREATER_THAN);

    const contentStart = pen.length;
    const indents = pretty && !this.holdsText && typeof value === 'object';
    pen.pretty = indents;
    pen.indent++;
    if (lookalikes !== undefined) pen.lookalikes = lookalikes.inside(this.node);
    if (values !== undefined) {
      (record as RecordWriter).writeChildren(pen, values);
      pen.leave();
    } else if (value !== null) {
      (this.content as Emit)(pen, value);
    }
    pen.indent--;
    pen.pretty = pretty;
    pen.lookalikes = lookalikes;

    const isEmpty = pen.length === contentStart;
    if (isEmpty && pen.selfClosing) {
      pen.length--;
      pen.byte(SLASH);
      pen.byte(GREATER_THAN);
    } else {
      if (indents && !isEmpty) pen.newLine();
      pen.tag(tags.end);
    }
  }

  writeUntyped(pen: Pen, value: unknown, tagsFor: TagsFor | undefined): void {
    this.untyped ??= new ElementWriter({ ...this.node, content: UNDECLARED.content });
    this.untyped.write(pen, value, tagsFor);
  }

  private prepare(): void {
    const { content } = this.node;
    if (content.kind === 'object') this.record = recordWriter(content, this.node);
    else this.content = compile(content, this.node);
  }
}

function recordWriter(object: ObjectNode, host: Host): RecordWriter {
  return new RecordWriter(object, host.content, (node, where) =>
    checked(node, compile(node, host), where),
  );
}

/** An element checks its own value. This does so for a node that has no element around it. */
function checked(node: Node, emit: Emit, where: string): Emit {
  if (node.kind === 'element' || node.kind === 'union') return emit;
  return (pen, value) => {
    if (value === null || fits(node, value)) return emit(pen, value);
    excuse(pen, node, value, where);
    if (node.kind === 'list') emit(pen, [value]);
    else untyped(pen, value);
  };
}

function text({ scalar, cdata }: TextNode): Emit {
  return (pen, value) => {
    if (value === null) return;
    if (cdata) writeCdata(pen, scalarText(scalar, value, pen));
    else pen.text(scalarText(scalar, value, pen), TEXT);
  };
}

function list(node: ListNode, host: Host): Emit {
  const positions = node.positions.map((position) =>
    checked(position, compile(position, host, true), 'a list'),
  );
  const rest = checked(node.item, compile(node.item, host, true), 'a list');
  const item = (pen: Pen, value: unknown, index: number): void =>
    (index < positions.length ? positions[index] : rest)(pen, value);
  const shortcut = positions.length === 0 ? Shortcut.of(node.item) : undefined;
  return (pen, value) => {
    if (value !== null) writeItems(pen, value as unknown[], item, shortcut);
  };
}

function union(node: UnionNode, host: Host, isItem: boolean): Emit {
  const emits = new Map(node.members.map((member) => [member, compile(member.node, host, true)]));
  const alike = Lookalikes.among(node);
  return (pen, value, tags) => {
    if (value === null && !isItem && !node.facts.nullable) return;
    const member = selectMember(node, value);
    if (node.isByName) checkTag(node, member, value);
    if (member) {
      const { lookalikes } = pen;
      if (alike && !hasTag(node, member, value)) pen.lookalikes = lookalikes?.and(alike) ?? alike;
      emits.get(member)?.(pen, value, tags);
      pen.lookalikes = lookalikes;
    } else if (value !== null) {
      const [first] = elementsOf(node);
      excuse(pen, node, value, first?.where ?? 'a union');
      if (first) elementWriters.get(first)?.writeUntyped(pen, value, tags);
      else untyped(pen, value);
    }
  };
}

function hasTag({ discriminator }: UnionNode, member: Member | undefined, value: unknown): boolean {
  if (discriminator === undefined || !isRecord(value)) return false;
  return member?.tags.includes(String(value[discriminator])) === true;
}

/** Any element would be read back as one of the known values, so another cannot be written. */
function checkTag(union: UnionNode, member: Member | undefined, value: unknown): void {
  const { discriminator = '', members } = union;
  if (!isRecord(value) || hasTag(union, member, value)) return;
  const tags = members.flatMap((each) => each.tags).map((tag) => JSON.stringify(tag));
  throw Fault.at(
    new Fault('unknown-member', `it names the element, and must be one of ${tags.join(', ')}.`),
    discriminator,
  );
}

/** An object whose properties go straight into the element around it. */
function group(object: ObjectNode, host: Host): Emit {
  let record: RecordWriter | undefined;
  return (pen, value) => {
    if (value === null) return;
    record ??= recordWriter(object, host);
    const values = record.gather(pen, value);
    pen.enter(value as object);
    record.writeChildren(pen, values);
    pen.leave();
  };
}

const untypedObject = group(ANY_OBJECT, ANY_HOST);
const untypedItem = compile(UNDECLARED, ANY_HOST, true);

function untyped(pen: Pen, value: unknown): void {
  if (Array.isArray(value)) writeItems(pen, value, (itemPen, item) => untypedItem(itemPen, item));
  else if (typeof value === 'object') untypedObject(pen, value);
  else pen.text((value as string | number | bigint | boolean).toString(), TEXT);
}
