import { isRecord } from '../common/objects.js';
import { keepsTo, rule, type Rules } from './check.js';
import { CODEC_LIMITS, type BodyLimits } from './limits.js';
import { READ_OPTIONS, type ReadOptions } from './read.js';
import type { RootOption } from './root.js';
import { WRITE_OPTIONS, type WriteOptions } from './write.js';

/**
 * The options of `createXmlCodec`.
 *
 * @example
 * const options: XmlCodecOptions = { schemas: document.components?.schemas, openapi: document.openapi };
 */
export interface XmlCodecOptions extends ReadOptions, WriteOptions {
  /** A document's `components.schemas`, or the `definitions` of Swagger 2.0, for `$ref`s. */
  schemas?: Record<string, object>;
  /** Names the root element. */
  root?: RootOption;
  /** The OpenAPI version whose rules a plain schema follows. Default `'3.0.0'`. */
  openapi?: string;
  limits?: BodyLimits;
  /** An XSD file that `parse` enforces. Needs the package `libxml2-wasm`. */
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
