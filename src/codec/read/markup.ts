import { errorAt } from '../scan/position.js';
import type { Scanner } from '../scan/scanner.js';
import { escapeConstant } from '../write/tag.js';

const WORD = /[^\s<>"'/=:]+:?/g;
/** How much the copied declarations may add, as a multiple of the document's length. */
const MAX_GROWTH = 16;

export function cutterOf(reading: {
  scanner: Scanner;
  cutter: MarkupCutter | undefined;
}): MarkupCutter {
  return (reading.cutter ??= new MarkupCutter(reading.scanner));
}

/**
 * Cuts open content out of a document as it was sent. Each top element gets the declarations that
 * it needs from the elements around it, so that the text stands alone.
 */
export class MarkupCutter {
  private allowance: number;

  constructor(private readonly scanner: Scanner) {
    this.allowance = Math.max(scanner.bytes.length * MAX_GROWTH, 65536);
  }

  /** The current element's content. `defaultNamespace` will be in force where it is written back. */
  inner(defaultNamespace: string): string {
    const { scanner } = this;
    let text = '';
    let from = scanner.at;
    while (scanner.next()) {
      const { tagStart, name } = scanner;
      const declarations = this.skipForDeclarations(defaultNamespace);
      if (declarations === '') continue;
      const nameEnd = tagStart + 1 + name.length;
      text += this.cut(from, nameEnd) + declarations;
      from = nameEnd;
    }
    return text + this.cut(from, scanner.textEnd);
  }

  /** The current element with its tags. */
  outer(defaultNamespace: string): string {
    const { tagStart, name } = this.scanner;
    const nameEnd = tagStart + 1 + name.length;
    const declarations = this.skipForDeclarations(defaultNamespace);
    return `<${name.qualified}${declarations}${this.cut(nameEnd, this.scanner.at)}`;
  }

  /** Goes past the current element, and gives the declarations that it lacks. */
  private skipForDeclarations(defaultNamespace: string): string {
    const { scanner } = this;
    const { namespaces, tagStart, depth } = scanner;
    const own = namespaces.depth === depth ? namespaces.declaredAt(depth) : [];
    scanner.skip();
    const missing = new Map<string, string>();
    if (namespaces.depth === 0 && defaultNamespace === '') return '';
    const text = this.cut(tagStart, scanner.at);
    if (namespaces.defaultNamespace !== defaultNamespace && /<[^\s:/>!?<]+[\s/>]/.test(text))
      missing.set('', namespaces.defaultNamespace);
    // Any word before a colon may be a prefix: values such as xsi:type hold them too.
    for (const word of (text.includes(':') && text.match(WORD)) || []) {
      const namespace =
        word.endsWith(':') && word !== 'xml:' && namespaces.resolve(word.slice(0, -1));
      if (namespace) missing.set(word.slice(0, -1), namespace);
    }
    for (const { prefix } of own) missing.delete(prefix);
    let declarations = '';
    for (const [prefix, namespace] of missing)
      declarations += ` xmlns${prefix && ':'}${prefix}="${escapeConstant(namespace)}"`;
    if ((this.allowance -= declarations.length) >= 0) return declarations;
    throw errorAt(
      scanner.bytes,
      tagStart,
      'The open content needs too many copies of its namespace declarations',
    );
  }

  private cut(from: number, to: number): string {
    return this.scanner.bytes.toString('utf8', from, to).replace(/\r\n?/g, '\n');
  }
}
