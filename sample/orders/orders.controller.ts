import { Body, Controller, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { NewOrder, Order } from './order.dto.js';

@Controller('orders')
export class OrdersController {
  private nextId = 1001;

  constructor(private readonly catalogue: CatalogueService) {}

  @Post()
  @ApiOperation({ summary: 'Place an order' })
  @ApiXmlBody({
    type: Order,
    examples: {
      single: {
        summary: 'One product',
        value: { customer: 'buyer@example.com', lines: [{ productId: 1, quantity: 2 }] },
      },
      gift: {
        summary: 'Two products and a note',
        value: {
          customer: 'buyer@example.com',
          lines: [
            { productId: 1, quantity: 1 },
            { productId: 2, quantity: 1 },
          ],
          note: 'Wrap & ribbon, please',
        },
      },
    },
  })
  @ApiXmlResponse({ type: Order, description: 'The order as it was placed' })
  @ApiXmlResponse({ status: 400, description: 'The order is not valid' })
  place(@Body() order: NewOrder): Order {
    const amounts = order.lines.map(
      (line) => this.catalogue.find(line.productId).price.amount * line.quantity,
    );
    const total = { currency: 'EUR', amount: amounts.reduce((sum, amount) => sum + amount) };
    return { ...order, id: this.nextId++, total };
  }
}
