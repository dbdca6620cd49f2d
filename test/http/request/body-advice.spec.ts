import { join } from 'node:path';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../../support/app.js';
import { LAMP, LAMP_XML, Product } from '../../support/product.js';
import { scratch } from '../../support/scratch.js';

const text = { type: 'string' };
const optional = Object.fromEntries([...'abcdefghijk'].map((key) => [key, text]));
const schema = {
  type: 'object',
  xml: { name: 'bill' },
  required: ['total', 'end'],
  properties: { ...optional, total: { ...text, xml: { name: 'P_15' } }, end: text },
};
const xsd = join(scratch(createXmlCodec(schema).xsd()), 'bill.xsd');

@Controller()
class Routes {
  @Post('bill') @ApiXmlBody({ schema, xsd }) bill() {}
  @Post('reply') @ApiXmlResponse({ type: Product }) reply(@Body() body) {
    return body;
  }
  @Post('no-body') @ApiXmlResponse() noBody() {}
  @Post('body') @ApiXmlBody({ type: Product }) body(@Body() body) {
    return body;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  it("names a missing property that the XSD's message leaves out, and no other", async () => {
    const api = await serve(adapter, { controllers: [Routes] });
    const messages = async (xml, json) => [
      (await api.post('/bill', `<bill>${xml}</bill>`)).json().message,
      (await api.postJson('/bill', json)).json().message,
    ];
    expect(await messages('<end>a</end>', { end: 'a' })).toEqual(
      Array(2).fill([
        expect.not.stringContaining('P_15'),
        'The required "total" is missing (/bill/P_15)',
      ]),
    );
    expect(await messages('<P_15>a</P_15>', { total: 'a' })).toEqual(
      Array(2).fill([expect.stringContaining('Expected is ( end )')]),
    );
  });

  it.each([
    [{}, 201],
    [{ routes: 'all' }, 406],
  ])(
    'under %j, answers an unacceptable Accept to @ApiXmlBody alone with %i',
    async (xml, status) => {
      const api = await serve(adapter, { controllers: [Routes], xml });
      expect((await api.post('/body', LAMP_XML, { accept: 'text/csv' })).status).toBe(status);
    },
  );
});

it('warns once of XML that Express hands to @Body() as undefined', async () => {
  const api = await serve('express', { controllers: [Routes] });
  await api.postJson('/reply', LAMP);
  await api.post('/no-body', LAMP_XML);
  expect(api.logs).toEqual([]);
  await api.post('/reply', LAMP_XML);
  await api.post('/reply', LAMP_XML);
  expect(api.logs).toEqual([
    expect.stringMatching(/^Routes\.reply .*@ApiXmlBody.*\[unread-xml-body\]$/),
  ]);
});
