import iconv from 'iconv-lite';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { UnknownEncodingError } from '../../src/codec/errors.js';
import { decode } from '../../src/codec/read/decode.js';

const spellings = (name) =>
  [name, name.toUpperCase(), [...name].join('-'), ` ${name}_`].flatMap((each) => [
    each,
    `${each}:2000`,
  ]);

describe('what iconv-lite decodes but is no charset', () => {
  const { getCodec } = iconv as any;
  const refused = ['utf7', 'utf7imap', 'cesu8', 'base64', 'hex', 'binary'].map(getCodec);
  const names = Object.keys((iconv as any).encodings).filter(
    (name) => iconv.encodingExists(name) && refused.includes(getCodec(name)),
  );

  it('is refused under every name and spelling', () => {
    expect(names).toContain('unicode11utf7');
    for (const name of [...names.flatMap(spellings), 'unicode-1-1-utf-7:2000', 'utf:2000:7']) {
      const declared = Buffer.from(`<?xml version="1.0" encoding="${name}"?><a/>`);
      expect(() => decode(Buffer.from('<a/>'), name), name).toThrow(UnknownEncodingError);
      expect(() => decode(declared), name).toThrow(UnknownEncodingError);
    }
  });
});

it.each([
  ['ISO_8859-1:1987', 'latin1', '<a>é</a>'],
  ['utf-16le:2000', 'utf16le', '<a>é</a>'],
  ['unicode-1-1-utf-8', 'utf8', '<a>\uFFFD</a>'],
] as const)('reads the charset %s', (charset, encoding, xml) => {
  expect(String(decode(Buffer.from(xml, encoding), charset))).toBe(xml);
});

const textCodec = (encoding, xml = {}) =>
  createXmlCodec({ type: 'string', xml: { name: 'a', ...xml } }, { encoding });

describe('characters that a vendor added, or that parsers read differently', () => {
  it.each([
    ['Shift_JIS', '①髙－\\~'],
    ['sjis', '①'],
    ['EUC-JP', '①髙－'],
    ['GB2312', '镕€·'],
    ['GBK', '€\uE000'],
    ['EUC-KR', '똠'],
    ['Big5', '𨋢€'],
  ])('are references in %s: %s', (encoding, text) => {
    const references = [...text].map((each) => `&#${each.codePointAt(0)};`).join('');
    const codec = textCodec(encoding);
    expect(codec.write(`中${text}`)).toContain(`<a>中${references}</a>`);
    expect(codec.read(codec.encode(text))).toBe(text);
  });

  it.each([
    ['Windows-31J', '①髙－\\~'],
    ['GBK', '镕'],
    ['windows-949', '똠'],
    ['Big5-HKSCS', '𨋢'],
  ])('are themselves in %s, which has %s', (encoding, text) => {
    expect(textCodec(encoding).write(text)).toContain(`<a>${text}</a>`);
  });

  it('cannot be in a name', () => {
    expect(() => textCodec('Shift_JIS', { name: '髙' })).toThrow(/character U\+9AD9 of the name/);
  });

  it('cannot be in a comment, and the error names an encoding in which they can', () => {
    const write = (encoding: string, comment: string) => () =>
      textCodec(encoding, { 'x-raw': true }).write(`<!--${comment}-->`);
    expect(write('Shift_JIS', '10～20')).toThrow(
      `Shift_JIS has no bytes that all parsers read as the character U+FF5E of the comment "<!--10～20-->", where XML allows no reference. Replace the character, or set encoding to 'Windows-31J' or 'UTF-8'.`,
    );
    expect(write('Windows-31J', '10～20')()).toContain('<!--10～20-->');
    expect(write('Shift_JIS', '😀')).toThrow("set encoding to 'UTF-8'.");
    expect(write('ISO-8859-1', '～')).toThrow(/ISO-8859-1 lacks .* set encoding to 'UTF-8'/);
  });

  it('may be ASCII in a DOCTYPE', () => {
    const codec = textCodec('Shift_JIS', { 'x-doctype': { systemId: '/~a.dtd' } });
    expect(codec.write('~')).toContain('<!DOCTYPE a SYSTEM "/~a.dtd"><a>&#126;</a>');
  });
});

describe.each([
  ['windows-1258', 'a\u0301', 'a&#769;'],
  ['windows-1255', '\u05E9\u05C1', '\u05E9&#1473;'],
])('a mark that xmllint would join to its letter in %s', (encoding, text, written) => {
  it('is a reference in text', () => {
    const codec = textCodec(encoding);
    expect(codec.write(text)).toContain(`<a>${written}</a>`);
    expect(codec.read(codec.encode(text))).toBe(text);
  });

  it('is itself in a name or a comment', () => {
    const codec = textCodec(encoding, { name: text, 'x-raw': true });
    expect(codec.write(`<!--${text}-->`)).toContain(`<${text}><!--${text}--></${text}>`);
  });
});

describe('UTF-32', () => {
  it.each([
    ['UTF-32', 'UTF-32BE'],
    ['UCS-4', 'UTF-32BE'],
    ['UTF-32BE', 'UTF-32BE'],
    ['UTF-32LE', 'UTF-32LE'],
  ])('writes %s as %s with no mark', (encoding, name) => {
    const xml = `<?xml version="1.0" encoding="${name}"?><a>é😀</a>`;
    expect(textCodec(encoding).encode('é😀')).toEqual(iconv.encode(xml, name, { addBOM: false }));
  });

  it.each(['UTF-32BE', 'UTF-32LE'])('reads %s with or without a mark or a charset', (name) => {
    for (const addBOM of [true, false])
      for (const charset of [undefined, 'utf-32', name])
        expect(String(decode(iconv.encode('<a>é😀</a>', name, { addBOM }), charset))).toBe(
          '<a>é😀</a>',
        );
  });
});
