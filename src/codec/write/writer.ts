import { elementsOf, type Shape } from '../../shape/nodes.js';
import { charsetOf, type Charset } from './charset.js';
import { compile } from './emit.js';
import { Fault } from './write-failure.js';
import { fitCharset } from './fit-charset.js';
import { ceilingFor } from './size-limit.js';
import { jsonValue } from '../json-value.js';
import {
  Pen,
  XSI_DECLARATION,
  type Emit,
  type Gap,
  type WriteListeners,
  type PenOptions,
} from './write-state.js';
import { prologOf } from './prolog.js';
import { Tag } from './tag.js';

/** A document in three parts, whose list is written a few items at a time. */
export interface ListEncoder {
  readonly head: Buffer;
  /** `first` is the index of the first of these items in the whole list. */
  items(items: readonly unknown[], first: number): Buffer;
  readonly tail: Buffer;
}

export class Writer {
  private readonly options: PenOptions;
  private readonly charset: Charset | undefined;
  private readonly emit: Emit;
  private readonly prolog: Tag;
  private readonly rootName: string;

  /** @param options give way to the Shape's own dialect */
  constructor(
    private readonly shape: Shape,
    options: PenOptions = {},
    private readonly listeners: WriteListeners = {},
  ) {
    const { root, stylesheet, dialect } = shape;
    this.options = { ...options, ...dialect };
    this.charset = charsetOf(this.options.encoding);
    this.prolog = new Tag(prologOf(this.options, stylesheet));
    this.emit = compile(root, { content: root, defaultNamespace: '' }, true);
    this.rootName = elementsOf(root).at(-1)?.name.local ?? '';
  }

  /**
   * With `verbatim`, properties that a closed object would drop are written too. The value may then
   * be a stranger's, so the XML is held to a multiple of its size.
   */
  encode(value: unknown, verbatim = false): Buffer {
    return this.whole(value, verbatim, (pen) => this.bytesOf(pen, true));
  }

  write(value: unknown, verbatim = false): string {
    return this.whole(value, verbatim, (pen) => this.textOf(pen));
  }

  /** For a caller that takes either. */
  encodeOrWrite(value: unknown): Buffer | string {
    return this.whole(value, false, (pen) =>
      this.charset ? this.bytesOf(pen, true) : pen.toAsciiOrBuffer(),
    );
  }

  /** Splits the document for `value` at `list`, an empty array inside it that stands for a stream. */
  split(value: unknown, list: readonly unknown[]): ListEncoder {
    const gap: Gap = { list };
    const [head, tail] = this.withPen('local', (pen) => {
      pen.gap = gap;
      this.document(pen, value);
      if (!gap.found)
        throw new Fault('wrong-type', 'the schema has no list where the value has a stream.');
      return this.textOf(pen).split('\0');
    });
    const { item, indent, pretty } = gap.found as Required<Gap>['found'];
    return {
      head: this.charset?.encode(head) ?? Buffer.from(head),
      tail: this.charset?.encode(tail, false) ?? Buffer.from(tail),
      items: (items, first) =>
        this.part((pen) => {
          Object.assign(pen, { indent, pretty, rootEnd: 0 });
          items.forEach((held, offset) => {
            try {
              item(pen, jsonValue(held, first + offset) ?? null, first + offset);
            } catch (error) {
              throw Fault.at(error, first + offset);
            }
          });
        }),
    };
  }

  private whole<T>(value: unknown, verbatim: boolean, take: (pen: Pen) => T): T {
    return this.withPen('unused', (pen) => {
      pen.verbatim = verbatim;
      if (verbatim) pen.ceiling = ceilingFor(value);
      this.document(pen, value);
      if (pen.xsi === 'needed') pen.insert(XSI_DECLARATION, pen.rootEnd);
      return take(pen);
    });
  }

  private document(pen: Pen, value: unknown): void {
    pen.tag(this.prolog);
    this.emit(pen, jsonValue(value, '') ?? null);
  }

  /** The root is gone by the time that a stream's first null comes, so each nil declares `xsi`. */
  private part(write: (pen: Pen) => void): Buffer {
    return this.withPen('local', (pen) => {
      write(pen);
      return this.bytesOf(pen, false);
    });
  }

  private textOf(pen: Pen): string {
    return this.charset ? fitCharset(pen.toString(), this.charset) : pen.toString();
  }

  private bytesOf(pen: Pen, isStart: boolean): Buffer {
    return this.charset ? this.charset.encode(this.textOf(pen), isStart) : pen.toBuffer();
  }

  private withPen<T>(xsi: Pen['xsi'], use: (pen: Pen) => T): T {
    const pen = new Pen(this.options, this.charset, this.listeners);
    pen.xsi = this.shape.declaresXsi ? 'declared' : xsi;
    try {
      return use(pen);
    } catch (error) {
      const fault = isStackOverflow(error)
        ? new Fault('too-deep', 'the value is nested too deep.')
        : error;
      throw fault instanceof Fault ? fault.toError(this.rootName) : fault;
    } finally {
      pen.release();
    }
  }
}

/** How much stack a level takes depends on the Shape and on the JIT, so no fixed depth rules this out. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}
