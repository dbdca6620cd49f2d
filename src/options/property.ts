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

export interface NamespaceOptions {
  /** The namespace URI. An element without one is in its parent's default namespace; `''` is none. */
  namespace?: string;
  prefix?: string;
}

/**
 * The options of `@XmlElement`, `@XmlAttribute` and `@XmlText`.
 *
 * @example
 * const money: XmlPropertyOptions = { fractionDigits: 2 };
 */
export interface XmlPropertyOptions extends NamespaceOptions {
  /** Writes the text as a CDATA section. */
  cdata?: boolean;
  /** Pads a number with zeros to this many decimals. It rounds only with a `roundingMode`. */
  fractionDigits?: number;
  /** Rounds to `fractionDigits` when writing, by the decimal text: `1.005` is `1.01` under `'halfExpand'`. */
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
  /** Puts a nested class's attributes and elements straight into the parent. */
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
 * The options of `@XmlList`. `namespace` and `prefix` apply to the wrapper and the items.
 *
 * @example
 * const tags: XmlListOptions = { wrapper: 'tags', item: 'tag' };
 */
export interface XmlListOptions extends NamespaceOptions, Pick<XmlPropertyOptions, 'choice'> {
  /** The element around the items; `true` names it after the property. Default: none. */
  wrapper?: string | boolean;
  /** The name of each item, or that and a namespace other than the wrapper's. */
  item?: string | (NamespaceOptions & { name?: string });
  /** For a map: the attribute that holds each entry's key. Without it, keys are element names. */
  key?: string;
  /** Items have no element of their own: the list is a repeating group of their properties. */
  flatten?: boolean;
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
