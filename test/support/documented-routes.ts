import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiBody, ApiNotFoundResponse, ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlRoot } from 'nestjs-xml';
import { LAMP, Product } from './product.js';

@XmlRoot('sampled')
class Sampled {
  @ApiProperty({ example: 'a & b' }) given: string;
  @ApiProperty({ enum: ['x', 'y'] }) listed: string;
  @ApiProperty({ default: 7 }) fallback: number;
  @ApiProperty({ format: 'uuid' }) id: string;
  @ApiProperty({ type: 'integer', minimum: 10, maximum: 10 }) bounded: number;
  @ApiProperty({ pattern: '^[A-Z]{3}$' }) code: string;
  @ApiProperty({ readOnly: true }) out: boolean;
  @ApiProperty({ writeOnly: true }) in: boolean;
}

export const docs = { url: 'https://docs.example/lamp' };
export const options = Object.freeze({
  type: Product,
  example: Object.freeze(LAMP),
  externalDocs: docs,
  headers: { 'X-Total': { schema: { type: 'integer' } } },
});

@Controller()
@ApiXmlResponse({ status: 500 })
export class Routes {
  @Get('before')
  @ApiOkResponse({ type: Product, description: 'Kept' })
  @ApiXmlResponse({ type: Product })
  before() {}
  @Get('after')
  @ApiXmlResponse({ type: Product })
  @ApiOkResponse({ type: Product, description: 'Kept' })
  @ApiNotFoundResponse({ description: 'None' })
  after() {}
  @Get('example') @ApiXmlResponse(options) example() {}
  @Get('named')
  @ApiXmlResponse({
    type: Product,
    examples: {
      data: { summary: 'S', value: LAMP },
      text: { value: '<product id="2"><name/></product>' },
    },
  })
  named() {}
  @Post('sampled')
  @ApiBody({ description: 'In' })
  @ApiXmlBody({ type: Sampled })
  @ApiXmlResponse({ type: () => Sampled })
  sampled(@Body() _: Sampled) {}
  @Post('untyped') @ApiXmlBody() untyped(@Body() _: object) {}
}
