import { Controller, Get } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlResponse } from 'nestjs-xml';
import { map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP, Product } from '../../support/product.js';

class Page {
  @ApiProperty({ type: [Product] }) data: Product[];
  @ApiProperty() total: number;
}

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
});
