import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import xml2js from 'xml2js';
import { XmlWriteError } from '../../codec/errors.js';
import { checkDocument } from '../../codec/read/reader.js';
import { NO_LIMITS } from '../../codec/read/tokenizer.js';
import type { WriteOptions } from '../../codec/write/pen.js';
import { INVALID_CHARACTERS } from '../../codec/write/tag.js';

/**
 * XML that no schema writes. Being a `StreamableFile`, it passes serializers and caches untouched,
 * and is sent as XML even from a route that does not negotiate.
 */
export class ReadyXml extends StreamableFile {
  /**
   * @param render gives a string, which is sent as UTF-8, or bytes, which state their own encoding
   * @param data what a client that wants JSON gets, if there is such a thing
   */
  constructor(
    readonly render: (options: WriteOptions) => string | Buffer,
    type: string,
    readonly data?: object,
  ) {
    const chunks = function* (): Generator<string | Buffer> {
      yield render({});
    };
    super(Readable.from(chunks(), { objectMode: false }), { type });
  }

  /** For an interceptor that puts the result inside an object of its own. */
  toJSON(): unknown {
    return this.data ?? this.render({}).toString();
  }
}

/**
 * Sends XML that you already have, byte for byte and whatever the client accepts. It is checked
 * only if the route has an `xsd`.
 *
 * @example
 * \@Get('legacy') \@ApiXmlResponse({ formats: ['xml'] })
 * legacy() {
 *   return rawXml('<status>up</status>');
 * }
 */
export function rawXml(xml: string | Uint8Array): StreamableFile {
  if (typeof xml === 'string') return new ReadyXml(() => xml, 'application/xml; charset=utf-8');
  if (!(xml instanceof Uint8Array)) throw new TypeError('rawXml() takes a string or a Buffer.');
  return new ReadyXml(
    () => Buffer.from(xml.buffer, xml.byteOffset, xml.byteLength),
    'application/xml',
  );
}

/**
 * Sends an object in xml2js's convention, with `$` for attributes and `_` for text. A client that
 * wants JSON gets the object.
 *
 * @example
 * \@Get('fee') \@ApiXmlResponse()
 * fee() {
 *   return xml2jsDocument({ fee: { $: { unit: 'EUR' }, _: '4.50' } });
 * }
 */
export function xml2jsDocument(document: object): StreamableFile {
  return new ReadyXml(
    (options) => build(document, options),
    'application/xml; charset=utf-8',
    document,
  );
}

function build(
  document: object,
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
    checkDocument(xml, NO_LIMITS);
    return xml;
  } catch (error) {
    throw new XmlWriteError(
      JSON.stringify((error as Error).message.slice(0, 200)),
      'the xml2js document',
    );
  }
}
