import { setupError } from '../common/setup-error.js';
import type { RoundingMode } from '../shape/schema.js';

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
  /** The words for true and false, as in `['Y', 'N']`. */
  booleans?: readonly [string, string];
  /** `'rfc822'`, or a pattern of `yyyy MM dd HH mm ss`, in UTC unless it states an offset such as `-03:00`. Handlers still see ISO 8601. */
  dateFormat?: string;
  /** Writes a list of scalars as one text, separated by spaces. */
  list?: boolean;
  /** The string holds XML, which is checked and then written and read as it is. */
  raw?: boolean;
  /** Puts a nested class's attributes and elements straight into the parent. */
  flatten?: boolean;
  /** Properties with the same label are alternatives, so an example shows only one of them. */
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

/**
 * The options of `@XmlRoot`.
 *
 * @example
 * const atom: XmlRootOptions = { namespace: 'http://www.w3.org/2005/Atom' };
 */
export interface XmlRootOptions extends NamespaceOptions {
  /** Properties to write first, in this order. The rest follow as declared. */
  order?: readonly string[];
  /** How to spell the elements and attributes that have no name of their own. */
  naming?: 'pascal' | 'kebab' | 'snake';
  /** Gives each list a wrapper named after its property, unless it has `wrapper: false`. */
  wrapLists?: boolean;
  /** Puts child elements that have no namespace of their own in the class's, with its prefix. */
  qualifyChildren?: boolean;
  /** More prefixes to declare, for values that hold qualified names. */
  namespaces?: Record<string, string>;
  /** The value of `xsi:schemaLocation`: pairs of a namespace and a URL. */
  schemaLocation?: string;
  noNamespaceSchemaLocation?: string;
  /** Adds an `xml-stylesheet` instruction. The type defaults to `text/xsl`, or `text/css` for `.css`. */
  stylesheet?: string | { href: string; type?: string };
  /** Adds a DOCTYPE where the class is the root. */
  doctype?: { systemId: string; publicId?: string };
}

/** Lets a decorator's name be left out: `@XmlElement({ cdata: true })`. */
export function nameAndOptions<T extends object>(
  first: string | T | undefined,
  second: T | undefined,
): [string | undefined, Partial<T>] {
  return typeof first === 'object' ? [undefined, first] : [first, second ?? {}];
}

/** Plain JavaScript and spread objects get past the compiler's check. */
export function rejectUnknown(
  options: object,
  known: readonly string[],
  decorator: string | undefined,
  where: string,
): void {
  const [stray] =
    Object.entries(options).find(([key, value]) => value !== undefined && !known.includes(key)) ??
    [];
  if (stray !== undefined)
    throw setupError(
      where,
      `${decorator ? `@${decorator}` : 'it'} has no option "${stray}". It takes ${known.join(', ')}.`,
    );
}
