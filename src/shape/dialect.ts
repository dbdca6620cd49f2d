import { definedOnly } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import type { Dialect } from '../options/write.js';
import type { Doctype, Schema, XmlObject } from './schema.js';
import { annotate } from './xml-object.js';

export const PUBLIC_ID = /^[ \r\n\w'()+,./:=?;!*#@$%-]*$/;
const SYSTEM_ID = /^[\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]+$/u;

/** The dialect that some options state, and nothing else of them. */
export function dialectOf({ encoding, standalone, selfClosing }: Dialect = {}): Dialect {
  return definedOnly({ encoding, standalone, selfClosing });
}

export function withDialect(root: Schema, { encoding, standalone, selfClosing }: Dialect): Schema {
  const xml = definedOnly({
    'x-encoding': encoding,
    'x-standalone': standalone,
    'x-selfClosing': selfClosing,
  });
  return Object.keys(xml).length > 0 ? annotate(root, xml) : root;
}

export function publishedDialect(xml: XmlObject): Dialect {
  return dialectOf({
    encoding: xml['x-encoding'],
    standalone: xml['x-standalone'],
    selfClosing: xml['x-selfClosing'],
  });
}

/** @throws unless the identifiers can stand in a DOCTYPE, which has no way to escape anything. */
export function checkDoctype(doctype: Doctype | undefined, where: string): Doctype | undefined {
  if (doctype === undefined) return undefined;
  const { systemId, publicId, ...rest } = Object(doctype) as Record<string, unknown>;
  if (typeof systemId !== 'string' || Object.keys(rest).length > 0)
    throw setupError(where, '"doctype" must be { systemId } or { systemId, publicId }.');
  if (!SYSTEM_ID.test(systemId) || (systemId.includes('"') && systemId.includes("'")))
    throw setupError(
      where,
      `the doctype's systemId ${JSON.stringify(systemId)} cannot be quoted: it must not be empty, or have a control character or both kinds of quote.`,
    );
  if (publicId !== undefined && (typeof publicId !== 'string' || !PUBLIC_ID.test(publicId)))
    throw setupError(
      where,
      `the doctype's publicId ${JSON.stringify(publicId)} may have only ASCII letters, digits, spaces and -'()+,./:=?;!*#@$_%.`,
    );
  return definedOnly({ systemId, publicId });
}
