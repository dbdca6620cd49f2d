import { isTextOrOpen, layoutOf, type Leaf } from '../../shape/layout.js';
import { expandedName, INVALID_CHARACTERS } from '../../shape/names.js';
import type { ElementNode } from '../../shape/nodes.js';
import { clip, XmlReadError } from '../errors.js';
import { isBlank } from '../read/scalar-value.js';
import { NO_LIMITS, Scanner } from '../scan/scanner.js';
import { VERBATIM } from './output.js';
import { WriteFailure } from './write-failure.js';
import type { Emit } from './write-state.js';

/** A CDATA section, a comment or an instruction. One that is not closed runs to the end. */
const SECTION = /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)/g;
const DECLARATION = /^<\?xml\s+version\s*=[^<>]*\?>$/;

/** The element that a node is written into. */
export type ParentElement = Pick<ElementNode, 'content' | 'defaultNamespace'>;

/**
 * Writes a string of XML as it is. It must be well-formed, and hold nothing that a reader would
 * take for another property of the same element.
 */
export function openContent(parent: ParentElement): Emit {
  const layout = layoutOf(parent.content);
  const [text] = isTextOrOpen(layout) ? [] : layout.texts;
  const ownSiblings = byName(layout.elements);

  const check = (scanner: Scanner, siblings: ReadonlyMap<string, string>): void => {
    for (;;) {
      const isChild = scanner.next();
      if (text && !isBlank(scanner.text())) throw nameTaken('text', text.where);
      if (!isChild) return scanner.finish();
      const name = siblings.size > 0 ? nameOf(scanner, parent) : '';
      const sibling =
        siblings.get(`${name} ${scanner.attribute('key')?.value}`) ??
        siblings.get(`${name} undefined`);
      if (sibling) throw nameTaken(`<${clip(scanner.name.qualified)}>`, sibling);
      scanner.skip();
    }
  };

  return (out, value) => {
    if (value === null) return;
    const xml = withoutDeclarations(value as string);
    const siblings = out.lookalikes
      ? byName([...out.lookalikes.elements, ...layout.elements])
      : ownSiblings;
    try {
      const wrapped = `<_>${xml.replace(INVALID_CHARACTERS, '\uFFFD')}</_>`;
      check(new Scanner(Buffer.from(wrapped), NO_LIMITS), siblings);
    } catch (error) {
      throw error instanceof XmlReadError
        ? new WriteFailure(
            'not-well-formed',
            `the string of XML in this property is refused. ${error.message}`,
          )
        : error;
    }
    // After another fragment's "]]", a leading ">" would not be well-formed.
    out.text(xml.replace(/^(\]?)>/, '$1&gt;'), VERBATIM);
  };
}

/** What `codec.write` gives starts with a declaration, which cannot stand inside an element. */
function withoutDeclarations(xml: string): string {
  if (!xml.includes('<?xml')) return xml;
  return xml.replace(SECTION, (section) => (DECLARATION.test(section) ? '' : section));
}

/** Maps each element's name and key to the property that declares it. */
function byName(elements: readonly Leaf<ElementNode>[]): Map<string, string> {
  return new Map(
    elements.map(({ node, where }) => [`${expandedName(node.name)} ${node.key}`, where]),
  );
}

/** The name that the scanner's element will have once it is inside the parent. */
function nameOf({ name, namespace, namespaces, depth }: Scanner, parent: ParentElement): string {
  const isStated =
    name.prefix !== '' || namespaces.declaredAt(depth).some(({ prefix }) => prefix === '');
  return expandedName({
    local: name.local,
    namespace: isStated ? namespace : parent.defaultNamespace,
  });
}

function nameTaken(what: string, sibling: string): WriteFailure {
  return new WriteFailure(
    'name-taken',
    `the string of XML in this property holds ${what}, which would be read as ${sibling}. Put the value in that property.`,
  );
}
