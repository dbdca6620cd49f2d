import { Controller, Patch } from '@nestjs/common';
import { PartialType as PlainPartialType } from '@nestjs/mapped-types';
import { PartialType } from '@nestjs/swagger';
import { ApiXmlBody } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { Product } from '../support/product.js';

it('says which package to import PartialType from, if a body has lost its properties', async () => {
  class Lost extends PlainPartialType(Product) {}
  class Kept extends PartialType(Product) {}
  @Controller()
  class Changes {
    @Patch('lost') @ApiXmlBody({ type: Lost }) lost() {}
    @Patch('kept') @ApiXmlBody({ type: Kept }) kept() {}
  }
  expect((await serve('express', { controllers: [Changes] })).logs).toEqual([
    expect.stringMatching(/Lost, .*PartialType.* from @nestjs\/swagger, not from @nestjs\/mapped/),
  ]);
});
