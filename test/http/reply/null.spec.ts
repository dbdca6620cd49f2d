import { Controller, Get } from '@nestjs/common';
import { ApiXmlResponse } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { Product } from '../../support/product.js';

@Controller()
class Routes {
  @Get('null') @ApiXmlResponse({ type: Product }) nothing() {
    return null;
  }
}

const setup = { controllers: [Routes] };

describe.each(ADAPTERS)('on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, setup)));

  it('sends an empty body for null', async () => {
    expect(await api.get('/null', XML)).toMatchObject({ status: 200, text: '' });
  });
});
