// Compares an outline with a document and with an XSD, which xmldom reads.
import { DOMParser } from '@xmldom/xmldom';

const XS = 'http://www.w3.org/2001/XMLSchema';
const XML = 'http://www.w3.org/XML/1998/namespace';
const parse = (xml) => new DOMParser().parseFromString(xml, 'text/xml').documentElement;
const isGroup = ({ name }) => ['choice', 'sequence', 'mixed'].includes(name);

/** The rows without their groups. The rows of one group share a place in the order. */
const flat = (rows) =>
  rows.flatMap((row, place) =>
    isGroup(row) ? flat(row.rows).map((each) => ({ ...each, place })) : { ...row, place },
  );

/** What a document has that the outline does not, or has elsewhere, and what it lacks. */
export function againstDocument(rows, xml: string): string[] {
  const check = (nodes, among, path): string[] => {
    const rows = flat(among);
    let place = -1;
    const problems = nodes.flatMap((node) => {
      if (rows.some(({ name }) => name === 'any XML')) return [];
      const isText = node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE;
      const isAttribute = node.nodeType === node.ATTRIBUTE_NODE;
      const isPrefix = node.prefix === 'xmlns';
      const name = isText
        ? 'text'
        : isPrefix
          ? node.name
          : isAttribute
            ? `@${node.name}`
            : `<${node.tagName}>`;
      const here = `${path}/${name}`;
      const named = rows.filter((row) => row.name === name || (row.name === '<*>' && node.tagName));
      if (named.length === 0) return [`${here} is not in the outline`];
      if (isPrefix) return named[0].details === node.value ? [] : [`${here} differs`];
      if (!isAttribute && named[0].place < place) return [`${here} is out of order`];
      if (!isAttribute) place = named[0].place;
      if (isText || name === '@xsi:schemaLocation' || name === '@xsi:noNamespaceSchemaLocation')
        return [];
      if (named[0].namespace !== (node.namespaceURI ?? ''))
        return [`${here} has another namespace`];
      if (isAttribute) return [];
      const tries = named.map((row) => inside(node, row, here));
      return tries.find(({ length }) => length === 0) ?? tries[0];
    });
    const names = nodes.map((node) => (node.tagName ? `<${node.tagName}>` : `@${node.name}`));
    const missing = among.filter(
      ({ name, occurs }) => /^[<@]/.test(name) && /^1/.test(occurs) && !names.includes(name),
    );
    return [...problems, ...missing.map(({ name }) => `${path} lacks ${name}`)];
  };

  const inside = (element, row, path): string[] => {
    if (row.isClosed) return row.details.includes('recursive') ? [] : [`${path} is closed`];
    if (element.hasAttribute('xsi:nil'))
      return row.details.includes('xsi:nil') ? [] : [`${path} is nil`];
    const hasOwnText = /^(string|number|integer|boolean)/.test(row.details);
    const attributes = [...element.attributes].filter(
      ({ name }) =>
        name !== 'xmlns' &&
        !(name === 'xmlns:xsi' && JSON.stringify(row).includes('xsi:nil')) &&
        !(name === 'key' && row.name === '<*>'),
    );
    const children = [...element.childNodes].filter(
      (node) => node.tagName || (node.data.trim() && !hasOwnText),
    );
    return check([...attributes, ...children], row.rows, path);
  };
  return check([parse(xml)], rows, '');
}

/**
 * The paths of the elements and attributes that the outline has, and of those that the XSD has. Neither
 * goes into recursion, or below an element that the XSD leaves open.
 */
export function pathsOf(rows, files: string[]): { outline: string[]; xsd: string[] } {
  const globals = files.flatMap((text) => [...parse(text).children]);
  const find = (kind, node, attribute) => {
    const [local, prefix = ''] = node.getAttribute(attribute).split(':').reverse();
    const namespace = prefix === 'xml' ? XML : (node.lookupNamespaceURI(prefix) ?? '');
    return globals.find(
      (each) =>
        each.localName === kind &&
        each.getAttribute('name') === local &&
        (each.parentNode.getAttribute('targetNamespace') ?? '') === namespace,
    );
  };
  const open = new Set<string>();
  const walk = (node, path, types): string[] => {
    const kind = node.namespaceURI === XS && node.localName;
    const below = (parent, at = path, around = types) =>
      [...parent.children].flatMap((child) => walk(child, at, around));
    if (kind === 'any') open.add(path);
    if (node.hasAttribute('ref')) return walk(find(kind, node, 'ref'), path, types);
    if (kind === 'attribute') return [`${path}/@${node.getAttribute('name')}`];
    if (kind !== 'element') return below(node);
    const here = `${path}/${node.getAttribute('name')}`;
    if (node.getAttribute('type') === 'xs:anyType') open.add(here);
    const type = node.hasAttribute('type') && find('complexType', node, 'type');
    return [here, ...(type && !types.includes(type) ? below(type, here, [...types, type]) : [])];
  };
  const xsd = globals
    .filter(({ localName }) => localName === 'element')
    .flatMap((root) => walk(root, '', []));

  const list = (among, path): string[] =>
    flat(among).flatMap(({ name, rows }) => {
      if (!/^[<@]/.test(name) || /^(@xsi:|<[?*])/.test(name)) return [];
      const here = `${path}/${name.replace(/[<>]|\w+:/g, '')}`;
      return open.has(path) && !xsd.includes(here) ? [] : [here, ...list(rows, here)];
    });
  // The XSD has attributes last.
  const ordered = (paths) => {
    const all = [...new Set<string>(paths)];
    return [
      ...all.filter((each) => !each.includes('@')),
      ...all.filter((each) => each.includes('@')).sort(),
    ];
  };
  return { outline: ordered(list(rows, '')), xsd: ordered(xsd) };
}
