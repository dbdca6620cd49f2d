import { Controller, Get, Res } from '@nestjs/common';
import { ApiXmlResponse, XmlNegotiated } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP, Product } from '../../support/product.js';

@Controller()
class Routes {
  @Get('later') @XmlNegotiated() later(@Res() reply: any) {
    setTimeout(() => reply.send(LAMP));
  }
  @Get('later-misfit') @ApiXmlResponse({ type: Product }) misfit(@Res() reply: any) {
    const cycle: any = {};
    setTimeout(() => reply.send(Object.assign(cycle, { name: cycle })));
  }
}

const setup = { controllers: [Routes] };

describe.each(ADAPTERS)('on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, setup)));

  it('answers, rather than throws, when a handler sends from a callback', async () => {
    expect((await api.get('/later', { accept: 'text/html' })).status).toBe(406);
    expect((await api.get('/later-misfit', XML)).status).toBe(500);
  });
});
