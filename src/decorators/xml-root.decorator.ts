import type { Type } from '@nestjs/common';
import { definedOnly } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import { storeBeforeSwaggerReads } from '../model/class-schemas.js';
import { setRootHints, type ClassDefaults } from '../model/hints.js';
import { NAMINGS } from '../model/naming.js';
import { checkDoctype } from '../shape/dialect.js';
import { portableXml } from '../shape/xml-object.js';
import { nameAndOptions, rejectUnknown, type XmlRootOptions } from '../options/property.js';

const OPTIONS = [
  'namespace',
  'prefix',
  'order',
  'naming',
  'wrapLists',
  'qualifyChildren',
  'namespaces',
  'schemaLocation',
  'noNamespaceSchemaLocation',
  'stylesheet',
  'doctype',
];

/**
 * Names a class where it is a root or a list item. It never renames a property that holds the class.
 *
 * @example
 * \@XmlRoot('feed', { namespace: 'http://www.w3.org/2005/Atom' })
 * class Feed {}
 */
export function XmlRoot(name?: string | XmlRootOptions, options?: XmlRootOptions): ClassDecorator {
  const [local, given] = nameAndOptions(name, options);
  const { namespace, prefix, order, stylesheet } = given;
  const sheet = typeof stylesheet === 'string' ? { href: stylesheet } : stylesheet;
  const xml = definedOnly({
    name: local,
    namespace,
    prefix,
    'x-namespaces': given.namespaces,
    'x-schemaLocation': given.schemaLocation,
    'x-noNamespaceSchemaLocation': given.noNamespaceSchemaLocation,
    'x-doctype': given.doctype,
    'x-stylesheet': sheet && {
      href: sheet.href,
      type: sheet.type ?? (sheet.href.endsWith('.css') ? 'text/css' : 'text/xsl'),
    },
  });
  return (target) => {
    const type = target as unknown as Type;
    rejectUnknown(given, OPTIONS, 'XmlRoot', type.name);
    checkDoctype(given.doctype, type.name);
    const defaults = defaultsOf(given, type.name);
    setRootHints(type, { xml: portableXml(xml, false), defaults, order, orderedBy: order && type });
    storeBeforeSwaggerReads(type);
  };
}

function defaultsOf(options: XmlRootOptions, where: string): ClassDefaults {
  const { naming, wrapLists, qualifyChildren } = options;
  if (naming !== undefined && !NAMINGS.includes(naming))
    throw setupError(
      where,
      `"naming" must be one of ${NAMINGS.join(', ')}, not ${JSON.stringify(naming)}.`,
    );
  for (const [option, value] of Object.entries<unknown>({ wrapLists, qualifyChildren })) {
    if (value !== undefined && typeof value !== 'boolean')
      throw setupError(where, `"${option}" must be true or false, not ${JSON.stringify(value)}.`);
  }
  return definedOnly({ naming, wrapLists, qualifyChildren });
}
