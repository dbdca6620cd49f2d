import type { Leaf } from '../../shape/layout.js';
import { localPart, XSI_NAMESPACE } from '../../shape/names.js';
import type { ElementNode, Scalar, Shape, TextNode } from '../../shape/nodes.js';
import { clip, quote } from '../errors.js';
import {
  collect,
  complete,
  define,
  own,
  peek,
  place,
  reach,
  slotOf,
  type Bag,
} from './assemble.js';
import { choose, isNil, isXsi, UnknownTag } from './choose.js';
import { Frame, type Target } from './frame.js';
import { MarkupCutter } from './markup.js';
import { fieldOf, planOf, positionOf, type Binding } from './plan.js';
import { describeScalar, INVALID, isBlank, scalarValue, trim } from './scalar-value.js';
import type { Attribute, Handler, StartTag } from './tokenizer.js';
import { TreeBuilder, type Tree } from './tree.js';
import {
  describeName,
  findNearMiss,
  holderOf,
  isDeclared,
  isOwnNamespace,
  noteNearMiss,
  targetForUndeclared,
} from './undeclared.js';

/** Builds a value from the parser's events, by following the Shape. */
export class Binder implements Handler {
  private frame: Frame;
  /** How deep the parser is inside an element that is being skipped. */
  private skipping = 0;
  /** Unions and open content can be bound only once the whole element is in. */
  private kept: { builder: TreeBuilder; target: Target } | undefined = undefined;
  private readonly cutter: MarkupCutter;

  /** With `strict`, a node that the Shape does not declare is an error. */
  constructor(
    { root }: Shape,
    private readonly source: string,
    private readonly strict: boolean,
  ) {
    // The document has a plan, as any element has, but neither a tag nor a place.
    this.frame = new Frame(
      undefined,
      undefined as never,
      undefined as never,
      planOf(root),
      undefined as never,
    );
    this.cutter = new MarkupCutter(source);
  }

  get value(): unknown {
    return this.frame.value;
  }

  open(tag: StartTag): void {
    if (this.skipping > 0) return void this.skipping++;
    if (this.kept) return this.kept.builder.open(tag);
    const target = this.match(tag);
    if (target === undefined) return void this.skipping++;
    const { candidates } = target;
    if (candidates.length === 1 && !(target.plan ??= planOf(candidates[0].content)).isOpen) {
      return this.enter(target, candidates[0], tag);
    }
    this.kept = { builder: new TreeBuilder(), target };
    this.kept.builder.open(tag);
  }

  text(text: string, cdata: boolean): void {
    if (this.skipping > 0) return;
    if (this.kept) return this.kept.builder.text(text, cdata);
    const { frame } = this;
    if (cdata && frame.cdataStart < 0) frame.cdataStart = frame.text.length;
    frame.text += text;
    if (cdata) frame.cdataEnd = frame.text.length;
  }

  close(end: number): void {
    if (this.skipping > 0) return void this.skipping--;
    if (!this.kept) return this.leave();
    const { builder, target } = this.kept;
    builder.close(end);
    if (!builder.tree) return;
    this.kept = undefined;
    this.replay(target, builder.tree);
  }

  /** Decides what a child of the current element is. Nothing means that it is skipped. */
  private match(tag: StartTag): Target | undefined {
    const { frame } = this;
    const { plan } = frame;
    if (plan.isMixed) this.placeTextRun(frame);
    const bindings = plan.elements.get(tag.local);
    if (bindings !== undefined) {
      for (const binding of bindings) {
        if (binding.namespace !== tag.namespace || !fitsPlace(binding, frame, tag)) continue;
        return binding.leaf.keyed === undefined ? binding : this.keyedTarget(binding, tag);
      }
    }
    const markup = plan.layout.markup[0];
    if (markup) return { leaf: markup, candidates: [], plan: undefined };

    const { kind } = plan.content;
    const isOwn = frame.parent === undefined || isOwnNamespace(frame, tag.namespace);
    const mayBeKept =
      kind === 'any' || (kind === 'object' && (!this.strict || plan.layout.maps.length > 0));
    if (isOwn && mayBeKept) return targetForUndeclared(frame, tag);
    if (!isOwn && !this.strict) return undefined;
    throw frame.error(this.source, this.unexpected(tag), `/${clip(tag.name)}`, tag);
  }

  private unexpected(tag: StartTag): string {
    const { plan, parent } = this.frame;
    const names = plan.layout.elements.map(({ node }) => node.name);
    const withNamespace = names.some(({ namespace }) => namespace !== tag.namespace);
    const found = describeName('element', tag, withNamespace);
    if (plan.content.kind === 'object' || plan.content.kind === 'any')
      return `Found ${found}, which is not declared`;
    const expected = plan.scalar
      ? describeScalar(plan.scalar)
      : [...new Set(names.map((name) => describeName('element', name, withNamespace)))].join(
          ' or ',
        );
    return `${parent ? 'Expected' : 'Wrong root: expected'} ${expected || 'text'}, but found ${found}`;
  }

  private keyedTarget({ leaf, candidates }: Binding, tag: StartTag): Target {
    const key = tag.attributes.find(({ name }) => name === leaf.keyed)?.value;
    if (key !== undefined)
      return { leaf, candidates, key, keyAttribute: leaf.keyed, plan: undefined };
    throw this.frame.error(
      this.source,
      `The attribute "${leaf.keyed}" is missing`,
      `/${clip(tag.name)}`,
      tag,
    );
  }

  private replay(target: Target, tree: Tree): void {
    const parent = this.frame;
    if (target.candidates.length === 0) {
      const text = this.cutter.outer(tree, parent.tag.scope, parent.element.defaultNamespace);
      if (place(parent, target.leaf, text)) return;
      const [holder, key] = slotOf(parent, target.leaf);
      return define(holder, key, (holder[key] as string) + text);
    }
    const element =
      target.candidates.length > 1 ? choose(target.candidates, tree) : target.candidates[0];
    if (element instanceof UnknownTag) {
      const problem = `Expected one of ${element.expected.map(quote).join(', ')}, but found ${quote(element.found)}`;
      throw parent.error(this.source, problem, `/${clip(tree.tag.name)}`, tree.tag);
    }
    this.enter(target, element, tree.tag);
    if (this.frame.plan.isOpen) this.frame.text = this.cutter.inner(tree, element.defaultNamespace);
    for (const child of this.frame.plan.isOpen ? [] : tree.children) {
      if ('text' in child) this.text(child.text, child.cdata);
      else {
        const inner = this.match(child.tag);
        if (inner) this.replay(inner, child);
      }
    }
    this.leave();
  }

  private enter(target: Target, element: ElementNode, tag: StartTag): void {
    const plan = target.plan ?? planOf(element.content);
    const frame = new Frame(this.frame, target, element, plan, tag);
    const { kind } = plan.content;
    if (plan.scalar === undefined)
      frame.value = kind === 'list' ? [] : kind === 'object' || kind === 'any' ? {} : undefined;
    this.frame = frame;
    for (const attribute of tag.attributes) this.bindAttribute(frame, attribute);
    frame.previous = undefined;
  }

  private bindAttribute(frame: Frame, attribute: Attribute): void {
    const { plan, tag } = frame;
    const { name, local, namespace, value } = attribute;
    if (name === frame.target.keyAttribute || (name === 'key' && frame.element.key !== undefined))
      return;
    for (const leaf of plan.attributes.get(local) ?? []) {
      if (leaf.node.name.namespace !== namespace) continue;
      const { scalar } = leaf.node;
      const text = isXsi(attribute, 'type') ? typeName(frame.element, scalar, value) : value;
      return void place(frame, leaf, this.convert(frame, leaf, scalar, text, name));
    }
    if (namespace === XSI_NAMESPACE) return void (frame.isNil ||= local === 'nil' && isNil(tag));
    if (this.strict && plan.content.kind !== 'any') {
      throw frame.error(
        this.source,
        `Found ${describeName('attribute', attribute, false)}, which is not declared`,
        `/@${clip(name)}`,
      );
    }
    if (
      !isOwnNamespace(frame, namespace) ||
      (plan.content.kind !== 'object' && plan.content.kind !== 'any')
    )
      return;
    noteNearMiss(frame, 'attribute', attribute, tag);
    if (!isDeclared(plan.content, local)) collect(frame.value as Bag, local, value);
  }

  private leave(): void {
    const { frame } = this;
    const { target, plan } = frame;
    const parent = frame.parent as Frame;
    let value: unknown;
    if (frame.isNil) value = this.nilValue(frame);
    else if (plan.scalar === undefined) value = this.structuredValue(frame);
    else
      value = this.convert(
        frame,
        target.leaf,
        plan.scalar,
        charactersOf(frame, plan.content as TextNode),
      );

    if (target.key !== undefined) this.placeEntry(parent, frame, target.key, value);
    else if (!place(parent, target.leaf, value)) {
      // An untyped property may hold a list, which is written as a repeated element.
      if (plan.content.kind === 'any' && fieldOf(target.leaf))
        collect(...slotOf(parent, target.leaf), value);
      else
        throw frame.error(
          this.source,
          `The element <${clip(frame.tag.name)}> may appear only once`,
        );
    }
    this.frame = parent;
  }

  private placeEntry(parent: Frame, frame: Frame, key: string, value: unknown): void {
    const { leaf } = frame.target;
    parent.hasEntries = true;
    if (isDeclared(holderOf(parent, leaf), key)) return;
    const holder = reach(parent, leaf) as Bag;
    if (frame.plan.content.kind === 'any') collect(holder, key, value);
    else if (own(holder, key) === undefined) define(holder, key, value);
    else throw frame.error(this.source, `The key ${quote(key)} may appear only once`);
  }

  private nilValue(frame: Frame): unknown {
    const { plan, value } = frame;
    const hasContent = frame.previous !== undefined || frame.hasEntries || !isBlank(frame.text);
    if (hasContent) throw frame.error(this.source, 'An element with xsi:nil="true" must be empty');
    // With attributes, or a text that may be null where the element may not, only the text is nil.
    const isTextNil = plan.text?.node.facts.nullable && !frame.element.facts.nullable;
    if (plan.content.kind !== 'object' || !(isTextNil || Object.keys(value as Bag).length > 0))
      return null;
    if (plan.text) place(frame, plan.text, null);
    return this.finish(frame);
  }

  private structuredValue(frame: Frame): unknown {
    const { plan, text } = frame;
    const { content } = plan;
    if (content.kind === 'any') {
      const bag = frame.value as Bag;
      const isEmpty = Object.keys(bag).length === 0;
      if (isEmpty && !(content.object && isBlank(text))) return text;
      if (!isBlank(text)) collect(bag, '#text', text);
      return bag;
    }
    if (plan.isMixed) this.placeTextRun(frame);
    else if (plan.isOpen) this.placeText(frame, plan.layout.markup[0], text, text);
    else if (plan.text) {
      const characters = charactersOf(frame, plan.text.node);
      if (characters !== '' || isDemanded(frame, plan.text)) {
        this.placeText(
          frame,
          plan.text,
          characters,
          this.convert(frame, plan.text, plan.text.node.scalar, characters),
        );
      }
    } else if (!isBlank(text)) {
      const expected = content.kind === 'list' ? 'a list of elements' : 'elements';
      throw frame.error(
        this.source,
        `Expected ${expected}, but found the text ${quote(trim(text))}`,
      );
    }
    return this.finish(frame);
  }

  private placeText(frame: Frame, leaf: Leaf, characters: string, value: unknown): void {
    if (characters !== '' || isDemanded(frame, leaf)) place(frame, leaf, value);
  }

  /** In mixed content, the text since the last element is an item of its own. */
  private placeTextRun(frame: Frame): void {
    const { texts } = frame.plan.layout;
    const filled = (peek(frame.value, texts[0]) as unknown[] | undefined)?.length ?? 0;
    const leaf =
      texts.find((each) => positionOf(each) < 0 || positionOf(each) === filled) ??
      texts.find((each) => positionOf(each) > filled);
    const isExpected = leaf !== undefined && (positionOf(leaf) < 0 || positionOf(leaf) === filled);
    if (leaf && frame.text !== '' && (isExpected || !isBlank(frame.text))) {
      place(frame, leaf, this.convert(frame, leaf, leaf.node.scalar, frame.text));
    } else if (!isBlank(frame.text)) {
      throw frame.error(
        this.source,
        `Found the text ${quote(trim(frame.text))} where none was expected`,
      );
    }
    frame.text = '';
  }

  private finish(frame: Frame): unknown {
    const miss = frame.misses && findNearMiss(frame);
    if (miss) throw frame.error(this.source, miss.problem, miss.step, miss.tag);
    if (frame.holes) for (const [holder, key] of frame.holes) Reflect.deleteProperty(holder, key);
    if (frame.plan.hasDefaults) complete(frame.plan.content, frame.value);
    return frame.value;
  }

  /** `undefined` stands for an optional value that was sent empty. */
  private convert(
    frame: Frame,
    leaf: Leaf,
    scalar: Scalar,
    text: string,
    attribute?: string,
  ): unknown {
    const value = scalarValue(scalar, text);
    if (value !== INVALID && value !== undefined) return value;
    const field =
      frame.target.key === undefined || leaf !== frame.target.leaf ? fieldOf(leaf) : undefined;
    if (value === undefined && field?.required === false) return undefined;
    if (value === undefined && field?.facts.nullable) return null;
    const found = value === undefined ? 'it is empty' : `found ${quote(trim(text))}`;
    throw frame.error(
      this.source,
      `Expected ${describeScalar(scalar)}, but ${found}`,
      attribute ? `/@${clip(attribute)}` : '',
    );
  }
}

/** A tuple's place must not be taken yet, and an `<entry>` for a declared key must carry that key. */
function fitsPlace({ position, leaf }: Binding, frame: Frame, tag: StartTag): boolean {
  const { key } = leaf.node;
  if (key !== undefined)
    return tag.attributes.some(({ name, value }) => name === 'key' && value === key);
  return (
    position < 0 || position >= ((peek(frame.value, leaf) as unknown[] | undefined)?.length ?? 0)
  );
}

/** Whether empty text still has to be placed: it is required, and so is all that it is flattened into. */
function isDemanded(frame: Frame, { path }: Leaf): boolean {
  let holder = frame.value;
  return path.every((hop) => {
    if (hop.kind !== 'field') return true;
    holder = own(holder, hop.field.key);
    return hop.field.required || holder !== undefined;
  });
}

/** Where CDATA is declared, blanks around the sections are layout. */
function charactersOf({ text, cdataStart, cdataEnd }: Frame, node: TextNode): string {
  if (cdataStart < 0 || !node.cdata) return text;
  const isPadded = isBlank(text.slice(0, cdataStart)) && isBlank(text.slice(cdataEnd));
  return isPadded ? text.slice(cdataStart, cdataEnd) : text;
}

/** An `xsi:type` has the sender's prefix; the value is the one that the schema spells. */
function typeName(element: ElementNode, scalar: Scalar, written: string): string {
  const local = localPart(trim(written));
  const known = [...(element.discriminator?.tags ?? []), ...(scalar.enum ?? [])].map(String);
  return known.find((name) => localPart(name) === local) ?? written;
}
