import { readFileSync } from 'node:fs';
import { Body, Controller, Get, Header, Post, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { SoapFault } from './fault.filter.js';
import { ShopReply, ShopRequest } from './messages.js';
import { openEnvelope, SoapRoute, type SoapMessage } from './soap-route.js';
import { SOAP_11, SOAP_12 } from './versions.js';

const WSDL = readFileSync(new URL('shop.wsdl', import.meta.url), 'utf8');

// The WSDL describes this service, so the OpenAPI document does not.
@ApiExcludeController()
@Controller('soap/shop')
export class ShopController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Get()
  @Header('Content-Type', 'text/xml; charset=utf-8')
  wsdl(@Req() { protocol, host }: { protocol: string; host: string }): string {
    // The client chooses the Host header, so it is escaped.
    const origin = `${protocol}://${host}`.replace(/[^\w.:/-]/g, (c) => `&#${c.charCodeAt(0)};`);
    return WSDL.replaceAll('{origin}', () => origin);
  }

  @Post('1.1')
  @SoapRoute(SOAP_11, ShopRequest, ShopReply)
  soap11(@Body(openEnvelope(SOAP_11, ShopRequest)) request: object): SoapMessage<ShopReply> {
    return { body: this.dispatch(request) };
  }

  @Post('1.2')
  @SoapRoute(SOAP_12, ShopRequest, ShopReply)
  soap12(@Body(openEnvelope(SOAP_12, ShopRequest)) request: object): SoapMessage<ShopReply> {
    return { body: this.dispatch(request) };
  }

  private dispatch({ getStock, findProducts }: ShopRequest): ShopReply {
    if (getStock) {
      const { name, colours } = this.catalogue.find(getStock.productId);
      return { stock: { name, inStock: colours.length > 0 } };
    }
    if (findProducts) {
      const names = this.catalogue.products.map(({ name }) => name);
      return { found: { names: names.filter((name) => name.includes(findProducts.text)) } };
    }
    throw new SoapFault('Sender', 'The Body must hold one operation of this service');
  }
}
