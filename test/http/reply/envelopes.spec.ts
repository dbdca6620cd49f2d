import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  NotFoundException,
  Post,
  Res,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiOkResponse, ApiProperty, ApiResponse } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { ApiXmlResponse, createXmlCodec, XmlAttribute, XmlRoot } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { map } from 'rxjs';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, createApp, JSON_TYPE, serve, XML, XML_TYPE } from '../../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../../support/product.js';

@XmlRoot('result')
class Result {
  @XmlAttribute() code: number;
  @ApiProperty({ type: Object }) data: unknown;
}
class Plain {
  @ApiProperty() n: number = 1;
}
const lamp = () => Object.assign(new Product(), LAMP);

@Controller()
class Routes {
  @Get('one') @ApiOkResponse({ type: Product, example: LAMP }) one() {
    return LAMP;
  }
  @Get('list') @ApiOkResponse({ type: [Product] }) list() {
    return [LAMP];
  }
  @Get('plain-list') @ApiOkResponse({ type: [Plain] }) plainList() {
    return [{ n: 1 }];
  }
  @Get('text') @ApiOkResponse({ type: String }) text() {
    return 'hi';
  }
  @Get('stream') @ApiXmlResponse({ type: [Product] }) async *stream() {
    yield LAMP;
  }
  @Get('bare') @ApiXmlResponse({ type: Product, envelope: false }) bare() {
    return LAMP;
  }
  @Get('own') @ApiOkResponse({ type: Product }) own(@Res() reply: any) {
    reply.send(LAMP);
  }
  @Get('instance') instance() {
    return lamp();
  }
  @Get('instances') instances() {
    return [lamp()];
  }
  @Get('hintless') hintless() {
    return new Plain();
  }
  @Get('statusless') @ApiResponse({ type: Product }) statusless() {
    return LAMP;
  }
  @Get('statusless-error') @ApiResponse({ type: Product }) missing() {
    throw new NotFoundException();
  }
  @Post('plains') plains(@Body() body: Plain) {
    return body;
  }
}

const wrap = {
  intercept: (context, next) =>
    next
      .handle()
      .pipe(map((data) => (context.getHandler().name === 'bare' ? data : { code: 0, data }))),
};
const all = (adapter, xml = {}, ...interceptors) =>
  serve(adapter, {
    controllers: [Routes],
    xml: { routes: 'all', ...xml },
    setup: (app) => void app.useGlobalInterceptors(...interceptors),
  });
const DATA = '<data id="1"><name>Lamp</name></data>';

describe.each(ADAPTERS)('on %s', (adapter) => {
  describe('a declared envelope', () => {
    let api;
    beforeAll(
      async () =>
        void (api = await all(adapter, { envelope: { type: Result, key: 'data' } }, wrap)),
    );

    it.each([
      ['/one', `<result code="0">${DATA}</result>`],
      ['/list', `<result code="0"><data>${LAMP_XML}</data></result>`],
      ['/stream', `<result code="0"><data>${LAMP_XML}</data></result>`],
      ['/plain-list', '<result code="0"><data><Plain><n>1</n></Plain></data></result>'],
      ['/text', '<result code="0"><data>hi</data></result>'],
      ['/bare', LAMP_XML],
      ['/own', LAMP_XML],
    ])('keeps the hints of %s, and is documented so', async (path, xml) => {
      const data = (await api.get(path)).json();
      expect((await api.get(path, XML)).text).toBe(xml);
      for (const openapi of ['3.0.0', '3.1.0', '3.2.0']) {
        const document = api.document(openapi);
        const { schema } = document.paths[path].get.responses[200].content['application/xml'];
        const codec = createXmlCodec(schema, {
          schemas: document.components.schemas,
          openapi,
          declaration: false,
        });
        expect([codec.write(data), codec.read(xml)]).toEqual([xml, data]);
        verifyXmlResponse(document, { method: 'GET', path, status: 200, body: xml });
      }
    });

    it('is in the JSON half and the examples too, but not around errors', async () => {
      const document = api.document();
      const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
      expect(document.paths['/one'].get.responses[200].content['application/json']).toEqual({
        schema: {
          allOf: [ref('Result'), { type: 'object', properties: { data: ref('Product') } }],
        },
        example: { code: 1, data: LAMP },
      });
      verifyXmlDocument(document);
      expect(await new Validator().validate(document)).toEqual({ valid: true });
      expect((await api.get('/statusless-error', XML)).text).toMatch(/^<error>/);
      expect((await api.get('/instance', XML)).text).toBe(`<result code="0">${DATA}</result>`);
    });
  });

  it('keeps an undeclared envelope, and points to the option once', async () => {
    const { get, logs } = await all(adapter, {}, wrap);
    const inside = '<code>0</code><data><id>1</id><name>Lamp</name></data>';
    expect((await get('/one', XML)).text).toBe(`<product>${inside}</product>`);
    expect((await get('/instance', XML)).text).toBe(`<response>${inside}</response>`);
    expect(logs).toEqual([expect.stringMatching(/Routes\.one.*"envelope"/)]);
  });

  it.each([[[]], [[new ClassSerializerInterceptor(new Reflector())]]])(
    'writes an instance as its class declares (%#)',
    async (interceptors) => {
      const { get } = await all(adapter, {}, ...interceptors);
      expect((await get('/instance', XML)).text).toBe(LAMP_XML);
      expect((await get('/instances', XML)).text).toBe(`<items>${LAMP_XML}</items>`);
      expect((await get('/hintless', XML)).text).toBe('<response><n>1</n></response>');
    },
  );

  it('takes a type with no status for the success, and not for errors', async () => {
    const { get } = await all(adapter);
    expect((await get('/statusless', XML)).text).toBe(LAMP_XML);
    expect((await get('/statusless-error', XML)).text).toMatch(/^<error>/);
  });

  it('refuses on an undecorated route only if told to', async () => {
    const [lenient, strict] = [await all(adapter), await all(adapter, { unacceptable: 'reject' })];
    const statuses = async (path) =>
      Promise.all(
        [lenient, strict].map(async ({ get }) => (await get(path, { accept: 'text/csv' })).status),
      );
    expect([await statuses('/one'), await statuses('/bare')]).toEqual([
      [200, 406],
      [406, 406],
    ]);
  });

  it('leaves a string to a client that would rather have text', async () => {
    const { get } = await all(adapter);
    const headers = { accept: 'text/plain, application/xml;q=0.5' };
    expect([(await get('/text', headers)).text, (await get('/one', headers)).text]).toEqual([
      'hi',
      LAMP_XML,
    ]);
  });

  it.each([
    [
      'application/xml, text/xml, application/json, application/*+xml, application/*+json',
      JSON_TYPE,
    ],
    ['application/xml, application/json;q=0.9', XML_TYPE],
    ['application/xml, */*', XML_TYPE],
    ['text/xml, application/xml', 'text/xml; charset=utf-8'],
  ])("with ties: 'server', answers %s with %s", async (accept, type) => {
    const { get } = await all(adapter, { ties: 'server' });
    expect(await get('/one', { accept })).toMatchObject({
      type,
      text: type === JSON_TYPE ? LAMP_JSON : LAMP_XML,
    });
  });
});

it.each([
  [{ ties: 'json' }, '"ties": must be "client" or "server"'],
  [{ unacceptable: true }, '"unacceptable": must be "reject" or "default"'],
  [{ envelope: { type: Result } }, '"envelope"'],
  [{ envelope: { type: undefined, key: 'data' } }, '"envelope"'],
])('refuses the option %j', async (xml, message) => {
  await expect(createApp('express', { xml })).rejects.toThrow(message);
});
