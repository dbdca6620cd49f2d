import { XML_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import type { QName } from '../../xsd/components/xsd-node.js';
import { numericXml, type Lines } from '../../xsd/xml-builder.js';
import { elementsIn, type ExampleNode } from './example-node.js';

/** Indented XML, with the prefixes that the schema's own files use. */
export function serialize(root: ExampleNode): string {
  const isQualified = elementsIn(root).every(
    ({ name, type = name }) => name.namespace && type.namespace,
  );
  const main = isQualified ? root.name.namespace : '';
  const bindings = new Map(main ? [['', main]] : []);

  const qualify = ({ local, namespace }: QName, user: ExampleNode, isAttribute = false): string => {
    if (namespace === XML_NAMESPACE) return `xml:${local}`;
    if (!namespace || (namespace === main && !isAttribute)) return local;
    const known = [...bindings, ...user.use.tree.tag.scope, ['xsi', XSI_NAMESPACE]];
    let [prefix] = known.find(([each, uri]) => each && uri === namespace) ?? ['ns'];
    while ((bindings.get(prefix) ?? namespace) !== namespace) prefix += '_';
    bindings.set(prefix, namespace);
    return `${prefix}:${local}`;
  };
  const textOf = (node: ExampleNode): string => {
    const { text = '', textNamespace: namespace } = node;
    return namespace ? qualify({ local: text.split(':')[1], namespace }, node, true) : text;
  };
  const write = (element: ExampleNode): Lines => {
    const name = qualify(element.name, element);
    const xsi = (local: string): string =>
      qualify({ local, namespace: XSI_NAMESPACE }, element, true);
    const attributes = {
      ...(element.type && { [xsi('type')]: qualify(element.type, element) }),
      ...(element.isNil && { [xsi('nil')]: 'true' }),
      ...Object.fromEntries(
        element.attributes.map((each) => [qualify(each.name, each, true), textOf(each)]),
      ),
    };
    const content = element.children.length > 0 ? element.children.flatMap(write) : textOf(element);
    // Last, because writing the content may bind more prefixes.
    const declarations = (element === root ? [...bindings] : []).map(
      ([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri] as const,
    );
    return numericXml.element(
      name,
      { ...Object.fromEntries(declarations), ...attributes },
      content,
    );
  };
  return write(root).join('\n');
}
