// Writes the XML that is not a route's data: XSD files, and the importer's example documents.
import { escapeConstant } from '../codec/write/tag.js';

/** Indented XML. */
export type Lines = readonly string[];

/** An attribute that is `undefined` or `false` is left out. */
export type Attributes = Readonly<Record<string, string | number | false | undefined>>;

export class XmlBuilder {
  constructor(private readonly escape: (text: string) => string) {}

  /** Each with a space before it. */
  attributes(attributes: Attributes): string {
    return Object.entries(attributes)
      .map(([name, value]) =>
        value === undefined || value === false ? '' : ` ${name}="${this.escape(String(value))}"`,
      )
      .join('');
  }

  /** @param content its text, or the lines of its children */
  element(name: string, attributes: Attributes, content: string | Lines = []): Lines {
    const start = `<${name}${this.attributes(attributes)}`;
    if (content.length === 0) return [`${start}/>`];
    if (typeof content === 'string') return [`${start}>${this.escape(content)}</${name}>`];
    return [`${start}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
  }
}

export function numericReference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}

/** Escapes as a reply does: `&` is `&amp;`. */
export const xml: XmlBuilder = new XmlBuilder(escapeConstant);

/** Escapes with numbers: `&` is `&#38;`. For text that came from XML, and so has no invalid character. */
export const numericXml: XmlBuilder = new XmlBuilder((text) =>
  text.replace(/[&<>"\t\n\r]/g, numericReference),
);

/** An element of XML Schema, with the prefix `xs`. */
export function xs(name: string, attributes: Attributes = {}, ...children: Lines[]): Lines {
  return xml.element(`xs:${name}`, attributes, children.flat());
}
