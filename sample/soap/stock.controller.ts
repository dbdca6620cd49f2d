import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { envelopeOf, type Envelope } from './envelope.js';
import { GetStock, StockLevel } from './messages.js';

const SOAP_ONLY = { formats: ['xml'], mediaTypes: ['application/soap+xml'] } as const;

@Controller('soap/stock')
export class StockController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Post()
  @HttpCode(200)
  @ApiXmlBody({ type: envelopeOf(GetStock, 'GetStock'), ...SOAP_ONLY })
  @ApiXmlResponse({ type: envelopeOf(StockLevel, 'GetStockResponse'), ...SOAP_ONLY })
  getStock(@Body() request: Envelope<GetStock>): Envelope<StockLevel> {
    const { name, colours } = this.catalogue.find(request.body.message.productId);
    return { body: { message: { name, inStock: colours.length > 0 } } };
  }
}
