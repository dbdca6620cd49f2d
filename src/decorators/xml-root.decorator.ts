import type { Type } from '@nestjs/common';
import { definedOnly } from '../common/objects.js';
import { storeBeforeSwaggerReads } from '../model/class-schemas.js';
import { setRootHints } from '../model/hints.js';
import { checkOptions } from '../options/check.js';
import { ROOT_OPTIONS, type XmlRootOptions } from '../options/root.js';
import { checkDoctype } from '../shape/dialect.js';
import { instructionsOf } from '../shape/instructions.js';
import { portableXml } from '../shape/xml-object.js';
import { nameAndOptions } from './name-and-options.js';

/**
 * Names the element of a class, and sets options for the whole class. The name is used where the
 * class is the root of a document, an item of a list or a member of a union. It never renames a
 * property that holds the class. You can leave out the name and pass only the options.
 *
 * @example
 * ```ts
 *   import { XmlElement, XmlRoot } from 'nestjs-xml';
 *
 *   // <feed xmlns="http://www.w3.org/2005/Atom"><title>News</title></feed>
 *   @ XmlRoot('feed', { namespace: 'http://www.w3.org/2005/Atom' })
 *   class Feed {
 *     @ XmlElement() title!: string;
 *   }
 * ```
 */
export function XmlRoot(name?: string | XmlRootOptions, options?: XmlRootOptions): ClassDecorator {
  const [local, given] = nameAndOptions(name, options);
  const { namespace, prefix, order, stylesheet, naming, wrapLists, qualifyChildren } = given;
  const sheet = typeof stylesheet === 'string' ? { href: stylesheet } : stylesheet;
  const xml = definedOnly({
    name: local,
    namespace,
    prefix,
    'x-namespaces': given.namespaces,
    'x-schemaLocation': given.schemaLocation,
    'x-noNamespaceSchemaLocation': given.noNamespaceSchemaLocation,
    'x-instructions': given.instructions,
    'x-doctype': given.doctype,
    'x-stylesheet': sheet && {
      href: sheet.href,
      type: sheet.type ?? (sheet.href.endsWith('.css') ? 'text/css' : 'text/xsl'),
    },
  });
  return (target) => {
    const type = target as unknown as Type;
    checkOptions(given, ROOT_OPTIONS, type.name, '@XmlRoot');
    instructionsOf(given.instructions, type.name);
    checkDoctype(given.doctype, type.name);
    const defaults = definedOnly({ naming, wrapLists, qualifyChildren });
    setRootHints(type, { xml: portableXml(xml, false), defaults, order, orderedBy: order && type });
    storeBeforeSwaggerReads(type);
  };
}
