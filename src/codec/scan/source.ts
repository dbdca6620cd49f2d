import { clip, XmlReadError, type ReadErrorCode } from '../errors.js';
import { HAS_MARKUP, isBlankCode, NEEDS_NORMALIZING, NOT_ASCII } from './byte-classes.js';
import { withXmlReferences } from './html-entities.js';
import {
  DOCUMENT_START,
  positionAt,
  type Location,
  type Origin,
  type Position,
} from './position.js';
import type { DocumentBytes, TagName } from './tag-name.js';
import { unescape, type TextContext } from './unescape.js';

/** From this length V8 makes a substring a view of its parent, which would keep that alive. */
const VIEW_LENGTH = 13;
const WINDOW = 4096;
const MAX_STEPS = 12;

/**
 * A document in valid UTF-8, or the part of one that a stream holds, and the elements that are open in it. Each string that it returns is a
 * copy, so none keeps the document in memory.
 */
export class Source implements DocumentBytes {
  view: DataView;
  origin = DOCUMENT_START;
  /** How many elements are open. */
  depth = 0;
  /** Their names, the root's first. */
  protected readonly open: TagName[] = [];
  /**
   * A few kilobytes as a string. Cutting a short string from it is faster than decoding the bytes.
   */
  private window = '';
  private windowStart = 0;

  constructor(
    public bytes: Buffer,
    readonly toleratesEntities: boolean = false,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** For a stream, when more has arrived. */
  replaceBytes(bytes: Buffer, origin: Origin): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.origin = origin;
    this.window = '';
  }

  /** The unescaped text between two offsets. `flags` are those that the scanner found for it. */
  string(start: number, end: number, flags: number, context: TextContext): string {
    const { bytes } = this;
    if ((flags & (HAS_MARKUP | NEEDS_NORMALIZING)) !== 0)
      return this.toleratesEntities
        ? this.unescapeTolerated(start, end, context)
        : unescape(bytes, start, end, context);
    if ((flags & NOT_ASCII) !== 0) return bytes.toString('utf8', start, end);
    if (end - start >= VIEW_LENGTH) return bytes.toString('latin1', start, end);
    if (start < this.windowStart || end > this.windowStart + this.window.length) {
      this.window = bytes.toString('latin1', start, start + WINDOW);
      this.windowStart = start;
    }
    return this.window.substring(start - this.windowStart, end - this.windowStart);
  }

  private unescapeTolerated(start: number, end: number, context: TextContext): string {
    // `unescape` looks one byte past a reference, so the "<" or quote after the text comes along.
    const xml = withXmlReferences(this.bytes, start, end + 1);
    return unescape(xml, 0, xml.length - 1, context);
  }

  /** The markup between two offsets, in a form that any XML parser reads. */
  markup(start: number, end: number): string {
    return this.toleratesEntities
      ? withXmlReferences(this.bytes, start, end).toString()
      : this.verbatim(start, end);
  }

  /** The text between two offsets, as it was sent. */
  verbatim(start: number, end: number): string {
    let high = end - start < VIEW_LENGTH ? 0 : 0x80;
    for (let at = start; at < end && high < 0x80; at++) high |= this.bytes[at];
    return this.string(start, end, high < 0x80 ? 0 : NOT_ASCII, 'text');
  }

  startsWith(ascii: string, at: number): boolean {
    if (at + ascii.length > this.bytes.length) return false;
    for (let index = 0; index < ascii.length; index++)
      if (this.bytes[at + index] !== ascii.charCodeAt(index)) return false;
    return true;
  }

  /** The first offset from `at` on that is not a blank. */
  pastBlanks(at: number): number {
    const { bytes } = this;
    while (at < bytes.length && isBlankCode(bytes[at])) at++;
    return at;
  }

  positionOf(at: Location): Position {
    const { bytes, origin } = this;
    return typeof at === 'number' ? positionAt(bytes, Math.min(at, bytes.length), origin) : at;
  }

  errorAt(at: Location, code: ReadErrorCode, problem: string, path = ''): XmlReadError {
    const { line, column } = this.positionOf(at);
    return new XmlReadError(problem, line, column, path, code);
  }

  /** An error whose path is that of the open elements. */
  refusal(code: ReadErrorCode, problem: string, at: number): XmlReadError {
    const steps = this.open.slice(0, Math.min(this.depth, MAX_STEPS));
    const path = steps.map((name) => `/${clip(name.qualified)}`).join('');
    return this.errorAt(at, code, problem, path);
  }

  malformed(problem: string, at: number): XmlReadError {
    return this.refusal('not-well-formed', `The XML is not well-formed: ${problem}`, at);
  }

  /** What stands at an offset, for a message. */
  describe(at: number): string {
    const [character] = this.bytes.toString('utf8', at, at + 4);
    return character === undefined ? 'the end of the document' : JSON.stringify(character);
  }
}
