import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { Controller, Get, UseInterceptors } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../../support/product.js';
import { Replies } from '../../support/replies-controller.js';

let calls = 0;

@Controller()
class Lamps {
  @Get('lamp') @ApiXmlResponse({ type: Product }) lamp() {
    calls++;
    return LAMP;
  }
  @Get('cached') @UseInterceptors(CacheInterceptor) @ApiXmlResponse({ type: Product }) cached() {
    calls++;
    return LAMP;
  }
}

const both = async (api, path) => [(await api.get(path)).text, (await api.get(path, XML)).text];

describe.each(ADAPTERS)('on %s', (adapter) => {
  it.each([
    ['/lamp', [{ provide: APP_INTERCEPTOR, useClass: CacheInterceptor }]],
    ['/cached', []],
  ])('serves each format from one cache entry for %s', async (path, providers) => {
    const api = await serve(adapter, {
      controllers: [Lamps],
      imports: [CacheModule.register()],
      providers,
    });
    calls = 0;
    expect([...(await both(api, path)), ...(await both(api, path)), calls]).toEqual([
      LAMP_JSON,
      LAMP_XML,
      LAMP_JSON,
      LAMP_XML,
      1,
    ]);
  });

  it('gives each format its own ETag', async () => {
    const setup = (app) => adapter === 'fastify' && app.register(import('@fastify/etag'));
    const { get } = await serve(adapter, { controllers: [Replies], setup });
    const [json, xml] = [(await get('/lamp')).headers.etag, (await get('/lamp', XML)).headers.etag];
    expect(await get('/lamp', { ...XML, 'if-none-match': xml })).toMatchObject({
      status: 304,
      text: '',
      headers: { vary: 'Accept' },
    });
    expect((await get('/lamp', { 'if-none-match': json })).status).toBe(304);
    expect((await get('/lamp', { ...XML, 'if-none-match': json })).text).toBe(LAMP_XML);
  });
});
