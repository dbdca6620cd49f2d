import { join } from 'node:path';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { Body, Controller, Get, Post, Res, UseInterceptors } from '@nestjs/common';
import { RouteSchema } from '@nestjs/platform-fastify';
import { ApiOkResponse } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, rawXml, XmlNegotiated } from 'nestjs-xml';
import { map } from 'rxjs';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../../support/product.js';
import { scratch } from '../../support/scratch.js';

const xsd = join(
  scratch({
    'a.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>',
  }),
  'a.xsd',
);

class Page {
  token = 'secret';
  constructor(readonly data: unknown) {}
  toJSON() {
    return { data: this.data };
  }
}
const wrapIn = (make) => ({ intercept: (_, next) => next.handle().pipe(map(make)) });
const paged = wrapIn((data) => new Page(data));
const only = { type: 'object', properties: { id: { type: 'number' }, name: { type: 'string' } } };
const secret = { ...LAMP, password: 'secret' };

@Controller()
class Routes {
  @Get('later') @XmlNegotiated() later(@Res() reply: any) {
    setTimeout(() => reply.send(LAMP));
  }
  @Get('later-misfit') @ApiXmlResponse({ type: Product }) misfit(@Res() reply: any) {
    const cycle: any = {};
    setTimeout(() => reply.send(Object.assign(cycle, { name: cycle })));
  }
  @Get('null') @ApiXmlResponse({ type: Product }) nothing() {
    return null;
  }
  @Get('raw') @ApiXmlResponse({ formats: ['xml'], xsd }) raw() {
    return rawXml('<wrong/>');
  }
  @Get('page') @UseInterceptors(paged) @ApiXmlResponse({ type: [Product] }) page() {
    return [LAMP];
  }
  @Get('page-stream')
  @UseInterceptors(paged)
  @ApiXmlResponse({ type: [Product] })
  async *pageStream() {
    yield LAMP;
  }
  @Get('cached')
  @UseInterceptors(CacheInterceptor, wrapIn((data) => ({ data, token: 'secret' })))
  @ApiXmlResponse({ type: [Product] })
  async *cached() {
    yield LAMP;
  }
  @Get('schema')
  @RouteSchema({ response: { 200: only } })
  @ApiXmlResponse({ type: Product })
  schema() {
    return secret;
  }
  @Get('schema-stream')
  @RouteSchema({ response: { '2xx': { type: 'array', items: only } } })
  @ApiXmlResponse({ type: [Product] })
  async *schemaStream() {
    yield secret;
  }
  @Post('echo') @ApiXmlBody({ type: Product }) @ApiXmlResponse({ type: Product }) echo(
    @Body() body: object,
  ) {
    return body;
  }
}

@Controller('contract')
@ApiXmlResponse({ type: Product, xsd })
class Contract {
  @Get() @ApiOkResponse({ type: Product }) get() {
    return LAMP;
  }
}

const setup = { controllers: [Routes, Contract], imports: [CacheModule.register()] };

describe.each(ADAPTERS)('hard cases on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, setup)));
  const both = async (path) => [(await api.get(path)).text, (await api.get(path, XML)).text];

  it('answers, rather than throws, when a handler sends from a callback', async () => {
    expect((await api.get('/later', { accept: 'text/html' })).status).toBe(406);
    expect((await api.get('/later-misfit', XML)).status).toBe(500);
  });

  it('sends an empty body for null', async () => {
    expect(await api.get('/null', XML)).toMatchObject({ status: 200, text: '' });
  });

  it("holds rawXml to the XSD for any Accept, and a handler to its controller's", async () => {
    expect((await api.get('/raw', { accept: 'application/json' })).status).toBe(500);
    expect((await api.get('/contract', XML)).status).toBe(500);
  });

  it.each(['/page', '/page-stream'])("follows the toJSON() of %s's envelope", async (path) => {
    expect(await both(path)).toEqual([
      `{"data":[${LAMP_JSON}]}`,
      '<items><data><id>1</id><name>Lamp</name></data></items>',
    ]);
  });

  it('never serves a cached envelope without its items', async () => {
    await api.get('/cached');
    const { status, text } = await api.get('/cached');
    expect(status === 500 || text.includes(LAMP_JSON), text).toBe(true);
  });

  it('does not blow a small JSON body up into huge XML', async () => {
    const reply = await api.postJson('/echo', { ['k'.repeat(10_000)]: Array(5000).fill(0) }, XML);
    expect([reply.status, api.logs.at(-1)]).toEqual([
      500,
      expect.stringContaining('would be repeated'),
    ]);
  });

  it('reads a body after middleware has set its encoding', async () => {
    const middleware = (consumer) =>
      consumer.apply((request, _, next) => (request.setEncoding('utf8'), next())).forRoutes('echo');
    const xml = LAMP_XML.replace('Lamp', 'é'.repeat(100_000));
    expect(
      (await (await serve(adapter, { ...setup, middleware })).post('/echo', xml, XML)).text,
    ).toBe(xml);
  });
});

it("hides what Fastify's response schema hides", async () => {
  const { get } = await serve('fastify', setup);
  expect((await get('/schema', XML)).text).toBe(LAMP_XML);
  expect([(await get('/schema-stream')).text, (await get('/schema-stream', XML)).text]).toEqual([
    `[${LAMP_JSON}]`,
    `<items>${LAMP_XML}</items>`,
  ]);
});

it("hides what Express's json replacer hides of a stream's envelope", async () => {
  const replacer = (key, value) => (key === 'token' ? undefined : value);
  const { get } = await serve('express', {
    ...setup,
    setup: (app) => void app.set('json replacer', replacer),
  });
  expect((await get('/cached')).text).toBe(`{"data":[${LAMP_JSON}]}`);
});
