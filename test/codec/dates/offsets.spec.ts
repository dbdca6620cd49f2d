import { Body, Controller, Post } from '@nestjs/common';
import * as fc from 'fast-check';
import { DateTime } from 'luxon';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec, XmlElement, XmlRoot } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { content, xsdErrors } from '../../support/xml.js';

const BRAZIL = "yyyy-MM-dd'T'HH:mm:ss-03:00";
const MOMENT = '2031-04-06T02:30:00.000Z';
const codecOf = (pattern, format = 'date-time') =>
  createXmlCodec({ type: 'string', format, xml: { name: 'at', 'x-dateFormat': pattern } });
const written = (codec, value) => content(codec.write(value)).children[0];

it.each([
  [BRAZIL, '2031-04-05T23:30:00-03:00'],
  ["yyyy-MM-dd'T'HH:mm:ss'-03:00'", '2031-04-05T23:30:00-03:00'],
  ["yyyy-MM-dd'T'HH:mm:ss.000+05:45", '2031-04-06T08:15:00.000+05:45'],
  ['yyyyMMddHHmmss-0330', '20310405230000-0330'],
  ['yyyy-MM-dd HH:mm:ss-03', '2031-04-05 23:30:00-03'],
  ['yyyy-MM-dd HH:mm+8:00', '2031-04-06 10:30+8:00'],
  ['yyyy-MM-dd HH:mm-3:30', '2031-04-05 23:00-3:30'],
  ["yyyyMMddHHmmss.000[-5:'EST']", '20310405213000.000[-5:EST]'],
  ["yyyyMMddHHmmss[-3:'BRT']", '20310405233000[-3:BRT]'],
  ['yyyyMMddHHmmss[+8]', '20310406103000[+8]'],
  ["yyyy-MM-dd HH:mm 'CST' +08:00", '2031-04-06 10:30 CST +08:00'],
  ['yyyy-MM-dd HH:mm+14', '2031-04-06 16:30+14'],
  ['MM dd HH:mm:ss -0300 yyyy', '04 05 23:30:00 -0300 2031'],
  ["dd.MM.yyyy HH:mm 'GMT'-3", '05.04.2031 23:30 GMT-3'],
  ["dd.MM.yyyy HH:mm '(UTC+5:30)'", '06.04.2031 08:00 (UTC+5:30)'],
  ["yyyy/MM/dd HH:mm 'JST'", '2031/04/06 11:30 JST'],
  ["yyyy-MM-dd'T'HH:mm:ss'Z'", '2031-04-06T02:30:00Z'],
  ['yyyy-MM-dd-HH-mm-10', '2031-04-06-02-30-10'],
  ['HH:mm yyyy-MM-dd-0100', '02:30 2031-04-06-0100'],
  ["yyyyMMddHHmm'-TEST'", '203104060230-TEST'],
])('writes and reads one moment through %s as %s', (pattern, text) => {
  const codec = codecOf(pattern);
  expect(written(codec, new Date(MOMENT))).toBe(text);
  expect(codec.read(`<at>${text}</at>`)).toBe(MOMENT);
  expect(xsdErrors(codec.xsd(), codec.write(MOMENT))).toEqual([]);
});

it('takes a fixed day of the month for no offset', () => {
  expect(codecOf('yyyy-MM-01').read('<at>2031-04-01</at>')).toBe('2031-04-01T00:00:00.000Z');
});

it.each(['-03:00', '+09:00'])('never moves a day, at %s', (offset) => {
  const day = codecOf(`yyyy-MM-dd${offset}`, 'date');
  for (const value of ['2031-04-05', new Date('2031-04-05')])
    expect(written(day, value)).toBe(`2031-04-05${offset}`);
  expect(day.read(`<at>2031-04-05${offset}</at>`)).toBe('2031-04-05');
  expect(written(codecOf(`yyyy-MM-dd${offset}`), '2031-04-05')).toBe(`2031-04-05${offset}`);
});

it.each([
  ['yyyy-MM-dd-03:00', '2031-04-01-03:00'],
  ['yyyy-MM-dd+09:00', '2031-04-01+09:00'],
  ["yyyy-MM-dd'T00:00:00'-05:00", '2031-04-01T00:00:00-05:00'],
  ['yyyy-MM-05:00', '2031-04-05:00'],
  ["yyyy-MM-dd 'HH JST'", '2031-04-01 HH JST'],
])('takes no offset from %s, which has no hour', (pattern, text) => {
  const codec = codecOf(pattern);
  expect(written(codec, new Date('2031-04-01'))).toBe(text);
  expect(codec.read(`<at>${text}</at>`)).toBe('2031-04-01T00:00:00.000Z');
});

it.each([
  ['2031-04-05T23:30:00', '2031-04-05T23:30:00-03:00'],
  ['2031-04-05 23:30', '2031-04-05T23:30:00-03:00'],
  ['2031-04-05T23:30:00Z', '2031-04-05T20:30:00-03:00'],
  ['2031-04-05t23:30:00z', '2031-04-05T20:30:00-03:00'],
  ['2031-04-05T23:30:00+01:00', '2031-04-05T19:30:00-03:00'],
])('moves a string only if it has a zone of its own: %s', (value, text) => {
  expect(written(codecOf(BRAZIL), value)).toBe(text);
});

it.each(['EST', 'EDT', 'CST', 'CDT', 'MST', 'PST', 'BST', 'IST'])(
  'does not guess which zone %s is',
  (name) => {
    const codec = codecOf(`yyyy-MM-dd HH:mm '${name}'`);
    expect(written(codec, MOMENT)).toBe(`2031-04-06 02:30 ${name}`);
    expect(codec.read(`<at>2031-04-06 02:30 ${name}</at>`)).toBe(MOMENT);
  },
);

it.each([
  ['HH:mm:ss+02:00', '1970-01-01T23:00:00.000Z', '01:00:00+02:00'],
  ['HH:mm:ss-03:00', '1970-01-01T01:00:00.000Z', '22:00:00-03:00'],
  ['HH:mm:ss+02:00', '1970-01-01T10:00:00.000Z', '12:00:00+02:00'],
])('keeps a time with no date on its day through %s: %s', (pattern, moment, text) => {
  const codec = codecOf(pattern);
  expect(written(codec, moment)).toBe(text);
  expect(codec.read(`<at>${text}</at>`)).toBe(moment);
});

it('refuses a moment whose year at the offset is not of four digits', () => {
  expect(() => codecOf(BRAZIL).write('0000-01-01T01:00:00Z')).toThrow(/years 0 to 9999/);
  expect(() => codecOf('yyyyMMddHH+02:00').write('9999-12-31T23:00:00Z')).toThrow(/0 to 9999/);
});

it('agrees with Luxon at any offset', async () => {
  await fc.assert(
    fc.property(fc.integer({ min: -840, max: 840 }), fc.nat(2 ** 31 - 1), (minutes, seconds) => {
      const local = DateTime.fromSeconds(seconds).toUTC(minutes);
      const codec = codecOf(`yyyy-MM-dd'T'HH:mm:ss${local.toFormat('ZZ')}`);
      const text = local.toFormat("yyyy-MM-dd'T'HH:mm:ssZZ");
      expect(written(codec, local.toJSDate())).toBe(text);
      expect(codec.read(`<at>${text}</at>`)).toBe(local.toJSDate().toISOString());
    }),
    { seed: 1 },
  );
});

it.each(ADAPTERS)('counts the offset on a route of %s', async (adapter) => {
  @XmlRoot('invoice')
  class Invoice {
    @XmlElement({ dateFormat: BRAZIL }) issued: Date;
  }
  @Controller()
  class Invoices {
    @Post()
    @ApiXmlBody({ type: Invoice })
    @ApiXmlResponse({ status: 201, type: Invoice })
    echo(@Body() invoice: Invoice) {
      return invoice;
    }
  }
  const api = await serve(adapter, { controllers: [Invoices] });
  const xml = '<invoice><issued>2031-04-05T23:30:00-03:00</issued></invoice>';
  expect((await api.post('/', xml, { accept: 'application/json' })).json()).toEqual({
    issued: MOMENT,
  });
  expect((await api.postJson('/', { issued: MOMENT }, XML)).text).toBe(xml);
});
