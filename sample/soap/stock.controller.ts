import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { envelopeOf, type Envelope } from './envelope.js';
import { GetStock, StockLevel } from './messages.js';

const SOAP_ONLY = { formats: ['xml'], mediaTypes: ['application/soap+xml'] } as const;
const StockEnvelope = envelopeOf('GetStock', GetStock, StockLevel);

@Controller('soap/stock')
export class StockController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Post()
  @ApiOperation({ summary: 'Ask for the stock of a product, in SOAP 1.2' })
  @HttpCode(200)
  @ApiXmlBody({ type: StockEnvelope, ...SOAP_ONLY })
  @ApiXmlResponse({ type: StockEnvelope, ...SOAP_ONLY })
  getStock(@Body() { body }: Envelope<{ request: GetStock }>): Envelope<{ response: StockLevel }> {
    const { name, colours } = this.catalogue.find(body.request.productId);
    return { body: { response: { name, inStock: colours.length > 0 } } };
  }
}
