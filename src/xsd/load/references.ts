import { XSD_NAMESPACE } from '../../shape/names.js';
import { attributeOf } from '../schema-set.js';
import { childElements, type Tree } from '../tree.js';

export const QNAME_ATTRIBUTES = [
  'type',
  'ref',
  'base',
  'itemType',
  'memberTypes',
  'substitutionGroup',
];

export function targetNamespaceOf(root: Tree): string {
  return attributeOf(root, 'targetNamespace') ?? '';
}

/** A schema's includes, imports, redefines and overrides. */
export function linksOf(schema: Tree): Tree[] {
  return childElements(schema).filter(({ tag }) =>
    ['include', 'import', 'redefine', 'override'].includes(tag.local),
  );
}

/** Every XSD element in a schema, except annotations and their content. */
export function partsOf(tree: Tree): Tree[] {
  return childElements(tree)
    .filter(({ tag }) => tag.namespace === XSD_NAMESPACE && tag.local !== 'annotation')
    .flatMap((child) => [child, ...partsOf(child)]);
}

/** The names that an attribute holds. An undeclared prefix is left for the schema's reader to report. */
export function namesIn(tree: Tree, attribute: string): { namespace: string; local: string }[] {
  return (attributeOf(tree, attribute)?.match(/\S+/g) ?? []).flatMap((written) => {
    const colon = written.indexOf(':');
    const { scope } = tree.tag;
    const namespace = colon < 0 ? (scope.get('') ?? '') : scope.get(written.slice(0, colon));
    return namespace === undefined ? [] : [{ namespace, local: written.slice(colon + 1) }];
  });
}

/** The local names that a schema refers to, by namespace. XSD's own are left out. */
export function referencesOf(schema: Tree): Map<string, Set<string>> {
  const references = new Map<string, Set<string>>();
  for (const part of partsOf(schema))
    for (const { namespace, local } of QNAME_ATTRIBUTES.flatMap((each) => namesIn(part, each)))
      references.set(namespace, (references.get(namespace) ?? new Set<string>()).add(local));
  references.delete(XSD_NAMESPACE);
  return references;
}
