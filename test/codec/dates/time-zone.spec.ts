import { ApiProperty } from '@nestjs/swagger';
import * as fc from 'fast-check';
import { DateTime, IANAZone } from 'luxon';
import { createXmlCodec, XmlAttribute, XmlElement, XmlRoot, XmlWriteError } from 'nestjs-xml';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { SEEDED } from '../../support/arbitraries.js';
import { codecOf, doc } from '../../support/codec-of.js';
import { xsdErrors } from '../../support/xml.js';

const STAMP = { type: Date };
const DAY = { type: 'string', format: 'date' };
const WITH_OFFSET = "yyyy-MM-dd'T'HH:mm:ssXXX";
const LOCAL = "yyyy-MM-dd'T'HH:mm:ss";
const BRAZIL = 'America/Sao_Paulo';
const WARSAW = 'Europe/Warsaw';
const LATE = '2031-04-06T02:30:00.000Z';
const textOf = (xml) => /<v>(.*)<\/v>/.exec(xml)[1];
const zoned = (timeZone, dateFormat?, schema: any = STAMP) =>
  codecOf({ timeZone, dateFormat }, schema);

afterEach(() => void vi.unstubAllEnvs());

describe('timeZone, yy, SSS and XXX', () => {
  it.each<any>([
    [BRAZIL, WITH_OFFSET, STAMP, LATE, '2031-04-05T23:30:00-03:00'],
    ['-03:00', WITH_OFFSET, STAMP, LATE, '2031-04-05T23:30:00-03:00'],
    ['+0545', WITH_OFFSET, STAMP, LATE, '2031-04-06T08:15:00+05:45'],
    [undefined, WITH_OFFSET, STAMP, LATE, '2031-04-06T02:30:00Z'],
    [BRAZIL, LOCAL, STAMP, LATE, '2031-04-05T23:30:00'],
    [BRAZIL, undefined, STAMP, LATE, '2031-04-05T23:30:00.000-03:00'],
    [
      BRAZIL,
      undefined,
      { type: String },
      '2031-04-06T02:30:00.123456Z',
      '2031-04-05T23:30:00.123456-03:00',
    ],
    [BRAZIL, 'rfc822', STAMP, LATE, 'Sat, 05 Apr 2031 23:30:00 -0300'],
    ['-03:00', `${LOCAL}-03:00`, STAMP, LATE, '2031-04-05T23:30:00-03:00'],
    [undefined, 'yyyyMMddHHmmssSSS', STAMP, '2031-04-05T06:07:08.009Z', '20310405060708009'],
    [undefined, 'yyyyMMddHHmmss.SSS-0300', STAMP, LATE, '20310405233000.000-0300'],
    [undefined, 'yyMMdd', DAY, '2031-04-05', '310405'],
    [undefined, 'yyMMdd', DAY, '1950-01-01', '500101'],
    [BRAZIL, undefined, DAY, '2031-04-05', '2031-04-05'],
    [WARSAW, 'yyyy-MM-ddXXX', DAY, '2031-07-01', '2031-07-01+02:00'],
    [WARSAW, 'yyyy-MM-ddXXX', STAMP, '2031-03-29T23:00:00.000Z', '2031-03-30+01:00'],
    ['Etc/UTC', `${LOCAL}'Z'`, STAMP, LATE, '2031-04-06T02:30:00Z'],
    [WARSAW, 'rfc822', DAY, '2031-07-01', 'Tue, 01 Jul 2031 00:00:00 +0200'],
    // That day had no midnight.
    [BRAZIL, 'yyyyMMdd', STAMP, '2018-11-04T03:00:00.000Z', '20181104'],
    // The zone was then 3:06:28 behind UTC.
    [BRAZIL, WITH_OFFSET, STAMP, '1900-01-01T12:00:00.000Z', '1900-01-01T08:54:00-03:06'],
    [BRAZIL, 'rfc822', DAY, '1900-01-01', 'Mon, 01 Jan 1900 00:00:00 -0307'],
    [BRAZIL, WITH_OFFSET, DAY, '1900-01-01', '1900-01-01T00:00:00-03:07'],
    [BRAZIL, undefined, STAMP, '0001-01-01T00:00:00.000Z', '0001-01-01T00:00:00.000Z'],
    [WARSAW, undefined, STAMP, '9999-12-31T23:59:59.000Z', '9999-12-31T23:59:59.000Z'],
    [BRAZIL, LOCAL, STAMP, '9999-12-31T23:59:59.000-03:00', '9999-12-31T23:59:59'],
  ])('in %s, under %s, has %j %s as %s', (zone, form, schema, v, text) => {
    const codec = zoned(zone, form, schema);
    expect(textOf(codec.write({ v }))).toBe(text);
    expect(codec.read(doc(text))).toEqual({ v });
    expect(xsdErrors(codec.xsd(), doc(text))).toEqual([]);
    expect(xsdErrors(codec.xsd(), doc('soon'))).not.toEqual([]);
  });

  it.each<any>([
    [undefined, DAY, new Date(LATE), '2031-04-05'],
    ['yyMMdd', DAY, new Date(LATE), '310405'],
    ['yyyy-MM-ddXXX', STAMP, '2018-11-04T15:00:00Z', '2018-11-04-03:00'],
    [WITH_OFFSET, STAMP, '2031-04-05T23:30:00', '2031-04-05T23:30:00-03:00'],
    [undefined, STAMP, '2031-04-06T04:30:00+02:00', '2031-04-05T23:30:00-03:00'],
  ])('under %s, writes %j %s as %s', (form, schema, v, text) => {
    expect(textOf(zoned(BRAZIL, form, schema).write({ v }))).toBe(text);
  });

  it.each<any>([
    [undefined, '2031-04-05T23:30:00'],
    [undefined, '2031-04-06T04:30:00+02:00'],
    [WITH_OFFSET, '2031-04-06T02:30:00Z'],
    [WITH_OFFSET, '2031-04-06T02:30:00+00:00'],
    ['rfc822', 'Sat, 05 Apr 2031 23:30:00'],
  ])('under %s, reads %s', (form, text) => {
    const codec = zoned(BRAZIL, form);
    expect(codec.read(doc(text))).toEqual({ v: LATE });
    expect(xsdErrors(codec.xsd(), doc(text))).toEqual([]);
  });

  it.each([undefined, LOCAL])(
    'under %s, refuses a skipped time and takes the earlier of two',
    (form) => {
      const codec = zoned(WARSAW, form);
      expect(() => codec.read(doc('2031-03-30T02:30:00'))).toThrow(
        /a time that the clocks skip in Europe\/Warsaw.*\/r\/v/,
      );
      const write = () => codec.write({ v: '2031-03-30T02:30:00' });
      expect(write).toThrow(XmlWriteError);
      expect(write).toThrow('The clocks skip that time in Europe/Warsaw');
      expect(codec.read(doc('2031-10-26T02:30:00'))).toEqual({ v: '2031-10-26T00:30:00.000Z' });
    },
  );

  it('refuses a day that its zone never had', () => {
    expect(() => zoned('Pacific/Apia', 'yyyyMMdd').read(doc('20111230'))).toThrow(
      'the clocks skip',
    );
  });

  it('reaches the items of a list and the members of a union', () => {
    const list = codecOf({ timeZone: BRAZIL, list: true }, { type: [Date] });
    expect(textOf(list.write({ v: [LATE] }))).toBe('2031-04-05T23:30:00.000-03:00');
    const member = { ...DAY, xml: { 'x-dateFormat': 'yyMMdd' } };
    const union = codecOf({ timeZone: BRAZIL }, { oneOf: [{ type: 'boolean' }, member] });
    expect(textOf(union.write({ v: LATE }))).toBe('310405');
  });

  it('tells a day from a timestamp in a union of both, in either order', () => {
    const members = [DAY, { type: 'string', format: 'date-time' }];
    for (const oneOf of [members, members.toReversed()]) {
      const codec = zoned(BRAZIL, undefined, { oneOf });
      for (const v of ['2031-04-05', LATE, '2031-04-05T03:00:00.000Z'])
        expect(codec.read(codec.write({ v }))).toEqual({ v });
      expect(zoned(BRAZIL, LOCAL, { oneOf }).read(doc('2031-04-05T23:30:00'))).toEqual({ v: LATE });
    }
  });

  it.each([
    [DAY, '2031-04-05T23:30:00-03:00', 'Expected a day with no time'],
    [STAMP, '2031-04-05', 'Expected a date with a time'],
  ])('on %j, refuses %s, as the XSD does', (schema, text, message) => {
    const codec = zoned(BRAZIL, undefined, schema);
    expect(() => codec.read(doc(text))).toThrow(message);
    expect(xsdErrors(codec.xsd(), doc(text))).not.toEqual([]);
  });

  it('reads a whole time as its day in the zone, or with no zone as the day that it states', () => {
    const xml = doc('2031-04-04T23:00:00-01:00');
    expect(zoned(WARSAW, WITH_OFFSET, DAY).read(xml)).toEqual({ v: '2031-04-05' });
    expect(zoned(undefined, WITH_OFFSET, DAY).read(xml)).toEqual({ v: '2031-04-04' });
  });

  it('gives codec.parse a Date that is written as the same day again', async () => {
    @XmlRoot('r')
    class Row {
      @XmlElement({ timeZone: BRAZIL }) @ApiProperty({ type: Date, format: 'date' }) v: Date;
      @XmlAttribute({ timeZone: BRAZIL, list: ',' })
      @ApiProperty({ type: [Date], format: 'date', required: false })
      days?: Date[];
    }
    const codec = createXmlCodec(Row);
    const row = await codec.parse(doc('2031-04-05'));
    expect(row.v).toEqual(new Date('2031-04-05T03:00:00Z'));
    expect(textOf(codec.write(row))).toBe('2031-04-05');
    expect((await codec.parse('<r days="2031-04-05"><v>2031-04-05</v></r>')).days).toEqual([row.v]);
  });

  it.each(['Asia/Tokyo', 'America/Los_Angeles'])('is the same on a server in %s', (own) => {
    vi.stubEnv('TZ', own);
    expect(new Date(0).getTimezoneOffset()).not.toBe(0);
    const codec = zoned(BRAZIL, LOCAL);
    expect(textOf(codec.write({ v: new Date(LATE) }))).toBe('2031-04-05T23:30:00');
    expect(codec.read(doc('2031-04-05T23:30:00'))).toEqual({ v: LATE });
  });

  it.each<any>([
    ...['Europe/Warsow', '', 'BST', 'IST', '+15:00', '+3', 3, null].map((timeZone) => [
      { timeZone },
      STAMP,
    ]),
    [{ timeZone: BRAZIL }, { type: Number }],
    [{ timeZone: BRAZIL }, { type: String, format: 'time' }],
    [{ timeZone: BRAZIL, dateFormat: `${LOCAL}-03:00` }, STAMP],
    [{ timeZone: '+01:00', dateFormat: `${LOCAL}'Z'` }, STAMP],
  ])('stops start-up for %j on %j', (options, schema) => {
    expect(() => codecOf(options, schema)).toThrow(/Row\.v.*timeZone/);
  });
});

describe.each([
  WARSAW,
  BRAZIL,
  'America/St_Johns',
  'Australia/Lord_Howe',
  'Europe/Dublin',
  'Africa/Casablanca',
])('%s, against Luxon', (zone) => {
  const [MINUTE, WEEK] = [60_000, 7 * 864e5];
  const rules = IANAZone.create(zone);
  const changes = [];
  for (let at = Date.UTC(2005, 0); at < Date.UTC(2035, 0); at += WEEK) {
    let [low, high] = [at, at + WEEK];
    if (rules.offset(low) === rules.offset(high)) continue;
    while (high - low > 1000) {
      const middle = Math.floor((low + high) / 2000) * 1000;
      if (rules.offset(middle) === rules.offset(low)) low = middle;
      else high = middle;
    }
    changes.push(high);
  }
  const nearChange = fc
    .tuple(fc.constantFrom(...changes), fc.integer({ min: -180, max: 180 }))
    .map(([change, minutes]) => change + minutes * MINUTE);
  const instant = fc.oneof(nearChange, fc.integer({ min: 0, max: Date.UTC(2049, 0) }));

  it('writes each form', async () => {
    const forms = [
      [zoned(zone), "yyyy-MM-dd'T'HH:mm:ss.SSSZZ"],
      [zoned(zone, 'yyMMdd HHmmssSSSXXX'), 'yyMMdd HHmmssSSSZZ'],
      [zoned(zone, LOCAL), LOCAL],
      [zoned(zone, undefined, DAY), 'yyyy-MM-dd'],
    ] as const;
    await fc.assert(
      fc.property(instant, (at) => {
        const v = new Date(at);
        const local = DateTime.fromMillis(at, { zone });
        for (const [codec, form] of forms)
          expect(textOf(codec.write({ v }))).toBe(local.toFormat(form).replace('+00:00', 'Z'));
        for (const [codec] of forms.slice(0, 2))
          expect(codec.read(codec.write({ v }))).toEqual({ v: v.toISOString() });
      }),
      SEEDED,
    );
  });

  it('reads local times, also those that are skipped or repeated', async () => {
    const codec = zoned(zone, LOCAL);
    const seen = new Set();
    await fc.assert(
      fc.property(instant, (at) => {
        // The clock of the day before, which runs on into the skipped hour.
        const clock = DateTime.fromMillis(at + rules.offset(at - 864e5) * MINUTE, { zone: 'utc' });
        const text = clock.toFormat(LOCAL);
        const local = DateTime.fromISO(text, { zone });
        const times = local.toFormat(LOCAL) === text ? local.getPossibleOffsets().map(Number) : [];
        seen.add(times.length);
        if (times.length === 0) expect(() => codec.read(doc(text))).toThrow('the clocks skip');
        else expect(codec.read(doc(text)).v).toBe(new Date(Math.min(...times)).toISOString());
      }),
      SEEDED,
    );
    expect(seen).toEqual(new Set([0, 1, 2]));
  });
});
