import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { XmlReadError } from '../../codec/errors.js';
import { decode } from '../../codec/read/decode.js';
import { XSD_NAMESPACE } from '../../shape/names.js';
import { parseTree, type Tree } from '../tree.js';
import { numericReference } from '../xml-builder.js';

export const WSDL_1_NAMESPACE = 'http://schemas.xmlsoap.org/wsdl/';
export const WSDL_2_NAMESPACE = 'http://www.w3.org/ns/wsdl';

/** What may come before a DOCTYPE, and one that has an internal subset. */
const SUBSET =
  /^((?:\s|<\?(?:[^?]|\?(?!>))*\?>|<!--(?:[^-]|-(?!-))*-->)*)(<!DOCTYPE(?:[^[>"']|"[^"]*"|'[^']*')*\[(?:<!--(?:[^-]|-(?!-))*-->|"[^"]*"|'[^']*'|<(?!!--)|[^\]"'<])*\]\s*>)/;

export interface XmlFile {
  readonly path: string;
  /** For messages: relative to the working directory. */
  readonly label: string;
  /** As UTF-8, with its lines where they were. */
  readonly source: Buffer;
  /** The same, but with any internal subset still in it. */
  readonly original: Buffer;
  readonly root: Tree;
}

/** @param from starts the message if the file cannot be opened: the place that names it */
export function readXmlFile(file: string, from = ''): XmlFile {
  const path = resolve(file);
  const label = relative('.', path) || '.';
  try {
    const original = decode(readFileSync(path));
    const source = withoutSubset(original);
    return { path, label, source, original, root: parseTree(source) };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem =
      error instanceof XmlReadError
        ? `${label}:${error.line}: ${message}`
        : `${from}cannot read ${label} (${code ?? message}).${code === 'EISDIR' ? ' It is a folder. Name the files in it.' : ''}`;
    throw new Error(problem, { cause: error });
  }
}

/** The root element tells what a file is, because a saved `?wsdl` or `?xsd=1` may have any name. */
export function kindOf({ tag: { namespace, local } }: Tree): 'schema' | 'wsdl' | 'sample' {
  if (namespace === XSD_NAMESPACE && local === 'schema') return 'schema';
  if (namespace === WSDL_1_NAMESPACE && local === 'definitions') return 'wsdl';
  return namespace === WSDL_2_NAMESPACE && local === 'description' ? 'wsdl' : 'sample';
}

/** Some standards' XSDs name constants in a DOCTYPE. Those with a literal value are put in place. */
function withoutSubset(bytes: Buffer): Buffer {
  const text = bytes.includes('<!DOCTYPE') ? bytes.toString() : '';
  const [, before, doctype] = SUBSET.exec(text) ?? [];
  if (doctype === undefined) return bytes;
  const declarations = doctype.matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"&<]*)"|'([^'&<]*)')\s*>/g);
  const entities = new Map(
    [...declarations].map(([, name, double, single]) => [name, double ?? single]),
  );
  const rest = text
    .slice(before.length + doctype.length)
    .replace(
      /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|&([\w.-]+);/g,
      (all, name: string) => entities.get(name)?.replace(/["'\r\n]/g, numericReference) ?? all,
    );
  return Buffer.from(before + doctype.replace(/[^\r\n]/g, '') + rest);
}
