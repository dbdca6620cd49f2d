import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP_XML, Product } from '../../support/product.js';

@Controller()
class Routes {
  @Post('echo') @ApiXmlBody({ type: Product }) @ApiXmlResponse({ type: Product }) echo(
    @Body() body: object,
  ) {
    return body;
  }
}

const setup = { controllers: [Routes] };

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('reads a body after middleware has set its encoding', async () => {
    const middleware = (consumer) =>
      consumer.apply((request, _, next) => (request.setEncoding('utf8'), next())).forRoutes('echo');
    const xml = LAMP_XML.replace('Lamp', 'é'.repeat(100_000));
    expect(
      (await (await serve(adapter, { ...setup, middleware })).post('/echo', xml, XML)).text,
    ).toBe(xml);
  });
});
