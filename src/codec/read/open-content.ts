import { COLON, IN_NAME } from '../scan/byte-classes.js';
import type { Binding } from '../scan/namespaces.js';
import type { Location } from '../scan/position.js';
import type { Scanner } from '../scan/scanner.js';
import { escapeConstant } from '../write/tag.js';

const UNPREFIXED = /<[^\s:/>!?<]+[\s/>]/;
/** How much the copied declarations may add, as a multiple of the document's length. */
const MAX_GROWTH = 16;

/**
 * Copies open content out of a document as a string of XML. Each outermost element gets the
 * namespace declarations that it inherited, so that the string can be parsed alone.
 */
export class OpenContentExtractor {
  private copied = 0;
  private readonly escaped = new Map<string, string>();

  constructor(
    private readonly scanner: Scanner,
    private readonly document: { readonly size: number },
  ) {}

  /**
   * The current element's content. `defaultNamespace` is the one that it will be in when it is
   * written again.
   */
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
    const declarations = this.missingDeclarations(tagStart, own, defaultNamespace);
    this.countCopied(declarations.length, tagStart);
    return declarations;
  }

  /**
   * Counts the characters of a namespace that is copied into a value. One long namespace could
   * otherwise be copied into thousands of values.
   *
   * @throws XmlReadError at `start` once there are too many
   */
  countCopied(length: number, start: Location): void {
    if ((this.copied += length) <= Math.max(this.document.size * MAX_GROWTH, 65536)) return;
    throw this.scanner.errorAt(
      start,
      'too-large',
      'Reading the document would need too many copies of its namespace declarations. Use shorter namespaces, or send a smaller document',
    );
  }

  private missingDeclarations(
    start: number,
    own: readonly Binding[],
    defaultNamespace: string,
  ): string {
    const { bytes, namespaces, at: end } = this.scanner;
    const isOwn = (prefix: string): boolean => own.some((binding) => binding.prefix === prefix);
    let declarations = '';
    if (
      namespaces.defaultNamespace !== defaultNamespace &&
      !isOwn('') &&
      UNPREFIXED.test(this.cut(start, end))
    )
      declarations = this.declaration('', namespaces.defaultNamespace);
    let seen: Set<string> | undefined;
    // Any word before a colon may be a prefix: values such as xsi:type hold them too.
    for (let at = start, word = start; at < end && namespaces.depth > 0; at++) {
      if (bytes[at] === COLON && at > word) {
        const prefix = this.scanner.verbatim(word, at);
        const namespace =
          prefix === 'xml' || seen?.has(prefix) ? undefined : namespaces.resolve(prefix);
        if (namespace) (seen ??= new Set()).add(prefix);
        if (namespace && !isOwn(prefix)) declarations += this.declaration(prefix, namespace);
      }
      if (bytes[at] === COLON || IN_NAME[bytes[at]] === 0) word = at + 1;
    }
    return declarations;
  }

  private declaration(prefix: string, namespace: string): string {
    let escaped = this.escaped.get(namespace);
    if (escaped === undefined) this.escaped.set(namespace, (escaped = escapeConstant(namespace)));
    return ` xmlns${prefix && ':'}${prefix}="${escaped}"`;
  }

  private cut(from: number, to: number): string {
    const text = this.scanner.markup(from, to);
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}
