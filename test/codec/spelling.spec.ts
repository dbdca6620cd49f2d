import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody, XmlAttribute, XmlElement, XmlRoot, XmlText, XmlWriteError } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../support/app.js';
import { codecOf, doc } from '../support/codec-of.js';
import { xsdErrors } from '../support/xml.js';

const YN = { booleans: ['Y', 'N'] };
const RFC = { dateFormat: 'rfc822' };
const COMPACT = { dateFormat: 'yyyyMMdd' };
const DAY = { type: 'string', format: 'date' };
const BOOLEAN = { type: 'boolean' };
const MIXED = { oneOf: [{ type: 'string' }, { type: 'integer' }, BOOLEAN, DAY] };
const NAMED = {
  oneOf: [
    { type: 'string', xml: { name: 'a' } },
    { ...BOOLEAN, xml: { name: 'b' } },
  ],
};

describe('booleans and dateFormat', () => {
  it.each<any>([
    [YN, BOOLEAN, XmlText, true, '<r>Y</r>'],
    [{ booleans: ['false', 'true'] }, BOOLEAN, XmlElement, true, doc('false')],
    [YN, { type: [Boolean] }, XmlElement, [true, false], '<r><v>Y</v><v>N</v></r>'],
    [{ ...YN, list: true }, { type: [Boolean] }, XmlElement, [true, false], doc('Y N')],
    [
      { ...COMPACT, list: true },
      { type: 'array', items: DAY },
      XmlText,
      ['2032-02-29', '0001-01-01'],
      '<r>20320229 00010101</r>',
    ],
    [
      { dateFormat: "yyyyMMdd'T'HH.mm" },
      { type: String },
      XmlAttribute,
      '2031-04-05T06:07:00.000Z',
      '<r v="20310405T06.07"/>',
    ],
    [{ ...YN, ...COMPACT }, MIXED, XmlElement, false, doc('N')],
    [{ ...YN, ...COMPACT }, MIXED, XmlElement, '2031-04-05', doc('20310405')],
    [{ ...YN, ...COMPACT }, MIXED, XmlElement, 'soon', doc('soon')],
    [{ ...YN, ...COMPACT }, MIXED, XmlElement, 7, doc('7')],
    [YN, NAMED, XmlElement, true, '<r><b>Y</b></r>'],
    [COMPACT, { ...DAY, example: '5 April' }, XmlElement, '2031-04-05', doc('20310405')],
  ])('writes, reads and describes %j on %j', (options, schema, decorator, v, xml) => {
    const codec = codecOf(options, schema, decorator);
    expect(codec.write({ v })).toContain(xml);
    expect(codec.read(xml)).toEqual({ v });
    for (const each of [xml, codec.example()]) expect(xsdErrors(codec.xsd(), each)).toEqual([]);
  });

  it.each([
    ['Sat, 05 Apr 2031 08:07:08 +0200', '2031-04-05T06:07:08.000Z'],
    ['5 Apr 31 01:07 EST', '2031-04-05T06:07:00.000Z'],
    ['\n Tuesday,  7 sept 99 23:00:00 PDT ', '1999-09-08T06:00:00.000Z'],
    ['Sat, 05 Apr 2031 00:00:00 -03:30 (NST)', '2031-04-05T03:30:00.000Z'],
  ])('reads %j as RFC 822', (text, v) => {
    const codec = codecOf(RFC, { type: Date });
    expect(codec.read(doc(text))).toEqual({ v });
    expect(xsdErrors(codec.xsd(), doc(text))).toEqual([]);
  });

  it.each([new Date('2031-04-05T23:07:08.9Z'), '2031-04-06T01:07:08+02:00', '2031-04-05T23:07:08'])(
    'writes %j in UTC',
    (v) => {
      expect(codecOf(RFC, { type: Date }).write({ v })).toContain('Sat, 05 Apr 2031 23:07:08 GMT');
    },
  );

  it.each<any>([
    ...[
      '30 Feb 2031 00:00 GMT',
      '5 Foo 2031 00:00 GMT',
      '5 Apr 2031 24:00 GMT',
      '5 Apr 2031 00:00 XYZ',
      '5 Apr 2031 00:00',
    ].map((text) => [text, RFC, DAY, 'an RFC 822 date']),
    ...['20310229', '20311301', '20310400', '2031045', '203104051', '2031-04-05'].map((text) => [
      text,
      COMPACT,
      DAY,
      'the form yyyyMMdd',
    ]),
    ['true', YN, BOOLEAN, 'Y or N'],
  ])('does not read %j', (text, options, schema, form) => {
    expect(() => codecOf(options, schema).read(doc(text))).toThrow(form);
  });

  it.each<any>([
    ['yes', YN, BOOLEAN],
    [1, YN, BOOLEAN],
    ['2031-02-30', COMPACT, DAY],
    [20310405, COMPACT, DAY],
    [new Date(3e14), RFC, DAY],
  ])('does not write %j', (v, options, schema) => {
    const write = () => codecOf(options, schema).write({ v });
    expect(write).toThrow(XmlWriteError);
    expect(write).toThrow(/\.v\b/);
  });

  it.each<any>([
    [YN, { type: String }],
    [YN, { type: [Number] }],
    [YN, { type: 'object', properties: { a: BOOLEAN } }],
    [COMPACT, { type: Number }],
    [COMPACT, { type: String, format: 'uuid' }],
    [COMPACT, NAMED],
    [{ ...RFC, list: true }, { type: [Date] }],
    ...[['Y', 'Y'], ['Y', ' '], ['Y'], 'YN'].map((booleans) => [{ booleans }, BOOLEAN]),
    ...['YYYY', 'yyyy-MM-MM', 'yyy', 'yy-yyyy', 'XXX', '', '--', "yyyy'T", 'MMdd'].map(
      (dateFormat) => [{ dateFormat }, DAY],
    ),
  ])('refuses %j on %j', (options, schema) => {
    expect(() => codecOf(options, schema)).toThrow(/Row\.v.*(booleans|dateFormat)/);
  });

  it('gives an XSD that refuses other spellings', () => {
    expect(xsdErrors(codecOf(YN, BOOLEAN).xsd(), doc('true'))).not.toEqual([]);
    for (const options of [RFC, COMPACT])
      expect(xsdErrors(codecOf(options, DAY).xsd(), doc('2031-04-05'))).not.toEqual([]);
  });

  it.each(ADAPTERS)('answers 400 with the place and the form on %s', async (adapter) => {
    @XmlRoot('r')
    class Row {
      @XmlElement(COMPACT) v: Date;
    }
    @Controller()
    class Rows {
      @Post() @ApiXmlBody({ type: Row }) add(@Body() row: Row) {
        return row;
      }
    }
    const { post } = await serve(adapter, { controllers: [Rows] });
    expect((await post('/', doc('20310228'))).text).toContain('2031-02-28T00:00:00.000Z');
    const { status, text } = await post('/', doc('20310230'));
    expect(status).toBe(400);
    expect(text).toMatch(/yyyyMMdd.*\/r\/v/);
  });
});

it('publishes a number in the format decimal as xs:decimal', () => {
  const codec = codecOf({}, { type: Number, format: 'decimal' });
  expect(xsdErrors(codec.xsd(), codec.write({ v: 2.5e-7 }))).toEqual([]);
  expect(xsdErrors(codec.xsd(), doc('1e3')).join()).toContain('xs:decimal');
});
