import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XML_NAMESPACE } from '../../shape/names.js';
import { attributeOf, locate, XSD_NAMESPACE, type SchemaDocument } from '../schema-set.js';
import { childElements, parseTree } from '../tree.js';
import { kindOf, readXmlFile } from './xml-file.js';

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

/** Reads an XSD and all that it includes or imports, from local files only. The main one is first. */
export function loadSchemaSet(
  files: readonly (string | URL)[],
  _catalogs: readonly string[] = [],
): SchemaDocument[] {
  const documents = new Map<string, SchemaDocument>();
  const load = (path: string, from: string, builtIn?: string): SchemaDocument => {
    const known = documents.get(path);
    if (known) return known;
    const document = builtIn ? parseBuiltIn(path, builtIn) : parse(path, from);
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
  for (const file of files) load(file instanceof URL ? fileURLToPath(file) : resolve(file), '');
  return [...documents.values()];
}

function parseBuiltIn(label: string, text: string): SchemaDocument {
  const source = Buffer.from(text);
  return { label, source, root: parseTree(source), links: new Map() };
}

function parse(path: string, from: string): SchemaDocument {
  const { label, source, root } = readXmlFile(path, from);
  if (kindOf(root) !== 'schema')
    throw new Error(
      `${label} is not an XML Schema: its root is <${root.tag.name}>, not <xs:schema>.`,
    );
  return { label, source, root, links: new Map() };
}
