// Three parsers, each of which gives a document's data in the same form.
import {
  ParseOption,
  XmlCData,
  XmlDocument,
  XmlElement,
  XmlParseError,
  XmlText,
} from 'libxml2-wasm';
import { SaxesParser } from 'saxes';
import { XmlReadError } from '../../src/codec/errors.js';
import { decode } from '../../src/codec/read/decode.js';
import { checkDocument } from '../../src/codec/scan/check.js';
import { parseTree, type Tree } from '../../src/xsd/tree.js';

/** Has one or the other. */
export interface Outcome {
  data?: string;
  refusal?: string;
}

// No document can hold a control character, so these marks cannot be confused with text.
const start = (name, namespace) => `\x01${name}\x02${namespace}\x02`;
const attribute = (name, namespace, value) => `\x03${name}\x02${namespace}\x02${value}\x02`;
const END = '\x04';

export function byScanner(input: Buffer): Outcome {
  const dataOf = ({ tag, children }: Tree) => {
    let data = start(tag.name, tag.namespace);
    for (const each of tag.attributes) data += attribute(each.name, each.namespace, each.value);
    for (const child of children) data += typeof child === 'string' ? child : dataOf(child);
    return data + END;
  };
  let bytes;
  try {
    checkDocument((bytes = decode(input, 'utf-8')));
  } catch (error) {
    if (error instanceof XmlReadError) return { refusal: error.message };
    throw error;
  }
  return { data: dataOf(parseTree(bytes)) };
}

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function bySaxes(bytes: Buffer): Outcome {
  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true });
  let data = '';
  let depth = 0;
  const addText = (text) => void (depth > 0 && (data += text));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => {
    depth++;
    data += start(tag.name, tag.uri);
    for (const { name, prefix, uri, value } of Object.values(tag.attributes))
      if ((prefix || name) !== 'xmlns') data += attribute(name, uri, value);
  });
  parser.on('closetag', () => {
    depth--;
    data += END;
  });
  try {
    parser.write(utf8.decode(bytes)).close();
    return { data };
  } catch (error) {
    return { refusal: error.message };
  }
}

const { XML_PARSE_NO_XXE, XML_PARSE_NONET, XML_PARSE_NOENT, XML_PARSE_IGNORE_ENC } = ParseOption;
const option = XML_PARSE_NO_XXE | XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC;

/** libxml2-wasm gives an instruction no `next` of its own. */
const nextOf = (node) => Reflect.get(XmlElement.prototype, 'next', node);

export function byLibxml2(bytes: Buffer): Outcome {
  const nameOf = ({ prefix, name }) => (prefix ? `${prefix}:${name}` : name);
  const dataOf = (element: XmlElement) => {
    let data = start(nameOf(element), element.namespaceUri);
    for (const each of element.attrs)
      data += attribute(nameOf(each), each.namespaceUri, each.value);
    for (let node = element.firstChild; node; node = nextOf(node)) {
      if (node instanceof XmlElement) data += dataOf(node);
      else if (node instanceof XmlText || node instanceof XmlCData) data += node.content;
    }
    return data + END;
  };
  let document;
  try {
    document = XmlDocument.fromBuffer(bytes, { option });
    return { data: dataOf(document.root) };
  } catch (error) {
    if (error instanceof XmlParseError) return { refusal: error.message };
    throw error;
  } finally {
    document?.dispose();
  }
}
