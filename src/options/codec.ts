import { isRecord } from '../common/objects.js';
import { keepsTo, rule, type Rules } from './check.js';
import { CODEC_LIMITS, type BodyLimits } from './limits.js';
import { READ_OPTIONS, type ReadOptions } from './read.js';
import type { RootOption } from './root.js';
import { WRITE_OPTIONS, type WriteOptions } from './write.js';

/**
 * The options of `createXmlCodec`. A codec does not see the options of the module.
 *
 * @example
 * ```ts
 *   import type { XmlCodecOptions } from 'nestjs-xml';
 *
 *   const options: XmlCodecOptions = { pretty: true, limits: { bodySize: '1mb' } };
 * ```
 */
export interface XmlCodecOptions extends ReadOptions, WriteOptions {
  /**
   * The schemas that a `$ref` can point to. Pass the `components.schemas` of an OpenAPI document,
   * or the `definitions` of a Swagger 2.0 document.
   *
   * @defaultValue none
   */
  schemas?: Record<string, object>;
  /**
   * The name of the root element, or an object that also gives its namespace.
   *
   * @defaultValue the name that the class or schema gives, `items` for a list, and otherwise
   * `response`
   */
  root?: RootOption;
  /**
   * The OpenAPI version whose rules a plain schema follows.
   *
   * @defaultValue `'3.0.0'`
   */
  openapi?: string;
  /**
   * Limits on the documents that are read.
   *
   * @defaultValue no limit on sizes
   */
  limits?: BodyLimits;
  /**
   * The path or `file:` URL of an XSD file that `parse` checks each document against. It needs the
   * package `libxml2-wasm`. A codec with this option cannot use `items`.
   *
   * @defaultValue none
   */
  xsd?: string | URL;
}

const isText = (value: unknown): value is string => typeof value === 'string';
const TEXT = rule('be a string', isText);

export const CODEC_OPTIONS: Rules<XmlCodecOptions> = {
  schemas: rule("be a document's components.schemas", isRecord),
  root: rule(
    'be a name, or { name, namespace, prefix, item }',
    (root) =>
      isText(root) || keepsTo(root, { name: TEXT, namespace: TEXT, prefix: TEXT, item: TEXT }),
  ),
  openapi: rule(
    'be a version, such as "3.1.0"',
    (version) => isText(version) && /^3\.\d/.test(version),
  ),
  limits: CODEC_LIMITS,
  xsd: rule('be a path or a file URL', (xsd) => (isText(xsd) && xsd !== '') || xsd instanceof URL),
  ...WRITE_OPTIONS,
  ...READ_OPTIONS,
};
