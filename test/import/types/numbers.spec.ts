import { Decimal } from 'decimal.js';
import * as fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { SEEDED } from '../../support/arbitraries.js';
import { XML } from '../../support/app.js';
import {
  documentOf,
  facet,
  importType,
  restricted,
  serveEcho,
} from '../../support/imported-type.js';
import { xsdErrors } from '../../support/xml.js';

const ZEROS = '0'.repeat(1_000_000);

describe('digits', () => {
  const type = (total, fraction) =>
    restricted('decimal', facet('totalDigits', total), facet('fractionDigits', fraction));

  it('are counted in a value that has a million zeros', async () => {
    const api = await serveEcho(importType(type(18, 5)).R);
    const status = async (text) => (await api.post('/', documentOf(text))).status;
    expect(await status(ZEROS + '1'.repeat(19))).toBe(400);
    expect(await status(ZEROS + '1'.repeat(18))).toBe(201);
    expect(await status(`1.${ZEROS}1`)).toBe(400);
    expect(await status(`1.${ZEROS}`)).toBe(201);
  });

  it('are counted as libxml2 counts them', async () => {
    const { passes, isValid } = importType(type(3, 2));
    await fc.assert(
      fc.property(fc.stringMatching(/^[+-]?[01]{1,5}(\.[01]{0,4})?$/), (text) => {
        expect(passes(text)).toBe(isValid(documentOf(text)));
      }),
      SEEDED,
    );
  });
});

it.each(['0', '31.5', '-31.5'])('compares with the bound %s past what a double holds', (bound) => {
  const { passes } = importType(restricted('decimal', facet('maxInclusive', bound)));
  const tiny = `${'0'.repeat(400)}1`;
  const sizes = ['0', '.0', `0.${tiny}`, '031.50', `31.5${tiny}`, `31.4${'9'.repeat(400)}`];
  for (const text of sizes.flatMap((size) => [size, `+${size}`, `-${size}`]))
    expect(passes(text), text).toBe(new Decimal(text).lte(bound));
});

const union = (names: string, ...inline: string[]): string =>
  `<xs:simpleType><xs:union memberTypes="${names}">${inline.join('')}</xs:union></xs:simpleType>`;

describe.each([
  [
    'a union of decimal and double',
    union('xs:decimal xs:double'),
    ['1.2345678901234567890e3', '72.5', '72.50', '1E400', '-INF', 'NaN', '9007199254740993'],
    ['abc', 'e1'],
  ],
  [
    'a union of float and long',
    union('xs:float xs:long'),
    ['1', '0.10', '9007199254740993'],
    ['x'],
  ],
  ['a union of int and integer', union('xs:int xs:integer'), ['1', '+01', '9'.repeat(20)], ['1.5']],
  [
    'a union of unions',
    union('xs:negativeInteger', union('xs:byte', restricted('double', facet('minInclusive', 500)))),
    ['-200', '7', '5.0e2'],
    ['128', '4.9e2'],
  ],
  [
    'a union with listed numbers',
    union(
      'xs:negativeInteger',
      restricted('int', facet('enumeration', 7)),
      restricted('double', facet('enumeration', 0.5)),
    ),
    ['-1', '7', '07', '5e-1'],
    ['8', '0.6'],
  ],
  [
    'a union with INF among its listed numbers',
    union('xs:integer', restricted('double', facet('enumeration', 0.5, 'INF'))),
    ['1', '0.50', 'INF'],
    ['-INF', 'NaN'],
  ],
  [
    'a double with INF among its listed numbers',
    restricted('double', facet('enumeration', 0.5, 'INF')),
    ['0.50', 'INF'],
    ['-INF', 'NaN', '1'],
  ],
  [
    'a double with a pattern',
    restricted('double', facet('pattern', '.{4}'), facet('maxInclusive', 10)),
    ['1.50', '1e-1'],
    ['abcd', '11.0', '1.5'],
  ],
  [
    'an int with a pattern',
    restricted('int', facet('pattern', '\\d{10}')),
    ['0000000007', '2147483647'],
    ['7', '2147483648'],
  ],
])('%s', (_, type, valid, invalid) => {
  const { R, isValid, notes } = importType(type, 'maxOccurs="unbounded"');

  it('draws no warning about INF', () => expect(notes).toEqual([]));

  it('gives the strings as sent, and writes them back', async () => {
    const api = await serveEcho(R);
    const xml = documentOf(...valid);
    expect(isValid(xml)).toBe(true);
    expect((await api.post('/', xml)).json()).toEqual({ v: valid });
    expect((await api.post('/', xml, XML)).text).toContain(xml);
    expect((await api.postJson('/', { v: valid }, XML)).text).toContain(xml);
    expect((await api.post('/', documentOf(`\n ${valid[0]} `))).json()).toEqual({ v: [valid[0]] });
  });

  it('refuses other text, and a JSON number', async () => {
    const api = await serveEcho(R);
    for (const text of invalid) {
      expect(isValid(documentOf(text)), text).toBe(false);
      expect((await api.post('/', documentOf(text))).status, text).toBe(400);
      expect((await api.postJson('/', { v: [text] })).status, text).toBe(400);
    }
    expect((await api.postJson('/', { v: [Number(valid[0])] })).status).toBe(400);
  });
});

it('publishes such a union with both number types', () => {
  const files = createXmlCodec(importType(union('xs:decimal xs:double')).R).xsd();
  const isValid = (text) => xsdErrors(files, documentOf(text)).length === 0;
  expect(['72.50', '1e3', 'abc'].map(isValid)).toEqual([true, true, false]);
});

it('warns that INF is refused by a union that stays a number', () => {
  const { R, notes } = importType(union('xs:int xs:double'));
  expect(notes).toEqual([expect.stringContaining('INF and NaN are refused')]);
  expect(createXmlCodec(R).read(documentOf('72.50'))).toEqual({ v: 72.5 });
});

it('keeps the items of a list of such a union as sent', () => {
  const list = `<xs:simpleType><xs:list>${union('xs:decimal xs:double')}</xs:list></xs:simpleType>`;
  const { R, passes } = importType(list);
  const v = ['1.2345678901234567890e3', '72.5', '72.50'];
  const xml = documentOf(v.join(' '));
  expect(createXmlCodec(R).read(xml)).toEqual({ v });
  expect(createXmlCodec(R).write({ v })).toContain(xml);
  expect([v, [72.5]].map(passes)).toEqual([true, false]);
});

it('refuses +INF, which XSD 1.0 does not have, in the reader and in the validators', () => {
  const { R, passes, isValid } = importType(union('xs:decimal xs:double'));
  const texts = ['INF', '-INF', '+INF'];
  expect(texts.map((text) => isValid(documentOf(text)))).toEqual([true, true, false]);
  expect(texts.map(passes)).toEqual([true, true, false]);
  expect(() => createXmlCodec(R).read(documentOf('+INF'))).toThrow('format double');
});
