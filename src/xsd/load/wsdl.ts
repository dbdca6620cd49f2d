import { positionAt } from '../../codec/scan/position.js';
import { XSD_NAMESPACE } from '../../shape/names.js';
import { attributeOf, locate } from '../schema-set.js';
import { childElements, parseTree, type Tree } from '../tree.js';
import { linksOf, namesIn, partsOf, referencesOf, targetNamespaceOf } from './references.js';
import type { XmlFile } from './xml-file.js';
import { numericXml } from '../xml-builder.js';

function children(tree: Tree, ...kinds: string[]): Tree[] {
  return childElements(tree).filter(
    ({ tag }) => tag.namespace === tree.tag.namespace && kinds.includes(tag.local),
  );
}

/** Its imports and includes of other WSDLs. */
export function wsdlLinksOf({ root }: XmlFile): Tree[] {
  return children(root, 'import', 'include');
}

/** The `xs:schema` or `xs:import` elements in its `types`. */
export function typesOf({ root }: XmlFile, kind: 'schema' | 'import'): Tree[] {
  return children(root, 'types')
    .flatMap(childElements)
    .filter(({ tag }) => tag.namespace === XSD_NAMESPACE && tag.local === kind);
}

/** The namespaces of the elements and types that its messages are made of. */
export function messageNamespacesOf({ root }: XmlFile): string[] {
  const within = (tree: Tree): Tree[] =>
    children(tree, 'message', 'part', 'interface', 'operation', 'input', 'output', 'fault').flatMap(
      (child) => [child, ...within(child)],
    );
  return within(root)
    .flatMap((each) => [...namesIn(each, 'element'), ...namesIn(each, 'type')])
    .map(({ namespace }) => namespace);
}

/** One note for the messages of SOAP operations that no schema describes, if there are any. */
export function rpcNoteOf(file: XmlFile): string | undefined {
  const messages = children(file.root, 'message').filter(
    (message) =>
      // .NET adds these for its bindings to forms and query strings.
      !/Http(Get|Post)(In|Out)$/.test(attributeOf(message, 'name') ?? '') &&
      children(message, 'part').some((part) => attributeOf(part, 'element') === undefined),
  );
  if (messages.length === 0) return undefined;
  const name = JSON.stringify(attributeOf(messages[0], 'name') ?? '');
  const subject =
    messages.length > 1 ? `${name} and ${messages.length - 1} more have` : `${name} has`;
  return `${locate(file, messages[0])}: the message ${subject} parts with a type and no element, as in rpc/literal and rpc/encoded. No schema declares such an operation's element, so it gets no class: write one with a property for each part. SOAP encoding's arrays and references are not supported.`;
}

/**
 * A schema of a WSDL as a file of its own, with the same line numbers. It gains the prefixes that
 * it inherited, and the imports that WSDL tools let it leave out.
 */
export function extractSchema(file: XmlFile, schema: Tree): XmlFile {
  const { source } = file;
  const { tag } = schema;
  const text = (start: number, end?: number): string => source.toString('utf8', start, end);
  const breaks = (start: number, end: number): string =>
    '\n'.repeat(text(start, end).match(/\r\n?|\n/g)?.length ?? 0);
  const prefixOf = ({ tag }: Tree): string => tag.name.slice(0, -tag.local.length);

  const declarations = [...tag.scope]
    .filter(([prefix]) => prefix !== 'xml')
    .map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri] as const);
  const own = tag.attributes.map(({ name, value }) => [name, value] as const);
  const attributes = numericXml.attributes(Object.fromEntries([...declarations, ...own]));
  const known = [
    targetNamespaceOf(schema),
    ...linksOf(schema)
      .filter((link) => link.tag.local === 'import')
      .map((link) => attributeOf(link, 'namespace') ?? ''),
  ];
  const imports = [...referencesOf(schema).keys()]
    .filter((namespace) => !known.includes(namespace))
    .flatMap((namespace) =>
      numericXml.element(`${prefixOf(schema)}import`, { namespace: namespace || undefined }),
    );

  let result = '\n'.repeat(positionAt(source, tag.start).line - 1);
  result += `<${tag.name}${attributes}${breaks(tag.start, tag.end)}`;
  result += schema.end === tag.end ? '/>' : `>${imports.join('')}`;
  let from = tag.end;
  // .NET marks an inline schema with a reference to `xs:schema`, which nothing declares.
  for (const part of partsOf(schema).filter(isInlineSchema)) {
    const wildcard = {
      namespace: XSD_NAMESPACE,
      processContents: 'skip',
      minOccurs: attributeOf(part, 'minOccurs') || undefined,
      maxOccurs: attributeOf(part, 'maxOccurs') || undefined,
    };
    result += text(from, part.tag.start);
    result += numericXml.element(`${prefixOf(part)}any`, wildcard).join('');
    result += breaks(part.tag.start, part.end);
    from = part.end;
  }
  const bytes = Buffer.from(result + text(from, schema.end));
  return { ...file, source: bytes, root: parseTree(bytes) };
}

function isInlineSchema(part: Tree): boolean {
  const names = part.tag.local === 'element' ? namesIn(part, 'ref') : [];
  return names.some(({ namespace, local }) => namespace === XSD_NAMESPACE && local === 'schema');
}
