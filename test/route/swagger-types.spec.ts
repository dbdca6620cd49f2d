import { Body, Controller, Get, Header, Post, Res, StreamableFile } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiCreatedResponse,
  ApiOkResponse,
  ApiProduces,
  ApiProperty,
} from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec, withXml, XmlNegotiated } from 'nestjs-xml';
import { verifyXmlDocument } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../support/product.js';

class Plain {
  @ApiProperty() count: number;
}

const defineRoutes = (...decorators) => {
  @Controller()
  class Routes {
    @Get('one') @ApiOkResponse({ type: Product }) one() {
      return LAMP;
    }
    @Get('many') @ApiOkResponse({ type: Product, isArray: true }) many() {
      return [LAMP];
    }
    @Get('unknown') unknown() {
      return { a: [1, { b: null }], when: new Date(0), 'x y': true };
    }
    @Get('unknown-list') unknownList() {
      return [1, [2]];
    }
    @Get('out') @XmlNegotiated(false) @ApiOkResponse({ type: Product }) out() {
      return LAMP;
    }
    @Get('csv') @Header('Content-Type', 'text/csv') csv() {
      return 'a,b';
    }
    @Get('pdf') @ApiProduces('application/pdf') pdf() {
      return new StreamableFile(Buffer.from('%PDF'));
    }
    @Get('download') async download() {
      return new StreamableFile(Buffer.from('zip'), { type: 'application/zip' });
    }
    @Get('legacy') legacy(@Res({ passthrough: true }) reply: any) {
      reply.type('text/xml');
      return '<old/>';
    }
    @Post('reflected') @ApiCreatedResponse({ type: Plain }) reflected(@Body() body: Plain) {
      return body;
    }
    @Post('stated') @ApiBody({ type: [Product] }) stated(@Body() body: Product[]) {
      return body;
    }
    @Post('form') @ApiConsumes('application/x-www-form-urlencoded') form(@Body() body: Plain) {
      return body;
    }
  }
  decorators.forEach((decorator) => decorator(Routes));
  return [Routes];
};

const Item = z
  .object({
    id: z
      .number()
      .int()
      .meta({ xml: { attribute: true } }),
    tags: z.array(z.string()),
  })
  .meta({ xml: { name: 'item' } });

@Controller('zod')
class ZodRoutes {
  @Post() @ApiXmlBody({ standardSchema: Item }) @ApiXmlResponse({ standardSchema: Item }) own(
    @Body() body: object,
  ) {
    return body;
  }
  @Post('inferred') @XmlNegotiated() @ApiCreatedResponse({ standardSchema: Item }) inferred(
    @Body({ schema: Item }) body: object,
  ) {
    return body;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  describe.each([
    ['@XmlNegotiated()', { controllers: defineRoutes(XmlNegotiated()) }],
    ["routes: 'all'", { controllers: defineRoutes(), xml: { routes: 'all' } }],
  ])('%s', (_, setup) => {
    let api;
    beforeAll(async () => void (api = await serve(adapter, setup)));

    it('uses the types that Swagger already has', async () => {
      expect((await api.get('/one', XML)).text).toBe(LAMP_XML);
      expect((await api.get('/many', XML)).text).toBe(`<items>${LAMP_XML}</items>`);
      expect((await api.post('/reflected', '<Plain><count>2</count></Plain>')).json()).toEqual({
        count: 2,
      });
      expect((await api.post('/stated', `<items>${LAMP_XML}</items>`)).json()).toEqual([LAMP]);
    });

    it('writes a route of no known type in full', async () => {
      expect((await api.get('/unknown', XML)).text).toBe(
        '<response xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a>1</a><a><b xsi:nil="true"/></a><when>1970-01-01T00:00:00.000Z</when><entry key="x y">true</entry></response>',
      );
      expect((await api.get('/unknown-list', XML)).text).toBe(
        '<items><item>1</item><item><item>2</item></item></items>',
      );
      // Only a decorator asks for a 406.
      expect((await api.get('/unknown', { accept: 'text/csv' })).status).toBe(
        'xml' in setup ? 200 : 406,
      );
    });

    it('leaves alone what is opted out or is not data', async () => {
      expect((await api.get('/out', XML)).text).toBe(LAMP_JSON);
      expect((await api.get('/csv', { accept: 'text/csv' })).text).toBe('a,b');
      expect((await api.get('/pdf', { accept: 'application/pdf' })).text).toBe('%PDF');
      expect((await api.get('/download', { accept: 'application/zip' })).text).toBe('zip');
      for (const headers of [{}, XML])
        expect(await api.get('/legacy', headers)).toMatchObject({
          text: '<old/>',
          type: expect.stringContaining('text/xml'),
        });
      expect(
        (
          await api.post('/reflected', 'count=2', {
            'content-type': 'application/x-www-form-urlencoded',
          })
        ).json(),
      ).toEqual({ count: '2' });
    });

    it('documents exactly what each route serves', async () => {
      const document = withXml(api.document());
      const types = (holder) => Object.keys(holder?.content ?? {}).join();
      const both = 'application/json,application/xml';
      const listed = Object.entries(document.paths).map(([path, { get, post }]: any) => [
        path,
        get ? types(get.responses[200]) : types(post.requestBody),
      ]);
      expect(Object.fromEntries(listed)).toMatchObject({
        '/one': both,
        '/many': both,
        '/unknown': 'xml' in setup ? '' : both,
        '/out': 'application/json',
        '/csv': '',
        '/pdf': '',
        '/reflected': both,
        '/stated': both,
        '/form': 'application/x-www-form-urlencoded',
      });
      expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
      verifyXmlDocument(document);
      const untyped = 'xml' in setup ? [] : ['/unknown', '/unknown-list'];
      for (const path of ['/one', '/many', ...untyped]) {
        const { schema } = document.paths[path].get.responses[200].content['application/xml'];
        const codec = createXmlCodec(schema, {
          schemas: document.components.schemas,
          declaration: false,
        });
        expect(codec.write((await api.get(path)).json())).toBe((await api.get(path, XML)).text);
      }
    });
  });

  it('takes a Zod schema, with XML hints in its metadata', async () => {
    const api = await serve(adapter, { controllers: [ZodRoutes] });
    const xml = '<item id="3"><tags>007</tags></item>';
    for (const path of ['/zod', '/zod/inferred']) {
      expect((await api.post(path, xml)).json()).toEqual({ id: 3, tags: ['007'] });
      expect((await api.post(path, xml, XML)).text).toBe(xml);
      const { example } = api.document().paths[path].post.requestBody.content['application/xml'];
      expect((await api.post(path, example)).status).toBe(201);
    }
    expect(await new Validator().validate(api.document())).toEqual({ valid: true });
  });

  it.each([
    [z.object({ zip: z.string() }), ['Address']],
    [z.object({ zip: z.string().default('0') }), ['Address', 'AddressInput']],
  ])('publishes one schema for each name of a Zod component (%#)', async (address, names) => {
    const both = {
      standardSchema: z.object({ to: address.meta({ id: 'Address' }) }),
      root: 'parcel',
    };
    @Controller()
    class Routes {
      @Post() @ApiXmlBody(both) @ApiXmlResponse(both) echo(@Body() body: object) {
        return body;
      }
    }
    const api = await serve(adapter, { controllers: [Routes] });
    const xml = '<parcel><to><zip>01</zip></to></parcel>';
    expect([Object.keys(api.document().components.schemas).sort(), api.logs]).toEqual([names, []]);
    expect((await api.post('/', xml, XML)).text).toBe(xml);
  });

  it('keeps two apps with one controller and different options apart', async () => {
    const controllers = defineRoutes();
    const [all, few] = [
      await serve(adapter, { controllers, xml: { routes: 'all' } }),
      await serve(adapter, { controllers }),
    ];
    expect([(await all.get('/one', XML)).text, (await few.get('/one', XML)).text]).toEqual([
      LAMP_XML,
      LAMP_JSON,
    ]);
    const types = (api) => Object.keys(api.document().paths['/one'].get.responses[200].content);
    expect([types(all), types(few), types(all)].map(({ length }) => length)).toEqual([2, 1, 2]);
  });
});
