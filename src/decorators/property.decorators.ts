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
 * Makes a property a child element, which it is by default, to rename it or give it options. On a
 * list it describes the items.
 *
 * @example
 * \@XmlElement('cost', { fractionDigits: 2 }) price: number;
 */
export function XmlElement(
  name?: string | XmlPropertyOptions,
  options?: XmlPropertyOptions,
): PropertyDecorator {
  const [local, given] = nameAndOptions(name, options);
  return decorator('XmlElement', given, { xml: xmlOf(local, given) });
}

/**
 * Makes a property an attribute.
 *
 * @example
 * \@XmlAttribute() id: number;
 * \@XmlAttribute('xml:lang') language: string;
 */
export function XmlAttribute(
  name?: string | XmlPropertyOptions,
  options?: XmlPropertyOptions,
): PropertyDecorator {
  const [local, given] = nameAndOptions(name, options);
  return decorator('XmlAttribute', given, { xml: { ...xmlOf(local, given), attribute: true } });
}

/**
 * Makes a property the text of its class's element. On a list it makes mixed content, in which
 * strings are text and objects are elements.
 *
 * @example
 * class Fee {
 *   \@XmlAttribute() unit: string;
 *   \@XmlText({ fractionDigits: 2 }) amount: number;
 * }
 */
export function XmlText(options: XmlPropertyOptions = {}): PropertyDecorator {
  const xml = xmlOf(undefined, { ...options, cdata: undefined });
  return decorator('XmlText', options, {
    xml: { ...xml, 'x-nodeType': options.cdata ? 'cdata' : 'text' },
  });
}

/**
 * Names the items of a list or the entries of a map, and the element around them if there is one.
 *
 * @example
 * \@XmlList({ wrapper: 'tags', item: 'tag' }) \@ApiProperty({ type: [String] }) tags: string[];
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
 * Keeps a property to JSON: it is neither written to XML nor filled from it. On a union's
 * discriminator, the name of the member's element carries the value.
 *
 * @example
 * \@XmlRoot('opened')
 * class Opened {
 *   \@XmlIgnore() \@ApiProperty({ enum: ['opened'] }) event: 'opened';
 * }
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
    'x-schemaLocation': options.schemaLocation,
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
      throw setupError(where, `@${name} is for instance properties with string keys.`);
    }
    checkOptions(options, PROPERTY_OPTIONS[name], where, `@${name}`);
    if (hints.xml?.['x-nodeType'] === 'none' && hints.xml['x-schemaLocation'] !== undefined)
      throw setupError(
        where,
        'a flattened property has no element to put schemaLocation on. Remove "flatten" or "schemaLocation".',
      );
    addPropertyHints(owner, key, name, hints);
    storeBeforeSwaggerReads(owner);
  };
}
