import type { ReadLimits } from '../../options/limits.js';
import { clip, quote } from '../errors.js';
import { Attribute, duplicateAmong } from './attributes.js';
import {
  AMPERSAND,
  BANG,
  GREATER,
  HAS_MARKUP,
  IN_TEXT,
  LESS,
  NONCHARACTER_START,
  NOT_ASCII,
  NOT_BLANK,
  QUESTION,
  SLASH,
  STOP,
} from './byte-classes.js';
import { pastCdata, pastCharacter, pastCommentOrInstruction, pastReference } from './markup.js';
import { readName } from './names.js';
import { declarationProblem, Namespaces } from './namespaces.js';
import { pastMisc, readProlog } from './prolog.js';
import { Source } from './source.js';
import type { TagName } from './tag-name.js';

export const NO_LIMITS: ReadLimits = { depth: Infinity, attributes: Infinity };

/**
 * Steps through a document from tag to tag, and checks all that it passes against XML 1.0,
 * Namespaces and the limits. It starts inside the root element, and makes no string unless asked.
 */
export class Scanner extends Source {
  /** The offset just past the tag that was read last. */
  at = 0;
  /** The text before that tag, and what it holds. */
  textStart = 0;
  textEnd = 0;
  textFlags = 0;
  /** The start tag that was read last. Its namespace declarations are not among its attributes. */
  tagStart = 0;
  name!: TagName;
  namespace = '';
  attributeCount = 0;
  readonly attributes: Attribute[] = [];
  readonly namespaces = new Namespaces();
  /** Whether that tag closes itself, as `<a/>` does. */
  isEmpty = false;

  /** The name of the element that has just ended, if no other has started since. */
  private sibling: TagName | undefined = undefined;
  private readonly maxDepth: number;
  private readonly maxAttributes: number;

  constructor(
    bytes: Buffer,
    { depth = 100, attributes = 256 }: ReadLimits = {},
    toleratesEntities?: boolean,
  ) {
    super(bytes, toleratesEntities);
    this.maxDepth = Math.min(depth, 2 ** 30 - 1);
    this.maxAttributes = Math.min(attributes, 2 ** 30 - 1);
    this.startTag(readProlog(this).root, undefined);
  }

  /** Goes on to the next tag. True if it starts a child, and false if it ends the current element. */
  next(): boolean {
    const { bytes } = this;
    const at = this.pastText(this.at);
    if (this.isEmpty) this.leave(at);
    else if (bytes[at + 1] === SLASH) this.leave(this.endTag(at));
    else return (this.child(at), true);
    return false;
  }

  /**
   * A shortcut for the commonest element: `<name>text</name>`, with only blanks before it. If that
   * comes next, this goes past it and leaves its text as the last one. Otherwise it stays where it is.
   * The path of an error in that text lacks the element, so report the one that `next` throws.
   */
  nextText(name: TagName, namespace: string): boolean {
    const { bytes } = this;
    const start = this.pastBlanks(this.at);
    const { length } = name;
    if (
      this.isEmpty ||
      start + length + 2 >= bytes.length ||
      bytes[start + length + 1] !== GREATER ||
      bytes[start] !== LESS ||
      !name.isAt(this, start + 1) ||
      this.depth >= this.maxDepth ||
      namespace !==
        (name.prefix === '' ? this.namespaces.defaultNamespace : this.namespaces.of(name))
    )
      return false;
    const end = this.pastText(start + length + 2);
    if (
      bytes[end + 1] !== SLASH ||
      !name.isAt(this, end + 2) ||
      bytes[end + length + 2] !== GREATER
    )
      return false;
    this.at = end + length + 3;
    this.sibling = name;
    return true;
  }

  /** Checks the text from an offset up to the next tag, and gives where that starts. */
  private pastText(from: number): number {
    const { bytes } = this;
    const last = bytes.length - 1;
    let at = from;
    let flags = 0;
    while (!this.isEmpty) {
      for (let kind; at < last && (kind = IN_TEXT[bytes[at]]) !== STOP; at++) flags |= kind;
      if (at >= last) throw this.unclosed();
      const byte = bytes[at];
      if (byte === LESS && bytes[at + 1] !== BANG && bytes[at + 1] !== QUESTION) break;
      flags |=
        byte === LESS || byte === AMPERSAND
          ? HAS_MARKUP
          : byte === NONCHARACTER_START
            ? NOT_BLANK | NOT_ASCII
            : NOT_BLANK;
      at = this.pastSpecial(at);
    }
    this.textStart = from;
    this.textEnd = at;
    this.textFlags = flags;
    return at;
  }

  /**
   * The text before the tag that was read last. `isCdata` leaves out blanks around CDATA sections.
   */
  text(isCdata = false): string {
    return this.string(this.textStart, this.textEnd, this.textFlags, isCdata ? 'cdata' : 'text');
  }

  attribute(local: string, namespace = ''): Attribute | undefined {
    for (let index = 0; index < this.attributeCount; index++) {
      const attribute = this.attributes[index];
      if (attribute.name.local === local && attribute.namespace === namespace) return attribute;
    }
    return undefined;
  }

  /** Goes past the end of the current element. */
  skip(): void {
    for (const { depth } = this; this.depth >= depth;) this.next();
  }

  /**
   * Ends the current element at an offset. The bytes up to there must have been checked already.
   */
  leave(end: number): void {
    if (this.namespaces.depth === this.depth) this.namespaces.leave();
    this.sibling = this.open[--this.depth];
    this.isEmpty = false;
    this.at = end;
  }

  /**
   * Goes back to just after the start tag of the element that is, or last was, open at this depth.
   */
  rewind(tagStart: number, depth: number): void {
    const name = this.open[depth - 1];
    while (this.depth >= depth) this.leave(tagStart);
    // A start tag that a stream has only half of may have declared some.
    while (this.namespaces.depth >= depth) this.namespaces.leave();
    this.startTag(tagStart, name);
  }

  /** Checks what follows the root element. */
  finish(): void {
    const at = pastMisc(this, this.at);
    if (at === this.bytes.length) return;
    const what =
      this.bytes[at] === LESS
        ? 'a document has only one root element'
        : 'text follows the root element';
    throw this.malformed(what, at);
  }

  private child(at: number): void {
    const { sibling } = this;
    const parent = this.open[this.depth - 1];
    const guess = sibling === undefined ? parent.firstChild : sibling.nextSibling;
    this.startTag(at, guess);
    if (this.name === guess || !this.name.isCached) return;
    if (sibling === undefined) parent.firstChild = parent.isCached ? this.name : undefined;
    else if (sibling.isCached) sibling.nextSibling = this.name;
  }

  private startTag(start: number, guess: TagName | undefined): void {
    if (this.depth >= this.maxDepth)
      throw this.refusal(
        'too-deep',
        `Elements are nested too deep: the depth limit is ${this.maxDepth}`,
        start,
      );
    const name = readName(this, start + 1, guess);
    const end = start + 1 + name.length;
    this.tagStart = start;
    this.attributeCount = 0;
    this.at = this.bytes[end] === GREATER ? end + 1 : this.restOfTag(name, end);
    this.name = name;
    this.namespace = name.prefix === '' ? this.namespaces.defaultNamespace : this.namespaceOf(name);
    this.sibling = undefined;
    this.open[this.depth++] = name;
  }

  /** Reads the attributes, and gives the offset past the tag. */
  private restOfTag(element: TagName, from: number): number {
    const { bytes, attributes } = this;
    let previous = element;
    let hasPrefixes = false;
    let at = this.pastBlanks(from);
    for (let total = 1; bytes[at] !== GREATER; total++, at = this.pastBlanks(from)) {
      if (bytes[at] === SLASH && bytes[at + 1] === GREATER) {
        this.isEmpty = true;
        at++;
        break;
      }
      if (at === from)
        throw this.malformed(
          `expected a space, ">" or "/>" in the tag <${clip(element.qualified)}>, but found ${this.describe(at)}`,
          at,
        );
      if (total > this.maxAttributes)
        throw this.refusal(
          'too-many-attributes',
          `An element has too many attributes: the limit is ${this.maxAttributes}`,
          this.tagStart,
        );
      const name = readName(this, at, previous.nextAttribute);
      if (previous.nextAttribute !== name && previous.isCached && name.isCached)
        previous.nextAttribute = name;
      previous = name;
      if (this.attributeCount === attributes.length) attributes.push(new Attribute(this, name));
      const attribute = attributes[this.attributeCount];
      from = attribute.read(name, at + name.length);
      if (name.isDeclaration) this.declare(attribute);
      else {
        this.attributeCount++;
        hasPrefixes ||= name.prefix !== '';
      }
    }
    for (let index = 0; hasPrefixes && index < this.attributeCount; index++) {
      const attribute = attributes[index];
      if (attribute.name.prefix !== '') attribute.namespace = this.namespaceOf(attribute.name);
    }
    const duplicate = this.attributeCount > 1 && duplicateAmong(attributes, this.attributeCount);
    if (duplicate) throw this.malformed(`duplicate attribute: ${duplicate}`, this.tagStart);
    return at + 1;
  }

  private declare({ name, value }: Attribute): void {
    const problem = declarationProblem(name, value);
    if (!problem && this.namespaces.declare(name.prefix && name.local, value, this.depth + 1))
      return;
    throw this.malformed(problem ?? `duplicate attribute: ${clip(name.qualified)}`, this.tagStart);
  }

  private namespaceOf(name: TagName): string {
    const namespace = this.namespaces.of(name);
    if (namespace !== undefined) return namespace;
    throw this.malformed(
      `the prefix ${quote(name.prefix)} is not declared. Add an xmlns:${clip(name.prefix)} attribute with its namespace`,
      this.tagStart,
    );
  }

  /** Gives the offset past the tag. */
  private endTag(start: number): number {
    const name = this.open[this.depth - 1];
    if (name.isAt(this, start + 2)) {
      const end = start + 2 + name.length;
      if (this.bytes[end] === GREATER) return end + 1;
      const closing = this.pastBlanks(end);
      if (this.bytes[closing] === GREATER) return closing + 1;
    }
    const found = clip(readName(this, start + 2, undefined).qualified);
    const expected = clip(name.qualified);
    throw this.malformed(
      found === expected
        ? `the tag </${found}> is not closed`
        : `unexpected close tag </${found}>, expected </${expected}>`,
      start,
    );
  }

  /** Checks and skips what is not a tag but stopped the scan of a text, such as a reference. */
  private pastSpecial(at: number): number {
    const byte = this.bytes[at];
    if (byte === AMPERSAND) return pastReference(this, at);
    if (byte !== LESS) {
      if (this.startsWith(']]>', at)) throw this.malformed('"]]>" must be written as "]]&gt;"', at);
      return pastCharacter(this, at);
    }
    const end = this.startsWith('<![CDATA[', at)
      ? pastCdata(this, at)
      : pastCommentOrInstruction(this, at);
    if (end === at) throw this.malformed('"<!" begins neither a comment nor a CDATA section', at);
    return end;
  }

  private unclosed(): Error {
    const name = clip(this.open[this.depth - 1].qualified);
    return this.malformed(
      `unclosed tag: the document ends before </${name}>`,
      this.bytes.length - 1,
    );
  }
}
