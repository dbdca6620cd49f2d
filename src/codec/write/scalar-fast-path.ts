import type { Node } from '../../shape/nodes.js';
import { ATTRIBUTE, TEXT, type Escapes } from './output.js';
import { isPlain } from './scalar-text.js';
import { startOf, Tag } from './tag.js';
import type { WriteState } from './write-state.js';

/** Writes a plain scalar between two constant tags, which is most of any document. */
export class ScalarFastPath {
  private readonly open: Tag;
  private readonly close: Tag;
  private readonly whenTrue: Tag;
  private readonly whenFalse: Tag;

  private constructor(
    open: string,
    close: string,
    private readonly escapes: Escapes,
  ) {
    this.open = new Tag(open);
    this.close = new Tag(close);
    this.whenTrue = new Tag(`${open}true${close}`);
    this.whenFalse = new Tag(`${open}false${close}`);
  }

  /** `undefined` for a node that has structure, or whose text is formatted. */
  static of(node: Node): ScalarFastPath | undefined {
    if (node.kind === 'attribute') {
      return isPlain(node.scalar)
        ? new ScalarFastPath(` ${node.name.qualified}="`, '"', ATTRIBUTE)
        : undefined;
    }
    const text = node.kind === 'element' && node.key === undefined ? node.content : node;
    if (text.kind !== 'text' || text.cdata || !isPlain(text.scalar)) return undefined;
    if (node.kind !== 'element') return new ScalarFastPath('', '', TEXT);
    return new ScalarFastPath(`${startOf(node)}>`, `</${node.name.qualified}>`, TEXT);
  }

  /** Returns false, having written nothing, for a value that needs the general path. */
  write(out: WriteState, value: unknown): boolean {
    if (out.pretty) return false;
    if (typeof value === 'string') {
      if (value.length === 0) return false;
      out.tag(this.open);
      out.text(value, this.escapes);
    } else if (typeof value === 'number' && value < 1e21 && value > -1e21) {
      out.tag(this.open);
      out.number(value);
    } else {
      if (typeof value === 'boolean') out.tag(value ? this.whenTrue : this.whenFalse);
      return typeof value === 'boolean';
    }
    out.tag(this.close);
    return true;
  }
}
