import { XSD_NAMESPACE } from '../../shape/names.js';
import type { SchemaDocument } from '../schema-set.js';
import { childElements, parseTree } from '../tree.js';
import { targetNamespaceOf } from './references.js';
import { numericXml } from '../xml-builder.js';

/**
 * The set with one main document that leads to all that were given. A validator starts from one
 * file, and reads only the first that is imported for each namespace.
 */
export function asOneSchema(documents: readonly SchemaDocument[]): readonly SchemaDocument[] {
  if (documents.filter(({ isGiven }) => isGiven).length < 2) return documents;
  const copies = new Map<SchemaDocument, SchemaDocument>(
    documents.map((each) => [each, { ...each, isGiven: false, links: new Map() }]),
  );
  const copyOf = (document: SchemaDocument): SchemaDocument =>
    copies.get(document) as SchemaDocument;
  const groups = new Map<string, SchemaDocument[]>();
  for (const document of documents.filter(({ isGiven }) => isGiven)) {
    const namespace = targetNamespaceOf(document.root);
    groups.set(namespace, [...(groups.get(namespace) ?? []), copyOf(document)]);
  }
  const [first, ...others] = groups.keys();
  const entryPoints = new Map<string, SchemaDocument>();
  const gather = (namespace: string, imported: string[]): SchemaDocument => {
    const members = groups.get(namespace) as SchemaDocument[];
    const lines = numericXml.element(
      'xs:schema',
      { 'xmlns:xs': XSD_NAMESPACE, targetNamespace: namespace || undefined },
      [
        ...members.flatMap(() => numericXml.element('xs:include', {})),
        ...imported.flatMap((each) =>
          numericXml.element('xs:import', { namespace: each || undefined }),
        ),
      ],
    );
    const source = Buffer.from(`${lines.join('\n')}\n`);
    const root = parseTree(source);
    const targets = [
      ...members,
      ...imported.map((each) => entryPoints.get(each) as SchemaDocument),
    ];
    const links = new Map(childElements(root).map((link, at) => [link, targets[at]]));
    return { label: members[0].label, source, root, links, isGiven: namespace === first };
  };
  for (const namespace of others) {
    const members = groups.get(namespace) as SchemaDocument[];
    entryPoints.set(namespace, members.length > 1 ? gather(namespace, []) : members[0]);
  }
  const main = gather(first, others);
  entryPoints.set(first, main);
  for (const [{ links }, copy] of copies) {
    for (const [link, target] of links) {
      const head = link.tag.local === 'import' && entryPoints.get(targetNamespaceOf(target.root));
      copy.links.set(link, head || copyOf(target));
    }
  }
  return [...new Set([main, ...copies.values(), ...entryPoints.values()])];
}
