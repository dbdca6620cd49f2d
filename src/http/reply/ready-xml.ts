import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { writeXml2js } from '../../codec/write/xml2js.js';
import type { WriteOptions } from '../../options/write.js';

/**
 * XML that no schema writes. Being a `StreamableFile`, it passes serializers and caches untouched,
 * and is sent as XML even from a route that does not negotiate.
 */
export class ReadyXml extends StreamableFile {
  /**
   * @param render makes of what JSON shows of `data` a string, to send as UTF-8, or bytes in their own encoding
   * @param data what a client that wants JSON gets, if there is such a thing
   */
  constructor(
    readonly render: (options: WriteOptions, data: unknown) => string | Buffer,
    readonly isText: boolean,
    readonly data?: object,
  ) {
    const chunks = function* (): Generator<string | Buffer> {
      yield render({}, data);
    };
    super(Readable.from(chunks(), { objectMode: false }), {
      type: `application/xml${isText ? '; charset=utf-8' : ''}`,
    });
  }

  /** For an interceptor that puts the result inside an object of its own. */
  toJSON(): unknown {
    return this.data ?? this.render({}, undefined).toString();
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
  if (typeof xml === 'string') return new ReadyXml(() => xml, true);
  if (!(xml instanceof Uint8Array)) throw new TypeError('rawXml() takes a string or a Buffer.');
  return new ReadyXml(() => Buffer.from(xml.buffer, xml.byteOffset, xml.byteLength), false);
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
  return new ReadyXml((options, data) => writeXml2js(data, options), true, document);
}
