import { elementsOf, type Shape } from '../../shape/nodes.js';
import { jsonValue } from '../json-value.js';
import { charsetOf, type Charset } from './charset.js';
import { compile } from './emit.js';
import { fitCharset } from './fit-charset.js';
import { prologOf } from './prolog.js';
import { sizeLimitFor } from './size-limit.js';
import { Tag } from './tag.js';
import { WriteFailure } from './write-failure.js';
import {
  WriteState,
  XSI_DECLARATION,
  type Emit,
  type Placeholders,
  type WriteListeners,
  type WriterOptions,
} from './write-state.js';

/** A document without the items of some lists, which are written one at a time. */
export interface SplitDocument {
  /** What comes before, between and after the gaps. */
  readonly texts: readonly Buffer[];
  /** In the document's order. */
  readonly gaps: readonly {
    readonly list: readonly unknown[];
    readonly encode: (item: unknown, index: number) => Buffer;
  }[];
}

export class Writer {
  private readonly options: WriterOptions;
  private readonly charset: Charset | undefined;
  private readonly emit: Emit;
  private readonly prolog: Tag;
  private readonly rootName: string;
  private readonly declaresXsi: boolean;

  /** @param options are overridden by the Shape's own dialect */
  constructor(
    private readonly shape: Shape,
    options: WriterOptions = {},
    private readonly listeners: WriteListeners = {},
  ) {
    const { root, stylesheet, dialect } = shape;
    this.options = { ...options, ...dialect };
    this.charset = charsetOf(this.options.encoding);
    this.prolog = new Tag(prologOf(this.options, stylesheet));
    this.emit = compile(root, { content: root, defaultNamespace: '' }, true);
    this.declaresXsi = shape.prefixes.has('xsi');
    this.rootName = elementsOf(root).at(-1)?.name.local ?? '';
  }

  /**
   * With `keepsUndeclared`, properties that a closed object would drop are written too. The value
   * may then come from a client, so the XML is limited to a multiple of its size as JSON.
   */
  encode(value: unknown, keepsUndeclared = false): Buffer {
    return this.whole(value, keepsUndeclared, (out) => this.bytesOf(out, true));
  }

  write(value: unknown, keepsUndeclared = false): string {
    return this.whole(value, keepsUndeclared, (out) => this.textOf(out));
  }

  /** Returns a string or a Buffer, whichever is cheaper to make. */
  encodeOrWrite(value: unknown): Buffer | string {
    return this.whole(value, false, (out) =>
      this.charset ? this.bytesOf(out, true) : out.toAsciiOrBuffer(),
    );
  }

  /**
   * Splits the document for `value` at `lists`, empty arrays inside it that stand for streams with
   * at least one item. A list that cannot be written item by item gets no gap.
   */
  split(value: unknown, lists: ReadonlySet<readonly unknown[]>): SplitDocument {
    const placeholders: Placeholders = { lists, found: [] };
    const [text, xsi] = this.withState('unused', (out) => {
      out.placeholders = placeholders;
      this.document(out, value);
      // The root's start tag is sent before a stream's first null is seen. Unless it has `xsi` for
      // another reason, each nil element of an item declares it.
      return [this.textOf(out), out.xsi === 'unused' ? 'local' : 'declared'] as const;
    });
    return {
      texts: text
        .split('\0')
        .map((part, at) => this.charset?.encode(part, at === 0) ?? Buffer.from(part)),
      gaps: placeholders.found.map(({ list, item, indent, pretty }) => ({
        list,
        encode: (held, index) =>
          this.withState(xsi, (out) => {
            out.indent = indent;
            out.pretty = pretty;
            out.rootEnd = 0;
            try {
              item(out, jsonValue(held, index) ?? null, index);
            } catch (error) {
              throw WriteFailure.at(error, index);
            }
            return this.bytesOf(out, false);
          }),
      })),
    };
  }

  private whole<T>(value: unknown, keepsUndeclared: boolean, take: (out: WriteState) => T): T {
    return this.withState('unused', (out) => {
      out.keepsUndeclared = keepsUndeclared;
      if (keepsUndeclared) out.sizeLimit = sizeLimitFor(value);
      this.document(out, value);
      return take(out);
    });
  }

  private document(out: WriteState, value: unknown): void {
    out.tag(this.prolog);
    this.emit(out, jsonValue(value, '') ?? null);
    if (out.xsi === 'needed') out.insert(XSI_DECLARATION, out.rootEnd);
  }

  private textOf(out: WriteState): string {
    return this.charset ? fitCharset(out.toString(), this.charset) : out.toString();
  }

  private bytesOf(out: WriteState, isStart: boolean): Buffer {
    return this.charset ? this.charset.encode(this.textOf(out), isStart) : out.toBuffer();
  }

  private withState<T>(xsi: WriteState['xsi'], use: (out: WriteState) => T): T {
    const out = new WriteState(this.options, this.charset, this.listeners, this.shape.prefixes);
    out.xsi = this.declaresXsi ? 'declared' : xsi;
    try {
      return use(out);
    } catch (error) {
      const failure = isStackOverflow(error)
        ? new WriteFailure('too-deep', 'the value is nested too deep.')
        : error;
      throw failure instanceof WriteFailure ? failure.toError(this.rootName) : failure;
    } finally {
      out.release();
    }
  }
}

/** How much stack a level takes depends on the Shape and on the JIT, so no fixed depth rules this out. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}
