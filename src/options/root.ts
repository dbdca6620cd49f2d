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
  /**
   * Adds `<?xml-stylesheet ...?>`, which tells a browser how to show the document. A string is the
   * URL of the stylesheet.
   *
   * @defaultValue none
   */
  stylesheet?:
    | string
    | {
        /** The URL of the stylesheet. */
        href: string;
        /**
         * Its media type.
         *
         * @defaultValue `text/css` for a `.css` file, and otherwise `text/xsl`
         */
        type?: string;
      };
  /**
   * Adds processing instructions when the class is the root: `{ qbxml: 'version="13.0"' }` gives
   * `<?qbxml version="13.0"?>`.
   *
   * @defaultValue none
   */
  instructions?: Record<string, string>;
  /**
   * Adds a `<!DOCTYPE ...>` when the class is the root.
   *
   * @defaultValue none
   */
  doctype?: {
    /** The URL of the DTD. */
    systemId: string;
    /** A public identifier, which makes the DOCTYPE `PUBLIC` and not `SYSTEM`. */
    publicId?: string;
  };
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
  instructions: IN_SHAPE,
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
