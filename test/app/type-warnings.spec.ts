import { Body, Controller, Get, Post, Res } from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec } from 'nestjs-xml';
import { map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { LAMP, Product } from '../support/product.js';
import { xsdErrors } from '../support/xml.js';

class Page {
  @ApiProperty({ type: [Product] }) data: Product[];
  @ApiProperty() total: number;
}
const either = z.union([z.object({ c: z.number() }), z.object({ d: z.number() })]);
const defaulted = { standardSchema: z.object({ n: z.number().default(1) }).meta({ id: 'Df' }) };

@Controller()
class Routes {
  @Get('zod')
  @ApiXmlResponse({ standardSchema: z.object({ message: z.string(), count: z.number() }) })
  zod() {
    return { message: 'done', count: 3 };
  }
  @Get('page') @ApiXmlResponse({ type: Page }) page() {
    return { data: [LAMP], total: 1 };
  }
  @Get('csv') @ApiOkResponse({ type: String }) csv(@Res({ passthrough: true }) reply: any) {
    reply.header('content-type', 'text/csv');
    return 'a,b';
  }
  @Get('untyped') untyped() {
    return { a: 1 };
  }
  @Post('either') @ApiXmlBody({ standardSchema: either }) either(@Body() body: object) {
    return body;
  }
  @Post('defaulted') @ApiXmlBody(defaulted) @ApiXmlResponse(defaulted) echo(@Body() body: object) {
    return body;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('keeps an envelope that shares a key with its payload', async () => {
    const wrap = {
      intercept: (_, next) => next.handle().pipe(map((data) => ({ message: 'OK', data }))),
    };
    const { get } = await serve(adapter, {
      controllers: [Routes],
      setup: (app) => void app.useGlobalInterceptors(wrap),
    });
    expect((await get('/zod', XML)).text).toBe(
      '<response><message>OK</message><data><message>done</message><count>3</count></data></response>',
    );
    expect((await get('/page', XML)).text).toBe(
      '<Page><message>OK</message><data><data><id>1</id><name>Lamp</name></data><total>1</total></data></Page>',
    );
  });

  it('leaves a string route its own type, and uses the roots that it documents', async () => {
    const api = await serve(adapter, { controllers: [Routes], xml: { routes: 'all' } });
    expect(await api.get('/csv', { accept: 'text/csv' })).toMatchObject({
      status: 200,
      text: 'a,b',
    });
    expect((await api.post('/either', '<request><d>1</d></request>')).json()).toEqual({ d: 1 });
    expect((await api.post('/defaulted', '<Df><n>2</n></Df>', XML)).text).toBe('<Df><n>2</n></Df>');
    expect(api.document().paths['/untyped'].get.responses[200].content).toBeUndefined();
  });
});

it('warns of an erased import, a body with no properties and a forgotten type', async () => {
  class Bare {}
  class Erased {}
  // What TypeScript records for a class that came by "import type".
  Reflect.defineMetadata('design:type', Function, Erased.prototype, 'address');
  ApiProperty()(Erased.prototype, 'address');
  @Controller()
  class Mistakes {
    @Post('a') @ApiXmlBody({ type: Erased }) erased() {}
    @Post('b') @ApiXmlBody({ type: Bare }) bare() {}
    @Post('c') @ApiXmlBody() forgotten(@Body() _: Product) {}
  }
  expect((await serve('express', { controllers: [Mistakes] })).logs).toEqual([
    expect.stringMatching(/Erased\.address .*import type/),
    expect.stringMatching(/Bare, the body of Mistakes\.bare, declares no property/),
    expect.stringContaining('@ApiXmlBody({ type: Product })'),
  ]);
});

it('publishes an XSD that allows the nil of a nullable union', () => {
  const member = (name) => ({
    type: 'object',
    xml: { name },
    properties: { a: { type: 'string' } },
  });
  const codec = createXmlCodec({
    type: 'object',
    properties: { q: { nullable: true, oneOf: [member('cat'), member('dog')] } },
  });
  expect(xsdErrors(codec.xsd(), codec.write({ q: null }))).toEqual([]);
});
