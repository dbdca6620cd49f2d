import xml2js from 'xml2js';
import { XmlWriteError } from '../errors.js';
import { checkDocument } from '../scan/check.js';
import { NO_LIMITS } from '../scan/scanner.js';
import type { WriteOptions } from './pen.js';
import { INVALID_CHARACTERS } from './tag.js';

/** Writes an object in xml2js's convention, and checks that the result is well-formed. */
export function writeXml2js(
  document: unknown,
  { pretty = false, declaration, invalidCharacters }: WriteOptions,
): string {
  // Going through JSON gives dates their text: xml2js would write them as empty elements.
  const json = JSON.stringify(document, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  const plain: unknown = JSON.parse(json, (_, value: unknown) =>
    typeof value === 'string' && invalidCharacters !== 'throw'
      ? value.replace(INVALID_CHARACTERS, '\uFFFD')
      : value,
  );
  try {
    const xmldec = { version: '1.0', encoding: 'UTF-8' };
    const xml = new xml2js.Builder({
      headless: declaration === false,
      xmldec,
      renderOpts: { pretty },
    }).buildObject(plain);
    checkDocument(Buffer.from(xml), NO_LIMITS);
    return xml;
  } catch (error) {
    throw new XmlWriteError(
      JSON.stringify((error as Error).message.slice(0, 200)),
      'the xml2js document',
    );
  }
}
