import { XML_NAMESPACE } from '../../shape/names.js';
import type { QName } from '../../xsd/components/xsd-node.js';
import { elementsIn, type Instance } from './instance.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

const escape = (text: string): string =>
  text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Indented XML, with the prefixes that the schema's own files use. */
export function serialize(root: Instance): string {
  const isQualified = elementsIn(root).every(
    ({ name, type = name }) => name.namespace && type.namespace,
  );
  const main = isQualified ? root.name.namespace : '';
  const bindings = new Map(main ? [['', main]] : []);

  const qualify = ({ local, namespace }: QName, user: Instance, isAttribute = false): string => {
    if (namespace === XML_NAMESPACE) return `xml:${local}`;
    if (!namespace || (namespace === main && !isAttribute)) return local;
    const known = [...bindings, ...user.use.tree.tag.scope, ['xsi', XSI]];
    let [prefix] = known.find(([each, uri]) => each && uri === namespace) ?? ['ns'];
    while ((bindings.get(prefix) ?? namespace) !== namespace) prefix += '_';
    bindings.set(prefix, namespace);
    return `${prefix}:${local}`;
  };
  const textOf = (node: Instance): string => {
    const { text = '', textNamespace: namespace } = node;
    return namespace ? qualify({ local: text.split(':')[1], namespace }, node, true) : text;
  };
  const write = (element: Instance, indent: string): string => {
    const name = qualify(element.name, element);
    const xsi = (local: string): string => qualify({ local, namespace: XSI }, element, true);
    const attributes = [
      ...(element.type ? [[xsi('type'), qualify(element.type, element)]] : []),
      ...(element.isNil ? [[xsi('nil'), 'true']] : []),
      ...element.attributes.map((each) => [qualify(each.name, each, true), textOf(each)]),
    ];
    const lines = element.children.map((child) => `${write(child, `${indent}  `)}\n`);
    const content = lines.length > 0 ? `\n${lines.join('')}${indent}` : escape(textOf(element));
    const declarations = (element === root ? [...bindings] : []).map(([prefix, uri]) => [
      prefix ? `xmlns:${prefix}` : 'xmlns',
      uri,
    ]);
    const start = [...declarations, ...attributes].map(
      ([key, text]) => ` ${key}="${escape(text)}"`,
    );
    return `${indent}<${name}${start.join('')}${content ? `>${content}</${name}>` : '/>'}`;
  };
  return write(root, '');
}
