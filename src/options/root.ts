import { ANY, FLAG, IN_SHAPE, oneOf, type Rules } from './check.js';
import { NAMESPACE_OPTIONS, type NamespaceOptions } from './property.js';

const NAMINGS = ['pascal', 'kebab', 'snake'] as const;
export type Naming = (typeof NAMINGS)[number];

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
  naming?: Naming;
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

export const ROOT_OPTIONS: Rules<XmlRootOptions> = {
  ...NAMESPACE_OPTIONS,
  order: ANY,
  naming: oneOf(...NAMINGS),
  wrapLists: FLAG,
  qualifyChildren: FLAG,
  namespaces: IN_SHAPE,
  schemaLocation: ANY,
  noNamespaceSchemaLocation: ANY,
  stylesheet: ANY,
  doctype: IN_SHAPE,
};

/** The `root` of a route or a codec: the root element's name, or more about it. */
export type RootOption =
  | string
  | {
      name?: string;
      namespace?: string;
      prefix?: string;
      /** The name of a root list's items. */
      item?: string;
    };
