import type { Type } from '@nestjs/common';
import { definedOnly } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import { storeBeforeSwaggerReads } from '../model/class-schemas.js';
import { addPropertyHints, type PropertyHints } from '../model/hints.js';
import { checkOptions } from '../options/check.js';
import {
  LIST_ITEM_OPTIONS,
  PROPERTY_OPTIONS,
  type XmlListOptions,
  type XmlPropertyOptions,
} from '../options/property.js';
import type { XmlObject } from '../shape/schema.js';
import { portableXml } from '../shape/xml-object.js';
import { nameAndOptions } from './name-and-options.js';

/**
 * Gives the element of a property another name, or options. A property is a child element even
 * without this decorator. On a list, it describes each item. You can leave out the name and pass
 * only the options.
 *
 * @example
 * ```ts
 *   import { XmlElement } from 'nestjs-xml';
 *
 *   // <Product><cost>4.50</cost></Product>
 *   class Product {
 *     @ XmlElement('cost', { fractionDigits: 2 }) price!: number;
 *   }
 * ```
 */
export function XmlElement(
  name?: string | XmlPropertyOptions,
  options?: XmlPropertyOptions,
): PropertyDecorator {
  const [local, given] = nameAndOptions(name, options);
  return decorator('XmlElement', given, { xml: xmlOf(local, given) });
}

/**
 * Makes a property an attribute of its class's element. The attribute is named after the property,
 * unless you give a name. You can leave out the name and pass only the options.
 *
 * @example
 * ```ts
 *   import { XmlAttribute } from 'nestjs-xml';
 *
 *   // <Product id="1" xml:lang="en"/>
 *   class Product {
 *     @ XmlAttribute() id!: number;
 *     @ XmlAttribute('xml:lang') language!: string;
 *   }
 * ```
 */
export function XmlAttribute(
  name?: string | XmlPropertyOptions,
  options?: XmlPropertyOptions,
): PropertyDecorator {
  const [local, given] = nameAndOptions(name, options);
  return decorator('XmlAttribute', given, { xml: { ...xmlOf(local, given), attribute: true } });
}

/**
 * Makes a property the text of its class's element. On a list, it mixes text and elements: each
 * string is text, and each object is an element. It takes no `namespace` or `prefix`.
 *
 * @example
 * ```ts
 *   import { XmlAttribute, XmlText } from 'nestjs-xml';
 *
 *   // <Fee unit="EUR">4.50</Fee>
 *   class Fee {
 *     @ XmlAttribute() unit!: string;
 *     @ XmlText({ fractionDigits: 2 }) amount!: number;
 *   }
 * ```
 */
export function XmlText(options: XmlPropertyOptions = {}): PropertyDecorator {
  const xml = xmlOf(undefined, { ...options, cdata: undefined });
  return decorator('XmlText', options, {
    xml: { ...xml, 'x-nodeType': options.cdata ? 'cdata' : 'text' },
  });
}

/**
 * Names the items of a list or the entries of a map, and can put an element around them.
 *
 * @example
 * ```ts
 *   import { ApiProperty } from '@nestjs/swagger';
 *   import { XmlList } from 'nestjs-xml';
 *
 *   // <Product><tags><tag>new</tag><tag>sale</tag></tags></Product>
 *   class Product {
 *     @ XmlList({ wrapper: 'tags', item: 'tag' })
 *     @ ApiProperty({ type: [String] })
 *     tags!: string[];
 *   }
 * ```
 */
export function XmlList(options: XmlListOptions = {}): PropertyDecorator {
  const { wrapper, item, key, flatten, namespace, prefix, choice } = options;
  const wrapperXml = xmlOf(undefined, { namespace, prefix, choice });
  const { name, ...own } = itemOptions(item);
  const home = own.namespace === undefined ? { namespace, prefix: own.prefix ?? prefix } : own;
  const itemXml = definedOnly({ ...xmlOf(name, { ...home, flatten }), 'x-key': key });
  const decorate = decorator('XmlList', options, { list: { wrapper, wrapperXml, itemXml } });
  return (target, property) => {
    const where = `${target.constructor.name}.${String(property)}`;
    checkOptions(own, LIST_ITEM_OPTIONS, where, '@XmlList({ item })');
    decorate(target, property);
  };
}

/**
 * Leaves a property out of the XML: it is neither written nor read. JSON still has it, so this is
 * no way to hide data. On the discriminator of a union, the name of each member's element stands
 * for the value.
 *
 * @example
 * ```ts
 *   import { XmlAttribute, XmlIgnore } from 'nestjs-xml';
 *
 *   // <Product id="1"/>
 *   class Product {
 *     @ XmlAttribute() id!: number;
 *     @ XmlIgnore() thumbnailUrl!: string;
 *   }
 * ```
 */
export function XmlIgnore(): PropertyDecorator {
  return decorator('XmlIgnore', {}, { xml: { 'x-ignore': true } });
}

function itemOptions(item: XmlListOptions['item']): Extract<XmlListOptions['item'], object> {
  return item && typeof item === 'object' ? item : { name: item };
}

function xmlOf(name: string | undefined, options: XmlPropertyOptions): XmlObject {
  const xml: XmlObject = {
    name,
    namespace: options.namespace,
    prefix: options.prefix,
    'x-cdata': options.cdata || undefined,
    'x-fractionDigits': options.fractionDigits,
    'x-roundingMode': options.roundingMode,
    'x-booleans': options.booleans,
    'x-dateFormat': options.dateFormat,
    'x-timeZone': options.timeZone,
    'x-list': options.list === '' ? '' : options.list || undefined,
    'x-raw': options.raw || undefined,
    'x-nodeType': options.flatten ? 'none' : undefined,
    'x-elementSchemaLocation': options.schemaLocation,
    'x-choice': options.choice,
  };
  return portableXml(definedOnly(xml), false);
}

function decorator(
  name: keyof typeof PROPERTY_OPTIONS,
  options: object,
  hints: Pick<PropertyHints, 'xml' | 'list'>,
): PropertyDecorator {
  return (target, key) => {
    const owner = (typeof target === 'function' ? target : target.constructor) as Type;
    const where = `${owner.name}.${String(key)}`;
    if (typeof target === 'function' || typeof key !== 'string') {
      throw setupError(
        where,
        `@${name} is for instance properties with string keys. Remove it from this static or symbol property.`,
      );
    }
    checkOptions(options, PROPERTY_OPTIONS[name], where, `@${name}`);
    if (hints.xml?.['x-nodeType'] === 'none' && hints.xml['x-elementSchemaLocation'] !== undefined)
      throw setupError(
        where,
        'a flattened property has no element to put schemaLocation on. Remove "flatten" or "schemaLocation".',
      );
    addPropertyHints(owner, key, name, hints);
    storeBeforeSwaggerReads(owner);
  };
}
