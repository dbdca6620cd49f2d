import { ANY, FLAG, IN_SHAPE, oneOf, type Rules } from './check.js';
import { NAMESPACE_OPTIONS, type NamespaceOptions } from './property.js';

const NAMINGS = ['pascal', 'kebab', 'snake'] as const;
export type Naming = (typeof NAMINGS)[number];

/**
 * The options of `@XmlRoot`.
 *
 * @example
 * ```ts
 *   import type { XmlRootOptions } from 'nestjs-xml';
 *
 *   const dotNet: XmlRootOptions = { naming: 'pascal', wrapLists: true };
 * ```
 */
export interface XmlRootOptions extends NamespaceOptions {
  /**
   * The properties to write first, in this order. The others follow them.
   *
   * @defaultValue the order of declaration, with the base class first
   */
  order?: readonly string[];
  /**
   * How the names of properties become XML names. `orderId` becomes `OrderId` with `'pascal'`,
   * `order-id` with `'kebab'` and `order_id` with `'snake'`. A name that a decorator gives stays as
   * it is.
   *
   * @defaultValue the names are not changed
   */
  naming?: Naming;
  /**
   * Puts an element around each list, named after its property. A list opts out with
   * `@XmlList({ wrapper: false })`.
   *
   * @defaultValue `false`
   */
  wrapLists?: boolean;
  /**
   * Gives the namespace and prefix of the class to each child element that has no namespace of its
   * own. The class needs a `namespace` for this.
   *
   * @defaultValue `false`
   */
  qualifyChildren?: boolean;
  /**
   * More namespaces to declare on the element, from prefix to URI. You need this if a value has a
   * prefix in it, such as `soap:Client`.
   *
   * @defaultValue none
   */
  namespaces?: Record<string, string>;
  /**
   * The value of `xsi:schemaLocation`: pairs of a namespace and the URL of its XSD.
   *
   * @defaultValue none
   */
  schemaLocation?: string;
  /**
   * The value of `xsi:noNamespaceSchemaLocation`: the URL of the XSD for a document with no
   * namespace.
   *
   * @defaultValue none
   */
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

/**
 * The `root` option names the outermost element of a document. `@ApiXmlResponse`, `@ApiXmlBody`,
 * `ParseXmlPipe` and `createXmlCodec` take it. Give the name as a string, or give an object with
 * these keys.
 */
export type RootOption =
  | string
  | {
      /**
       * The name of the root element.
       *
       * @defaultValue as without the `root` option
       */
      name?: string;
      /**
       * The URI of its namespace.
       *
       * @defaultValue that of the class
       */
      namespace?: string;
      /**
       * The prefix to write for that namespace.
       *
       * @defaultValue that of the class
       */
      prefix?: string;
      /**
       * If the root is a list, the name of each item.
       *
       * @defaultValue the name of the item's class, or else `item`
       */
      item?: string;
    };
