import assert from 'node:assert/strict';
import { XMLBuilder, XMLParser } from 'fast-xml-parser';
import { XmlDocument } from 'libxml2-wasm';
import { createXmlCodec } from 'nestjs-xml';
import { parse as parseWithTxml } from 'txml/txml';
import xml2js from 'xml2js';
import { addToChart } from './chart.js';
import { against, duration, race, table } from './measure.js';
import { PAYLOADS } from './payloads.js';

const CHARTED = '1,000, ASCII';
const FAST_OPTIONS = { ignoreAttributes: false, parseTagValue: false, ignoreDeclaration: true };

function canonical(xml: Buffer): string {
  const document = XmlDocument.fromBuffer(xml);
  const text = document.canonicalizeToString();
  document.dispose();
  return text;
}

export function parseWithXml2js(xml: Buffer): unknown {
  let result: unknown;
  xml2js.parseString(xml.toString(), (_, value) => (result = value));
  return result;
}

/** Each rival starts from an object in its own form, made beforehand, and all end with bytes. */
export function write(): void {
  const rows = PAYLOADS.map(({ name, type, items }) => {
    const codec = createXmlCodec([type]);
    const xml = codec.encode(items);
    const forXml2js = parseWithXml2js(xml);
    const forFast: unknown = new XMLParser(FAST_OPTIONS).parse(xml);
    const builder = new xml2js.Builder({ renderOpts: { pretty: false } });
    const fastBuilder = new XMLBuilder(FAST_OPTIONS);
    const rivals = [
      (): Buffer => Buffer.from(builder.buildObject(forXml2js)),
      (): Buffer => Buffer.from(fastBuilder.build(forFast)),
    ];
    for (const rival of rivals) assert.equal(canonical(rival()), canonical(xml));

    const [ours, json, slow, fast] = race([
      (): Buffer => codec.encode(items),
      (): Buffer => Buffer.from(JSON.stringify(items)),
      ...rivals,
    ]);
    if (name === CHARTED)
      addToChart('Writing', {
        'JSON.stringify': json,
        'nestjs-xml': ours,
        'fast-xml-parser': fast,
        xml2js: slow,
      });
    const isLarge = items.length > 1;
    return [
      name,
      duration(ours),
      against(ours / json, isLarge ? { atMost: 0.8 } : {}),
      against(slow / ours, isLarge ? { atLeast: 8 } : {}),
      against(fast / ours),
    ];
  });
  table(
    'Writing',
    [
      'Payload',
      'Time',
      'Time, compared with JSON',
      'Times as fast as xml2js',
      'Times as fast as fast-xml-parser',
    ],
    rows,
  );
}

/** All start from bytes. Only ours and JSON give typed values; the other rivals stop at strings. */
export function read(): void {
  const rows = PAYLOADS.map(({ name, type, items }) => {
    const codec = createXmlCodec([type]);
    const xml = codec.encode(items);
    const parser = new XMLParser(FAST_OPTIONS);
    assert.deepEqual(codec.read(xml), items);
    const text = Buffer.from(JSON.stringify(items));
    // txml gives nothing, and no error, for some documents.
    const root = parseWithTxml(xml.toString()).at(-1);
    assert.equal(typeof root === 'object' && root.children.length, items.length);
    const [ours, json, tiny, slow, fast] = race([
      (): unknown => codec.read(xml),
      (): unknown => JSON.parse(text.toString()),
      (): unknown => parseWithTxml(xml.toString()),
      (): unknown => parseWithXml2js(xml),
      (): unknown => parser.parse(xml),
    ]);
    if (name === CHARTED)
      addToChart('Reading', {
        'JSON.parse': json,
        'nestjs-xml': ours,
        txml: tiny,
        'fast-xml-parser': fast,
        xml2js: slow,
      });
    const isLarge = items.length > 1;
    return [
      name,
      duration(ours),
      against(ours / json, isLarge ? { atMost: 1.3 } : {}),
      against(tiny / ours),
      against(slow / ours, isLarge ? { atLeast: 3 } : {}),
      against(fast / ours, isLarge ? { atLeast: 1 } : {}),
    ];
  });
  table(
    'Reading',
    [
      'Payload',
      'Time',
      'Time, compared with JSON',
      'Times as fast as txml',
      'Times as fast as xml2js',
      'Times as fast as fast-xml-parser',
    ],
    rows,
  );
}
