import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../shape/names.js';
import { attributeOf, locate, type SchemaDocument } from '../schema-set.js';
import { childElements, type Tree } from '../tree.js';
import { Finder, type SchemaLink } from './finder.js';
import { linksOf, referencesOf, targetNamespaceOf } from './references.js';
import { extractSchema, messageNamespacesOf, rpcNoteOf, typesOf, wsdlLinksOf } from './wsdl.js';
import { kindOf, type XmlFile } from './xml-file.js';
import { xmlNamespaceSchema } from './xml-namespace.js';

const SOAP_ENCODING = 'http://schemas.xmlsoap.org/soap/encoding/';

/**
 * Reads XSDs and WSDLs, and all that they include or import, from local files only. The given ones
 * come first.
 * @param note gets a warning for the messages of a WSDL that no schema describes
 */
export function loadSchemaSet(
  files: readonly (string | URL)[],
  catalogs: readonly string[] = [],
  note: (text: string) => void = () => {},
): SchemaDocument[] {
  const paths = files.map((file) => (file instanceof URL ? fileURLToPath(file) : resolve(file)));
  return new Loader(new Finder(paths, catalogs), note).load(paths);
}

type Document = SchemaDocument & { isGiven: boolean };

class Loader {
  private readonly documents = new Map<XmlFile, Document>();
  private readonly wsdls = new Set<XmlFile>();
  private readonly embedded = new Set<Document>();
  /** Imports with no file yet. They wait, as a later link may bring their namespace. */
  private readonly pending: { document: Document; link: Tree; wanted: SchemaLink }[] = [];

  constructor(
    private readonly finder: Finder,
    private readonly note: (text: string) => void,
  ) {}

  load(paths: readonly string[]): SchemaDocument[] {
    const given = new Set(paths.flatMap((path) => this.addInput(this.finder.read(path))));
    for (const { document, link, wanted } of this.pending) {
      const target = this.resolveImport(document, wanted);
      if (target) document.links.set(link, target);
    }
    const notes = [...this.wsdls].flatMap((file) => rpcNoteOf(file) ?? []);
    if (given.size === 0) {
      const file = this.finder.read(paths[0]);
      throw new Error(
        [`${locate(file, file.root)}: this WSDL has no XML Schema.`, ...notes].join('\n'),
      );
    }
    for (const text of notes) this.note(text);
    const entries = withoutIncluded(this.withMessageSchemas(given));
    for (const document of entries) document.isGiven = true;
    return [...new Set([...entries, ...this.documents.values()])];
  }

  /** Adds an XSD, or the schemas that a WSDL holds and links to. */
  private addInput(file: XmlFile): Document[] {
    if (kindOf(file.root) !== 'wsdl') return [this.addSchema(file)];
    if (this.wsdls.has(file)) return [];
    this.wsdls.add(file);
    const own = typesOf(file, 'schema').map((schema) =>
      this.addSchema(extractSchema(file, schema)),
    );
    for (const document of own) this.embedded.add(document);
    const linked = [...typesOf(file, 'import'), ...wsdlLinksOf(file)].flatMap((link) => {
      const wanted = wantedBy(file, link, targetNamespaceOf(file.root), () => new Map());
      const found = this.finder.stated(wanted) ?? this.finder.search(wanted);
      if (!found && wanted.location) throw this.finder.missing(wanted);
      return found ? this.addInput(found) : [];
    });
    return [...own, ...linked];
  }

  /** @param borrowed the namespace of the schema that includes it */
  private addSchema(file: XmlFile, borrowed = ''): Document {
    const known = this.documents.get(file);
    if (known) return known;
    const { label, source, root } = file;
    if (kindOf(root) !== 'schema')
      throw new Error(
        `${locate(file, root)}: this is not an XML Schema: its root is <${root.tag.name}>, not <xs:schema>.`,
      );
    const document: Document = { label, source, root, links: new Map(), isGiven: false };
    this.documents.set(file, document);
    const namespace = targetNamespaceOf(root) || borrowed;
    let references: Map<string, Set<string>> | undefined;
    for (const link of linksOf(root)) {
      const wanted = wantedBy(file, link, namespace, () => (references ??= referencesOf(root)));
      const canSearch = wanted.location && wanted.namespace !== XML_NAMESPACE;
      const found =
        this.finder.stated(wanted) ?? (canSearch ? this.finder.search(wanted) : undefined);
      if (found && kindOf(found.root) === 'wsdl' && !wanted.isInclude) this.addInput(found);
      else if (found) {
        document.links.set(link, this.addSchema(found, wanted.isInclude ? namespace : ''));
        continue;
      }
      if (!wanted.isInclude) this.pending.push({ document, link, wanted });
      else if (wanted.location) throw this.finder.missing(wanted);
    }
    return document;
  }

  private resolveImport(from: Document, wanted: SchemaLink): Document | undefined {
    const { namespace, location } = wanted;
    const isXml = namespace === XML_NAMESPACE;
    const inNamespace = [...this.documents.values()].filter(
      (each) =>
        each !== from &&
        targetNamespaceOf(each.root) === namespace &&
        // Only a schema in a WSDL can replace an import whose location was not found.
        (isXml || !location || this.embedded.has(each)),
    );
    if (inNamespace.length > 0) return withoutIncluded(inNamespace)[0];
    if (isXml) return this.addSchema(xmlNamespaceSchema());
    if (location) throw this.finder.missing(wanted);
    if (wanted.names().size === 0) return undefined;
    const found = this.finder.search(wanted);
    if (found) return this.addSchema(found);
    if (!this.embedded.has(from)) return undefined;
    const error = this.finder.missing(wanted);
    if (namespace === SOAP_ENCODING)
      error.message +=
        " That namespace belongs to SOAP's rpc/encoded style, whose arrays and references are not supported: ask for the service's document/literal WSDL.";
    throw error;
  }

  /** A WSDL's own schema often only imports the schemas that declare its messages. */
  private withMessageSchemas(given: ReadonlySet<Document>): Document[] {
    const namespaces = new Set([...this.wsdls].flatMap(messageNamespacesOf));
    const onlyImports = (document: Document): boolean =>
      this.embedded.has(document) &&
      childElements(document.root).every(({ tag }) => ['import', 'annotation'].includes(tag.local));
    const importsOf = ({ links }: Document): Document[] =>
      [...links].filter(([{ tag }]) => tag.local === 'import').map(([, target]) => target);
    const entries = [
      ...[...given].flatMap((each) => (onlyImports(each) ? importsOf(each) : [each])),
      ...[...this.documents.values()]
        .flatMap(importsOf)
        .filter(({ root }) => namespaces.has(targetNamespaceOf(root))),
    ];
    return [...new Set(entries.length > 0 ? entries : given)];
  }
}

function wantedBy(
  file: XmlFile,
  link: Tree,
  ownNamespace: string,
  references: () => Map<string, Set<string>>,
): SchemaLink {
  const kind = link.tag.namespace === XSD_NAMESPACE ? 'schema' : 'wsdl';
  const isInclude = link.tag.local !== 'import';
  const namespace = isInclude ? ownNamespace : (attributeOf(link, 'namespace') ?? '');
  return {
    from: file.path,
    where: locate(file, link),
    location:
      attributeOf(link, kind === 'schema' ? 'schemaLocation' : 'location')?.trim() || undefined,
    namespace,
    isInclude,
    kind,
    names: () => references().get(namespace) ?? new Set(),
  };
}

/**
 * With `*.xsd`, included files are given too. They are left out here, so that they take the
 * namespace of the schema that includes them.
 */
function withoutIncluded(documents: readonly Document[]): Document[] {
  const kept = new Set(documents);
  for (const document of documents) {
    if (!kept.has(document)) continue;
    const parts = new Set<SchemaDocument>([document]);
    for (const { links } of parts)
      for (const [{ tag }, target] of links) if (tag.local !== 'import') parts.add(target);
    for (const part of parts) if (part !== document) kept.delete(part);
  }
  return [...kept];
}
