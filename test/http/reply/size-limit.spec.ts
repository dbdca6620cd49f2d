import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { Product } from '../../support/product.js';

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
  let api;
  beforeAll(async () => void (api = await serve(adapter, setup)));

  it('does not blow a small JSON body up into huge XML', async () => {
    const reply = await api.postJson('/echo', { ['k'.repeat(10_000)]: Array(5000).fill(0) }, XML);
    expect([reply.status, api.logs.at(-1)]).toEqual([
      500,
      expect.stringContaining('would be repeated'),
    ]);
  });
});
