import {
  Controller,
  Inject,
  Injectable,
  Post,
  Scope,
  Version,
  VersioningType,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { LAMP_XML, Product } from '../support/product.js';

@Injectable({ scope: Scope.REQUEST })
class Asker {
  constructor(@Inject(REQUEST) readonly request: any) {}
}

@Controller()
class Versioned {
  constructor(private readonly asker: Asker) {}
  @Post('v') @Version('1') @ApiXmlBody({ type: Product }) @ApiXmlResponse({ type: Product }) one() {
    return this.asker.request.body;
  }
  @Post('v')
  @Version('2')
  @ApiXmlBody({ type: Product })
  @ApiXmlResponse({ type: Product, root: 'two' })
  two() {
    return this.asker.request.body;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  it.each([
    [{ type: VersioningType.URI }, (version) => [`/api/v${version}/v`, XML]],
    [
      { type: VersioningType.HEADER, header: 'x-v' },
      (version) => ['/api/v', { ...XML, 'x-v': version }],
    ],
    [
      { type: VersioningType.MEDIA_TYPE, key: 'v=' },
      (version) => ['/api/v', { accept: `application/xml;v=${version}` }],
    ],
  ])('works with versioning %j, a global prefix and request scope', async (versioning, target) => {
    const api = await serve(adapter, {
      controllers: [Versioned],
      providers: [Asker],
      setup: (app) => void app.setGlobalPrefix('api').enableVersioning(versioning),
    });
    const ask = async (version) =>
      (await api.post(target(version)[0], LAMP_XML, target(version)[1])).text;
    expect([await ask('1'), await ask('2')]).toEqual([
      LAMP_XML,
      '<two id="1"><name>Lamp</name></two>',
    ]);
  });
});
