import { NAME_RE as FOURTH_EDITION_NAME } from 'xmlchars/xml/1.0/ed4.js';
import { NC_NAME_RE } from 'xmlchars/xmlns/1.0/ed3.js';
import type { Name } from './nodes.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

/** Characters that XML 1.0 cannot hold, even as references. */
export const INVALID_CHARACTERS = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** A namespace cannot have its invalid characters replaced, as two might then become one. */
export function hasInvalidCharacter(text: string): boolean {
  return text.search(INVALID_CHARACTERS) >= 0;
}

/** Whether the text is an XML name without a colon. */
export function isName(text: string): boolean {
  return NC_NAME_RE.test(text);
}

/** Whether a key can be a name for every parser: expat, Java and .NET keep to the 4th edition. */
export function isPortableName(key: string): boolean {
  return FOURTH_EDITION_NAME.test(key) && !key.includes(':');
}

/** The nearest name to a schema's name, such as `Page_Book_` for `Page<Book>`. */
export function toName(text: string): string {
  return isName(text) ? text : text.replace(/[^\w.-]/g, '_').replace(/^(?![A-Za-z_])/, '_');
}

export function localPart(qualified: string): string {
  return qualified.slice(qualified.indexOf(':') + 1);
}

export function createName(local: string, namespace: string, prefix = ''): Name {
  return { local, namespace, prefix, qualified: prefix ? `${prefix}:${local}` : local };
}

export function expandedName(name: Pick<Name, 'local' | 'namespace'>): string {
  return `{${name.namespace}}${name.local}`;
}
