import type { Field, Node } from './nodes.js';

/**
 * The fields of a property that a serializer may rename. Where the key is the XML name, each key
 * has its own node, as each has its own place in JSON. Otherwise both share one.
 */
export function withAlias(field: Field, alias: string, aliasNode: Node): Field[] {
  if (nameOf(aliasNode) === nameOf(field.node)) return [{ ...field, alias }];
  const either = { ...field, required: false, choice: field.choice ?? field.where };
  return [{ ...either, key: alias, node: aliasNode }, either];
}

function nameOf(node: Node): string | undefined {
  if (node.kind === 'list') return nameOf(node.item);
  if (node.kind === 'element') return node.key ?? node.name.qualified;
  return node.kind === 'attribute' ? node.name.qualified : undefined;
}
