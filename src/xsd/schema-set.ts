import { readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XmlReadError } from '../codec/errors.js';
import { decode } from '../codec/read/decode.js';
import { positionAt } from '../codec/scan/position.js';
import { XML_NAMESPACE } from '../shape/names.js';
import { childElements, parseTree, type Tree } from './tree.js';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

/** Many schemas import the `xml:` attributes from w3.org, which we never contact. */
const XML_XSD = `<xs:schema xmlns:xs="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <xs:attribute name="lang" type="xs:string"/>
  <xs:attribute name="space" type="xs:NCName"/>
  <xs:attribute name="base" type="xs:anyURI"/>
  <xs:attribute name="id" type="xs:ID"/>
  <xs:attributeGroup name="specialAttrs">
    <xs:attribute ref="xml:base"/><xs:attribute ref="xml:lang"/>
    <xs:attribute ref="xml:space"/><xs:attribute ref="xml:id"/>
  </xs:attributeGroup>
</xs:schema>`;

/** What may come before a DOCTYPE, and one that has an internal subset. */
const SUBSET =
  /^((?:\s|<\?(?:[^?]|\?(?!>))*\?>|<!--(?:[^-]|-(?!-))*-->)*)(<!DOCTYPE(?:[^[>"']|"[^"]*"|'[^']*')*\[(?:<!--(?:[^-]|-(?!-))*-->|"[^"]*"|'[^']*'|<(?!!--)|[^\]"'<])*\]\s*>)/;

export interface SchemaDocument {
  /** For messages: relative to the working directory. */
  readonly label: string;
  readonly source: Buffer;
  readonly root: Tree;
  /** Its includes, imports and redefines, and the documents that they lead to. */
  readonly links: Map<Tree, SchemaDocument>;
}

export function attributeOf(tree: Tree, name: string): string | undefined {
  return tree.tag.attributes.find((attribute) => attribute.name === name)?.value;
}

export function locate({ label, source }: SchemaDocument, tree: Tree): string {
  return `${label}:${positionAt(source, tree.tag.start).line}`;
}

/** Reads an XSD and all that it includes or imports, from local files only. The main one is first. */
export function loadSchemaSet(file: string | URL): SchemaDocument[] {
  const documents = new Map<string, SchemaDocument>();
  const load = (path: string, from: string, builtIn?: string): SchemaDocument => {
    const known = documents.get(path);
    if (known) return known;
    const document = parse(
      builtIn ? path : relative('.', path),
      () => builtIn ?? readFileSync(path),
      from,
    );
    documents.set(path, document);
    for (const link of childElements(document.root)) {
      if (!['include', 'import', 'redefine', 'override'].includes(link.tag.local)) continue;
      const location = attributeOf(link, 'schemaLocation')?.trim();
      const isRemote =
        location !== undefined && /^(?!file:\/\/\/)([a-z][a-z0-9+.-]+:|\/\/)/i.test(location);
      const at = `${locate(document, link)}: `;
      if (attributeOf(link, 'namespace') === XML_NAMESPACE && (isRemote || !location)) {
        document.links.set(link, load('xml.xsd', at, XML_XSD));
      } else if (isRemote) {
        throw new Error(
          `${at}${JSON.stringify(location)} is not a local file, and nothing is fetched. Save a copy and point schemaLocation at it.`,
        );
      } else if (location) {
        const target = location.startsWith('file:')
          ? fileURLToPath(location)
          : resolve(dirname(path), location.replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent));
        document.links.set(link, load(target, at));
      }
    }
    return document;
  };
  load(file instanceof URL ? fileURLToPath(file) : resolve(file), '');
  return [...documents.values()];
}

function parse(label: string, content: () => string | Buffer, from: string): SchemaDocument {
  let source: Buffer;
  let root: Tree;
  try {
    source = withoutSubset(decode(content()));
    root = parseTree(source);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem =
      error instanceof XmlReadError
        ? `${label}:${error.line}: ${message}`
        : `${from}cannot read ${label} (${code ?? message}).`;
    throw new Error(problem, { cause: error });
  }
  if (root.tag.local !== 'schema' || root.tag.namespace !== XSD_NAMESPACE) {
    throw new Error(
      `${label} is not an XML Schema: its root is <${root.tag.name}>, not <xs:schema>.`,
    );
  }
  return { label, source, root, links: new Map() };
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
      (all, name: string) =>
        entities.get(name)?.replace(/["'\r\n]/g, (each) => `&#${each.charCodeAt(0)};`) ?? all,
    );
  return Buffer.from(before + doctype.replace(/[^\r\n]/g, '') + rest);
}

/** The set as UTF-8 files of one folder, by name, whose links point at each other. The main one is first. */
export function flattenSchemaSet(
  documents: readonly SchemaDocument[],
  baseName: string,
): Record<string, string> {
  const nameOf = (document: SchemaDocument): string => {
    const index = documents.indexOf(document);
    return `${baseName}${index ? `.${index}` : ''}.xsd`;
  };
  const files = documents.map((document) => {
    const { source, links } = document;
    let text = '';
    let from = 0;
    for (const [{ tag }, target] of links) {
      const original = source.toString('utf8', tag.start, tag.end).slice(1 + tag.name.length);
      const rest = original.replace(/(\s)schemaLocation\s*=\s*("[^"]*"|'[^']*')/, '$1');
      text += `${source.toString('utf8', from, tag.start)}<${tag.name} schemaLocation="${nameOf(target)}"${rest}`;
      from = tag.end;
    }
    text += source.toString('utf8', from);
    return [
      nameOf(document),
      text.trimStart().replace(/^(<\?xml[^>]*?encoding\s*=\s*["'])[^"']*/, '$1UTF-8'),
    ];
  });
  return Object.fromEntries(files) as Record<string, string>;
}

export function schemaSetName([main]: readonly SchemaDocument[]): string {
  return basename(main.label)
    .replace(/\.xsd$/i, '')
    .replace(/[^\w.-]/g, '_');
}
