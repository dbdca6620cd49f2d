import { Body, Controller, Get, Post, Res } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADAPTERS, serve, XML } from '../support/app.js';

const either = z.union([z.object({ c: z.number() }), z.object({ d: z.number() })]);
const defaulted = { standardSchema: z.object({ n: z.number().default(1) }).meta({ id: 'Df' }) };

@Controller()
class Routes {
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
