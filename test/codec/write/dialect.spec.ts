import { ApiProperty } from '@nestjs/swagger';
import { XmlDocument } from 'libxml2-wasm';
import { createXmlCodec, XmlRoot, XmlWriteError } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { wellFormed } from '../../support/xml.js';

const text = (xml = {}) => ({ type: 'string', xml });
const note = (properties) => ({ type: 'object', xml: { name: 'n' }, properties });
const NOTE = note({ a: text({ attribute: true }), t: text(), c: text({ 'x-cdata': true }) });
const LATIN = { encoding: 'ISO-8859-1' };
const HEAD = '<?xml version="1.0" encoding="ISO-8859-1"?>';

it('writes references for what the charset lacks, in text, attributes and CDATA', () => {
  const codec = createXmlCodec(NOTE, LATIN);
  const value = { a: "é'€", t: 'é😀', c: '€€<é]]€>' };
  const xml = `${HEAD}<n a="é'&#8364;"><t>é&#128512;</t><c>&#8364;&#8364;<![CDATA[<é]]]]>&#8364;<![CDATA[>]]></c></n>`;
  expect(codec.write(value)).toBe(xml);
  expect(codec.encode(value)).toEqual(Buffer.from(xml, 'latin1'));
  const parsed = XmlDocument.fromBuffer(codec.encode(value));
  expect(['@a', 't', 'c'].map((path) => parsed.root.get(path).content)).toEqual(
    Object.values(value),
  );
  parsed.dispose();
});

it.each(['windows-1252', 'Shift_JIS', 'GB18030', 'KOI8-R', 'UTF-16LE', 'UTF-32', 'UCS-2', 'utf8'])(
  'reads back %s with no word from outside',
  (encoding) => {
    const codec = createXmlCodec(NOTE, { encoding, declaration: false });
    const all = 'é€日本ж¥\\~😀\uFFFD\uFEFF';
    expect(codec.read(codec.encode({ a: all, t: all, c: all }))).toEqual({
      a: all,
      t: all,
      c: all,
    });
  },
);

it('keeps the declaration only where it is needed', () => {
  const write = (options) => createXmlCodec(NOTE, { declaration: false, ...options }).write({});
  expect(write(LATIN)).toBe(`${HEAD}<n/>`);
  expect(write({ standalone: false })).toBe(
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?><n/>',
  );
  expect(write({ encoding: 'UTF-16' })).toBe('<n/>');
  expect(write({ encoding: 'US-ASCII', selfClosing: false, pretty: true })).toBe('<n></n>');
});

it('refuses such a character where XML has no references', () => {
  const raw = createXmlCodec(note({ r: text({ 'x-raw': true }) }), LATIN);
  expect(wellFormed(raw.write({ r: `<b c='">€'><!-- é -->€</b>` }))).toContain(
    `<b c='">&#8364;'><!-- é -->&#8364;</b>`,
  );
  for (const r of ['<!-- € -->', '<?p € ?>', '<ж/>', '<b ж="1"/>'])
    expect(() => raw.write({ r }), r).toThrow(XmlWriteError);
  expect(() => raw.write({ more: { ж: 1 } })).toThrow(
    /n\.more\["ж"\].*lacks the character U\+0436/,
  );
  expect(() => createXmlCodec(note({ ж: text() }), LATIN)).toThrow(XmlWriteError);
});

it('writes a DOCTYPE only for the root', () => {
  @XmlRoot('page', { doctype: { systemId: 'a"b.dtd', publicId: '-//A//EN' } })
  class Page {
    @ApiProperty({ type: () => Page, required: false }) next?: Page;
  }
  const options = { declaration: false };
  expect(wellFormed(createXmlCodec(Page, options).write({ next: {} }))).toBe(
    `<!DOCTYPE page PUBLIC "-//A//EN" 'a"b.dtd'><page><next/></page>`,
  );
  expect(createXmlCodec([Page], options).write([{}])).toBe('<items><page/></items>');
});

it.each([{ systemId: `'"` }, { systemId: 'a', publicId: '"' }, { publicId: 'a' }, 'a.dtd'])(
  'refuses the doctype %j',
  (doctype: any) => expect(() => XmlRoot({ doctype })(class Page {})).toThrow(/Page: .*doctype/),
);

it.each([
  { prety: true },
  { pretty: 'yes' },
  { encoding: 'klingon' },
  { encoding: 'base64' },
  { encoding: 'latin1"' },
  { standalone: 'yes' },
  { limits: { depth: 0 } },
  { root: { nmae: 'a' } },
])('refuses the codec options %j', (options: any) => {
  expect(() => createXmlCodec(NOTE, options)).toThrow(
    new RegExp(`createXmlCodec: .*"${Object.keys(options)[0]}"`),
  );
});
