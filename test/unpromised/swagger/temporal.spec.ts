import { Controller, Get } from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { createXmlCodec, XmlElement } from 'nestjs-xml';
import { verifyXmlResponse } from 'nestjs-xml/testing';
import { expect, it } from 'vitest';
import { serve, XML } from '../../support/app.js';
import { NEST_MAJOR } from '../../support/nest.js';

it.each([
  ['Instant', '2031-04-05T01:02:03.123456789Z'],
  ['PlainDate', '2031-04-05'],
  ['Duration', 'PT1H'],
  ['ZonedDateTime', '2031-04-05T01:02:03+02:00[Europe/Warsaw]'],
  ['PlainDateTime', '2031-04-05T01:02:03'],
  ['PlainTime', '01:02:03'],
  ['PlainYearMonth', '2031-04'],
  ['PlainMonthDay', '04-05'],
])('documents and sends a list of Temporal.%s as strings', async (name, text) => {
  @Controller()
  class Times {
    @Get()
    @ApiOkResponse({ type: [Temporal[name]] })
    list() {
      return [Temporal[name].from(text)];
    }
  }
  const api = await serve('express', { controllers: [Times], xml: { routes: 'all' } });
  const body = (await api.get('/', XML)).text;
  expect([body, api.logs]).toEqual([`<items><${name}>${text}</${name}></items>`, []]);
  const document = api.document();
  verifyXmlResponse(document, { method: 'GET', path: '/', status: 200, body });
  const { content } = document.paths['/'].get.responses[200];
  const items = { ...content['application/xml'].schema.items, xml: undefined };
  if (NEST_MAJOR >= 12) expect(items).toEqual(content['application/json'].schema.items);
});

it.runIf(NEST_MAJOR >= 12)('spells a property of Temporal as it does a Date', async () => {
  class Filing {
    @XmlElement({ timeZone: 'Europe/Warsaw' }) @ApiProperty({ type: Temporal.Instant }) sent;
    @XmlElement({ dateFormat: 'yyMMdd' }) @ApiProperty({ type: Temporal.PlainDate }) due;
  }
  const codec = createXmlCodec(Filing, { declaration: false });
  const [sent, due] = ['2031-04-05T01:02:03.123456Z', '2031-04-05'];
  const xml = codec.write({ sent: Temporal.Instant.from(sent), due: Temporal.PlainDate.from(due) });
  expect(xml).toBe(
    '<Filing><sent>2031-04-05T03:02:03.123456+02:00</sent><due>310405</due></Filing>',
  );
  expect(await codec.parse(xml)).toEqual({ sent, due });
});
