import { escapeConstant } from '../write/tag.js';
import { errorAt, tagStart } from './position.js';
import type { Scope } from './scope.js';
import { childElements, type Tree } from './tree.js';

const WORD = /[^\s<>"'/=:]+:?/g;
/** How much the copied declarations may add, as a multiple of the document's length. */
const MAX_GROWTH = 16;

/**
 * Cuts open content out of a document as it was sent. Each top element gets the declarations that
 * it needs from the elements around it, so that the text stands alone.
 */
export class MarkupCutter {
  private allowance: number;

  constructor(private readonly source: string) {
    this.allowance = Math.max(source.length * MAX_GROWTH, 65536);
  }

  /** `defaultNamespace` is the one that will be in force where the text is written back. */
  inner(tree: Tree, defaultNamespace: string): string {
    if (tree.end === tree.tag.end) return '';
    let from = tree.tag.end;
    let text = '';
    for (const child of childElements(tree)) {
      text += this.cut(from, tagStart(this.source, child.tag.end));
      text += this.outer(child, tree.tag.scope, defaultNamespace);
      from = child.end;
    }
    return text + this.cut(from, tagStart(this.source, tree.end));
  }

  outer({ tag, end }: Tree, around: Scope, defaultNamespace: string): string {
    const start = tagStart(this.source, tag.end);
    const text = this.cut(start, end);
    const missing = new Map<string, string>();
    if (around.defaultNamespace !== defaultNamespace && /<[^\s:/>!?<]+[\s/>]/.test(text)) {
      missing.set('', around.defaultNamespace);
    }
    // Any word before a colon may be a prefix: values such as xsi:type hold them too.
    for (const word of new Set(text.includes(':') ? text.match(WORD) : [])) {
      const namespace = word.endsWith(':') && word !== 'xml:' && around.resolve(word.slice(0, -1));
      if (namespace) missing.set(word.slice(0, -1), namespace);
    }
    const declarations = [...missing]
      .filter(([prefix]) => tag.scope === around || !tag.scope.declared.has(prefix))
      .map(
        ([prefix, namespace]) => ` xmlns${prefix && ':'}${prefix}="${escapeConstant(namespace)}"`,
      )
      .join('');
    this.allowance -= declarations.length;
    if (this.allowance < 0) {
      throw errorAt(
        this.source,
        start,
        'The open content needs too many copies of its namespace declarations',
      );
    }
    const nameEnd = 1 + tag.name.length;
    return text.slice(0, nameEnd) + declarations + text.slice(nameEnd);
  }

  private cut(from: number, to: number): string {
    return this.source.slice(from, to).replace(/\r\n?/g, '\n');
  }
}
