import { expandedName } from '../../shape/names.js';
import { QNAME_ATTRIBUTES } from '../load/references.js';
import type { XsdNode } from './xsd-node.js';

/** Whether two components say the same, whatever their prefixes, layout and documentation. */
export function isSameDefinition(a: XsdNode, b: XsdNode): boolean {
  return JSON.stringify(meaningOf(a)) === JSON.stringify(meaningOf(b));
}

function meaningOf(node: XsdNode): unknown {
  const attributes = node.tree.tag.attributes
    .filter(({ namespace, name }) => !namespace && !['id', 'name', 'form'].includes(name))
    .filter(({ name, value }) => !(name.endsWith('Occurs') && value.trim() === '1'))
    .map(({ name, value }) => {
      const names = QNAME_ATTRIBUTES.includes(name) ? value.match(/\S+/g) : undefined;
      return `${name}=${names?.map((each) => expandedName(node.resolve(each))).join(' ') ?? value}`;
    });
  const children = node.children().filter(({ kind }) => kind !== 'annotation');
  const name = node.get('name') && expandedName(node.name);
  return [node.kind, name, attributes.sort(), children.map(meaningOf)];
}
