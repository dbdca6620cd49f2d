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
 * Sends XML that you already have. Return it from a handler, and the client gets exactly that text
 * or those bytes, even if it prefers JSON. The XML is checked only if the route has an `xsd`.
 *
 * @example
 * ```ts
 *   import { Controller, Get } from '@nestjs/common';
 *   import { ApiXmlResponse, rawXml } from 'nestjs-xml';
 *
 *   @ Controller('status')
 *   class StatusController {
 *     @ Get()
 *     @ ApiXmlResponse({ formats: ['xml'] })
 *     status() {
 *       return rawXml('<status>up</status>');
 *     }
 *   }
 * ```
 */
export function rawXml(xml: string | Uint8Array): StreamableFile {
  if (typeof xml === 'string') return new ReadyXml(() => xml, true);
  if (!(xml instanceof Uint8Array))
    throw new TypeError(
      'rawXml() takes a string or a Buffer. To send an object as XML, return it without rawXml().',
    );
  return new ReadyXml(() => Buffer.from(xml.buffer, xml.byteOffset, xml.byteLength), false);
}

/**
 * Sends an object in the form that xml2js uses, with `$` for attributes and `_` for text. Return it
 * from a handler. A client that wants JSON gets the object itself.
 *
 * @example
 * ```ts
 *   import { Controller, Get } from '@nestjs/common';
 *   import { ApiXmlResponse, xml2jsDocument } from 'nestjs-xml';
 *
 *   @ Controller('fee')
 *   class FeeController {
 *     // <fee unit="EUR">4.50</fee>
 *     @ Get()
 *     @ ApiXmlResponse()
 *     fee() {
 *       return xml2jsDocument({ fee: { $: { unit: 'EUR' }, _: '4.50' } });
 *     }
 *   }
 * ```
 */
export function xml2jsDocument(document: object): StreamableFile {
  return new ReadyXml((options, data) => writeXml2js(data, options), true, document);
}
