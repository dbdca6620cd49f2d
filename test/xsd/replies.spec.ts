import { join } from 'node:path';
import { Controller, Get } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { ApiXmlResponse, rawXml } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { LAMP, Product } from '../support/product.js';
import { scratch } from '../support/scratch.js';

const xsd = join(
  scratch({
    'a.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>',
  }),
  'a.xsd',
);

@Controller()
class Routes {
  @Get('raw') @ApiXmlResponse({ formats: ['xml'], xsd }) raw() {
    return rawXml('<wrong/>');
  }
}

@Controller('contract')
@ApiXmlResponse({ type: Product, xsd })
class Contract {
  @Get() @ApiOkResponse({ type: Product }) get() {
    return LAMP;
  }
}

const setup = { controllers: [Routes, Contract] };

describe.each(ADAPTERS)('on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, setup)));

  it("holds rawXml to the XSD for any Accept, and a handler to its controller's", async () => {
    expect((await api.get('/raw', { accept: 'application/json' })).status).toBe(500);
    expect((await api.get('/contract', XML)).status).toBe(500);
  });
});
