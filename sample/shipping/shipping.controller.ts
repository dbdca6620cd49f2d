import { Body, Controller, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { Receipt, ShippingNotice } from './shipping-notice.generated.js';

const xsd = new URL('./shipping-notice.xsd', import.meta.url);

/** Contract first: the DTOs are generated from the XSD, and the XSD itself is enforced. */
@Controller('shipping-notices')
export class ShippingController {
  @Post()
  @ApiOperation({ summary: 'Report a shipment' })
  @ApiXmlBody({ type: ShippingNotice, xsd })
  @ApiXmlResponse({ type: Receipt, xsd })
  @ApiXmlResponse({ status: 400, description: 'The notice breaks the contract' })
  receive(@Body() notice: ShippingNotice): Receipt {
    return { order: notice.order, parcels: notice.parcel.length };
  }
}
