import { ANY, IN_SHAPE, pick, type Rules } from './check.js';

/** As `Intl.NumberFormat` names them. */
export const ROUNDING_MODES = [
  'ceil',
  'floor',
  'expand',
  'trunc',
  'halfCeil',
  'halfFloor',
  'halfExpand',
  'halfTrunc',
  'halfEven',
] as const;

export type RoundingMode = (typeof ROUNDING_MODES)[number];

/**
 * These options put a name in an XML namespace. `@XmlRoot`, `@XmlElement`, `@XmlAttribute` and
 * `@XmlList` take them.
 */
export interface NamespaceOptions {
  /**
   * The URI of the namespace, such as `'http://www.w3.org/2005/Atom'`. With `''`, the element is in
   * no namespace.
   *
   * @defaultValue for an element, the default namespace (`xmlns`) of its parent
   */
  namespace?: string;
  /**
   * The prefix to write for the namespace: `'atom'` gives `<atom:link>`. A document that is read
   * may use any prefix.
   *
   * @defaultValue none
   */
  prefix?: string;
}

/**
 * The options of `@XmlElement`, `@XmlAttribute` and `@XmlText`. They change only the XML, and never
 * the JSON.
 *
 * @example
 * ```ts
 *   import type { XmlPropertyOptions } from 'nestjs-xml';
 *
 *   const money: XmlPropertyOptions = { fractionDigits: 2, roundingMode: 'halfExpand' };
 * ```
 */
export interface XmlPropertyOptions extends NamespaceOptions {
  /**
   * Writes the text inside `<![CDATA[...]]>`. `@XmlAttribute` does not take this option.
   *
   * @defaultValue `false`
   */
  cdata?: boolean;
  /**
   * Pads a number with zeros to this many decimals, so that `4.5` is written as `4.50`. A number
   * with more decimals keeps them and logs a warning, unless you set `roundingMode`.
   *
   * @defaultValue none
   */
  fractionDigits?: number;
  /**
   * Rounds a number to `fractionDigits` when it is written. The modes are those of
   * `Intl.NumberFormat`. They work on the digits that JSON shows, so `'halfExpand'` turns `1.005`
   * into `1.01`.
   *
   * @defaultValue no rounding
   */
  roundingMode?: RoundingMode;
  /**
   * The words for true and false, as in `['Y', 'N']`. With `'presence'`, true is an empty element,
   * and false is no element.
   *
   * @defaultValue `true` and `false` are written
   */
  booleans?: readonly [string, string] | 'presence';
  /**
   * How a date is written and read: `'rfc822'`, or a pattern such as `'yyyyMMdd'`. A pattern can
   * have `yyyy`, `yy`, `MM`, `dd`, `HH`, `mm`, `ss`, `SSS` and `XXX`. Your handlers still get and
   * return ISO 8601.
   *
   * @defaultValue ISO 8601
   */
  dateFormat?: string;
  /**
   * The zone in which dates are written, and in which a time with no offset is read. Give an IANA
   * name such as `'Europe/Warsaw'`, or an offset such as `'-03:00'`.
   *
   * @defaultValue UTC
   */
  timeZone?: string;
  /**
   * Writes a list of simple values as one text. `true` puts spaces between them, as in
   * `sizes="1 2 3"`. A string such as `','` is used as the separator.
   *
   * @defaultValue `false`
   */
  list?: boolean | string;
  /**
   * Says that the string holds XML. It must be well-formed, and is written and read without
   * escaping. `@XmlAttribute` does not take this option.
   *
   * @defaultValue `false`
   */
  raw?: boolean;
  /**
   * Puts the attributes and elements of a nested class straight into the parent element. Only
   * `@XmlElement` takes this option.
   *
   * @defaultValue `false`
   */
  flatten?: boolean;
  /**
   * The value of `xsi:schemaLocation` on this element: pairs of a namespace and the URL of its XSD.
   * Only `@XmlElement` takes this option.
   *
   * @defaultValue none
   */
  schemaLocation?: string;
  /**
   * A label that marks properties as alternatives. Of the properties with the same label, a
   * generated example shows only the first.
   *
   * @defaultValue none
   */
  choice?: string;
}

/**
 * The options of `@XmlList`. Its `namespace` and `prefix` apply to both the wrapper and the items.
 *
 * @example
 * ```ts
 *   import type { XmlListOptions } from 'nestjs-xml';
 *
 *   // <tags><tag>new</tag><tag>sale</tag></tags>
 *   const tags: XmlListOptions = { wrapper: 'tags', item: 'tag' };
 * ```
 */
export interface XmlListOptions extends NamespaceOptions {
  /**
   * The name of an element around the items. `true` names it after the property, and `false` leaves
   * it out.
   *
   * @defaultValue no wrapper, unless the class has `wrapLists`
   */
  wrapper?: string | boolean;
  /**
   * The name of each item's element. Give an object if the items are in another namespace than the
   * wrapper. If that object has no `namespace`, the items are in the one that `@XmlList` gives.
   *
   * @defaultValue the `@XmlRoot` name of the item's class, or else the name of the wrapper or the
   * property. Under `wrapLists`, it is the name of the item's class, or else `item`
   */
  item?:
    | string
    | (NamespaceOptions & {
        /** The name of each item's element. */
        name?: string;
      });
  /**
   * For a map, the attribute that holds the key of each entry: `'name'` gives
   * `<spec name="size">L</spec>`.
   *
   * @defaultValue each key is the name of an element
   */
  key?: string;
  /**
   * Gives the items no element of their own, so that their properties repeat:
   * `<key/><value/><key/><value/>`.
   *
   * @defaultValue `false`
   */
  flatten?: boolean;
  /**
   * A label that marks properties as alternatives, as on `@XmlElement`.
   *
   * @defaultValue none
   */
  choice?: string;
}

export const NAMESPACE_OPTIONS: Rules<NamespaceOptions> = { namespace: IN_SHAPE, prefix: IN_SHAPE };

const VALUE_OPTIONS = {
  fractionDigits: IN_SHAPE,
  roundingMode: IN_SHAPE,
  booleans: IN_SHAPE,
  dateFormat: IN_SHAPE,
  timeZone: IN_SHAPE,
  list: IN_SHAPE,
  choice: ANY,
};

const ELEMENT_OPTIONS: Rules<XmlPropertyOptions> = {
  ...NAMESPACE_OPTIONS,
  cdata: ANY,
  raw: ANY,
  flatten: ANY,
  schemaLocation: IN_SHAPE,
  ...VALUE_OPTIONS,
};

const LIST_OPTIONS: Rules<XmlListOptions> = {
  wrapper: IN_SHAPE,
  item: IN_SHAPE,
  key: IN_SHAPE,
  ...pick(ELEMENT_OPTIONS, 'flatten', 'namespace', 'prefix', 'choice'),
};

/** For `item` as an object. */
export const LIST_ITEM_OPTIONS = { name: IN_SHAPE, ...NAMESPACE_OPTIONS };

/** By decorator. */
export const PROPERTY_OPTIONS = {
  XmlElement: ELEMENT_OPTIONS,
  XmlAttribute: { ...NAMESPACE_OPTIONS, ...VALUE_OPTIONS },
  XmlText: { ...pick(ELEMENT_OPTIONS, 'cdata', 'raw'), ...VALUE_OPTIONS },
  XmlList: LIST_OPTIONS,
  XmlIgnore: {},
};
