import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { Product } from '../support/product.js';

it('warns of an erased import, a body with no properties and a forgotten type', async () => {
  class Bare {}
  class Erased {}
  // What TypeScript records for a class that came by "import type".
  Reflect.defineMetadata('design:type', Function, Erased.prototype, 'address');
  ApiProperty()(Erased.prototype, 'address');
  @Controller()
  class Mistakes {
    @Post('a') @ApiXmlBody({ type: Erased }) erased() {}
    @Post('b') @ApiXmlBody({ type: Bare }) bare() {}
    @Post('c') @ApiXmlBody() forgotten(@Body() _: Product) {}
  }
  expect((await serve('express', { controllers: [Mistakes] })).logs).toEqual([
    expect.stringMatching(/Erased\.address .*import type/),
    expect.stringMatching(/Bare, the body of Mistakes\.bare, declares no property/),
    expect.stringContaining('@ApiXmlBody({ type: Product })'),
  ]);
});
