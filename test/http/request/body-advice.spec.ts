import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { Body, Controller, Post, UseInterceptors } from '@nestjs/common';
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
  @Post('own')
  @UseInterceptors({
    async intercept(context, next) {
      const request = context.switchToHttp().getRequest();
      request.body = await textOf(request);
      return next.handle();
    },
  })
  @ApiXmlResponse()
  own(@Body() body) {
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

  it('keeps the 400 for a frozen body, and for a key that hides toString', async () => {
    const object = (properties) => ({ type: 'object', properties });
    const members = [
      object({ v: { type: 'object' }, n: { type: 'number', minimum: 1 } }),
      object({ v: text, n: { type: 'number' } }),
    ];
    const odd = {
      ...object({ tags: { type: 'array', items: text }, u: { oneOf: members } }),
      xml: { name: 'bill' },
    };
    @Controller()
    class Odd {
      @Post() @ApiXmlBody({ schema: odd, xsd }) post() {}
    }
    const canActivate = (context) =>
      Object.isFrozen(Object.freeze(context.switchToHttp().getRequest().body.tags));
    const api = await serve(adapter, {
      controllers: [Odd],
      setup: (app) => app.useGlobalGuards({ canActivate }),
    });
    const xml = '<bill><tags>a</tags><u><v><toString>1</toString></v><n>0</n></u></bill>';
    expect((await api.post('/', xml)).status).toBe(400);
    expect((await api.postJson('/', { tags: ['a'], u: { v: { toString: 1 }, n: 0 } })).status).toBe(
      400,
    );
    await expect(createXmlCodec(odd).parse(xml)).rejects.toThrow('0 is below the minimum of 1');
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
  expect((await api.post('/own', LAMP_XML)).text).toBe(LAMP_XML);
  await api.post('/no-body', LAMP_XML);
  expect(api.logs).toEqual([]);
  await api.post('/reply', LAMP_XML);
  await api.post('/reply', LAMP_XML);
  expect(api.logs).toEqual([
    expect.stringMatching(/^Routes\.reply .*@ApiXmlBody.*\[unread-xml-body\]$/),
  ]);
});
