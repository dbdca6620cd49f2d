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
  type StreamPlaceholder,
  type WriteListeners,
  type WriterOptions,
} from './write-state.js';

/** A document in three parts, whose list is written a few items at a time. */
export interface ListEncoder {
  readonly head: Buffer;
  /** `first` is the index of the first of these items in the whole list. */
  items(items: readonly unknown[], first: number): Buffer;
  readonly tail: Buffer;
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

  /** Splits the document for `value` at `list`, an empty array inside it that stands for a stream. */
  split(value: unknown, list: readonly unknown[]): ListEncoder {
    const placeholder: StreamPlaceholder = { list };
    const [head, tail] = this.withState('local', (out) => {
      out.placeholder = placeholder;
      this.document(out, value);
      if (!placeholder.found)
        throw new WriteFailure(
          'wrong-type',
          'the schema has no list where the value has a stream.',
        );
      return this.textOf(out).split('\0');
    });
    const { item, indent, pretty } = placeholder.found as Required<StreamPlaceholder>['found'];
    return {
      head: this.charset?.encode(head) ?? Buffer.from(head),
      tail: this.charset?.encode(tail, false) ?? Buffer.from(tail),
      items: (items, first) =>
        this.part((out) => {
          Object.assign(out, { indent, pretty, rootEnd: 0 });
          items.forEach((held, offset) => {
            try {
              item(out, jsonValue(held, first + offset) ?? null, first + offset);
            } catch (error) {
              throw WriteFailure.at(error, first + offset);
            }
          });
        }),
    };
  }

  private whole<T>(value: unknown, keepsUndeclared: boolean, take: (out: WriteState) => T): T {
    return this.withState('unused', (out) => {
      out.keepsUndeclared = keepsUndeclared;
      if (keepsUndeclared) out.sizeLimit = sizeLimitFor(value);
      this.document(out, value);
      if (out.xsi === 'needed') out.insert(XSI_DECLARATION, out.rootEnd);
      return take(out);
    });
  }

  private document(out: WriteState, value: unknown): void {
    out.tag(this.prolog);
    this.emit(out, jsonValue(value, '') ?? null);
  }

  /**
   * The root's start tag is sent before a stream's first null is seen, so each nil element declares
   * `xsi`.
   */
  private part(write: (out: WriteState) => void): Buffer {
    return this.withState('local', (out) => {
      write(out);
      return this.bytesOf(out, false);
    });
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
