import { loadXml2js } from '../../common/load-xml2js.js';
import type { WriteOptions } from '../../options/write.js';
import { INVALID_CHARACTERS } from '../../shape/names.js';
import { XmlWriteError } from '../errors.js';
import { checkDocument } from '../scan/check.js';
import { NO_LIMITS } from '../scan/scanner.js';
import { charsetOf } from './charset.js';
import { fitCharset } from './fit-charset.js';
import { prologOf } from './prolog.js';

/**
 * Writes an object in xml2js's convention, and checks that the result is well-formed. Returns a
 * string for UTF-8, and bytes for any other encoding.
 */
export function writeXml2js(document: unknown, options: WriteOptions): string | Buffer {
  const { pretty = false, selfClosing, invalidCharacters } = options;
  const charset = charsetOf(options.encoding);
  // Going through JSON gives dates their text: xml2js would write them as empty elements.
  const json = JSON.stringify(document, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  const plain: unknown = JSON.parse(json, (_, value: unknown) =>
    typeof value === 'string' && invalidCharacters !== 'throw'
      ? value.replace(INVALID_CHARACTERS, '\uFFFD')
      : value,
  );
  const { Builder } = loadXml2js();
  try {
    const renderOpts = { pretty, allowEmpty: selfClosing === false };
    const xml = prologOf(options) + new Builder({ headless: true, renderOpts }).buildObject(plain);
    checkDocument(Buffer.from(xml), NO_LIMITS);
    return charset ? charset.encode(fitCharset(xml, charset)) : xml;
  } catch (error) {
    throw new XmlWriteError(
      JSON.stringify((error as Error).message.slice(0, 200)),
      'the xml2js document',
      'not-well-formed',
    );
  }
}
