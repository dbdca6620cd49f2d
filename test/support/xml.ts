// Checks of XML that share no code with the library: libxml2 and xmldom.
import { DOMParser } from '@xmldom/xmldom';
import {
  XmlBufferInputProvider,
  XmlDocument,
  xmlRegisterInputProvider,
  XmlValidateError,
  XsdValidator,
} from 'libxml2-wasm';

/** Throws unless libxml2 takes the document as well-formed and namespace-correct. */
export function wellFormed<T extends string | Buffer>(xml: T): T {
  XmlDocument.fromBuffer(Buffer.from(xml)).dispose();
  return xml;
}

/** The document's content, without its prefixes, attribute order, comments and indentation. */
export function content(xml: string) {
  const visit = (element) => {
    const attributes = [...element.attributes]
      .filter(({ name }) => !/^xmlns(:|$)/.test(name))
      .map(({ namespaceURI, localName, value }) => [`{${namespaceURI ?? ''}}${localName}`, value]);
    const children = [];
    for (const node of element.childNodes) {
      if (node.nodeType === node.ELEMENT_NODE) children.push(visit(node));
      else if (node.nodeType !== node.TEXT_NODE && node.nodeType !== node.CDATA_SECTION_NODE)
        continue;
      else if (typeof children.at(-1) === 'string') children[children.length - 1] += node.data;
      else children.push(node.data);
    }
    const isText =
      children.some((child) => typeof child === 'string' && child.trim()) ||
      children.every((child) => typeof child === 'string');
    return {
      name: `{${element.namespaceURI ?? ''}}${element.localName}`,
      attributes: Object.fromEntries(attributes),
      children: children.filter((child) => isText || typeof child !== 'string'),
    };
  };
  return visit(new DOMParser().parseFromString(wellFormed(xml), 'text/xml').documentElement);
}

const provider = new XmlBufferInputProvider({});
xmlRegisterInputProvider(provider);

/** What libxml2 holds against a document. `files` is name to text, the main schema first. */
export function xsdErrors(files: Record<string, string>, xml: string): string[] {
  for (const [name, text] of Object.entries(files)) provider.addBuffer(name, Buffer.from(text));
  const [[url, main]] = Object.entries(files);
  const schema = XmlDocument.fromString(main, { url });
  const validator = XsdValidator.fromDoc(schema);
  const document = XmlDocument.fromString(xml);
  try {
    validator.validate(document);
    return [];
  } catch (error) {
    if (error instanceof XmlValidateError)
      return error.details.map(({ message }) => message.trim());
    throw error;
  } finally {
    for (const each of [document, validator, schema]) each.dispose();
    for (const name of Object.keys(files)) provider.removeBuffer(name);
  }
}
