import iconv from 'iconv-lite';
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
