import { Controller, Get } from '@nestjs/common';
import { RouteSchema } from '@nestjs/platform-fastify';
import { ApiXmlResponse } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve, XML } from '../../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../../support/product.js';

const only = { type: 'object', properties: { id: { type: 'number' }, name: { type: 'string' } } };
const secret = { ...LAMP, password: 'secret' };

@Controller()
class Routes {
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
}

const setup = { controllers: [Routes] };

it("hides what Fastify's response schema hides", async () => {
  const { get } = await serve('fastify', setup);
  expect((await get('/schema', XML)).text).toBe(LAMP_XML);
  expect([(await get('/schema-stream')).text, (await get('/schema-stream', XML)).text]).toEqual([
    `[${LAMP_JSON}]`,
    `<items>${LAMP_XML}</items>`,
  ]);
});
