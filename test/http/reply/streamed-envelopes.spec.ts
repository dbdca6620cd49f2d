import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { Controller, Get, UseInterceptors } from '@nestjs/common';
import { ApiXmlResponse } from 'nestjs-xml';
import { map } from 'rxjs';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP, LAMP_JSON, Product } from '../../support/product.js';

class Page {
  token = 'secret';
  constructor(readonly data: unknown) {}
  toJSON() {
    return { data: this.data };
  }
}
const wrapIn = (make) => ({ intercept: (_, next) => next.handle().pipe(map(make)) });
const paged = wrapIn((data) => new Page(data));

@Controller()
class Routes {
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
}

const setup = { controllers: [Routes], imports: [CacheModule.register()] };

describe.each(ADAPTERS)('on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, setup)));
  const both = async (path) => [(await api.get(path)).text, (await api.get(path, XML)).text];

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
});

it("hides what Express's json replacer hides of a stream's envelope", async () => {
  const replacer = (key, value) => (key === 'token' ? undefined : value);
  const { get } = await serve('express', {
    ...setup,
    setup: (app) => void app.set('json replacer', replacer),
  });
  expect((await get('/cached')).text).toBe(`{"data":[${LAMP_JSON}]}`);
});
