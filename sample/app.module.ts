import { Module } from '@nestjs/common';
import { XmlModule } from 'nestjs-xml';
import { CatalogueService } from './catalogue/catalogue.service.js';
import { ProductsController } from './catalogue/products.controller.js';
import { FeedsController } from './feeds/feeds.controller.js';
import { ImportsController } from './feeds/imports.controller.js';
import { OrdersController } from './orders/orders.controller.js';
import { RedocController } from './redoc.controller.js';
import { ShippingController } from './shipping/shipping.controller.js';
import { ShopController } from './soap/shop.controller.js';
import { StockController } from './soap/stock.controller.js';

@Module({
  imports: [XmlModule.forRoot({ pretty: true, xsd: { path: '/schemas' } })],
  controllers: [
    ProductsController,
    OrdersController,
    FeedsController,
    ImportsController,
    StockController,
    ShopController,
    ShippingController,
    RedocController,
  ],
  providers: [CatalogueService],
})
export class AppModule {}
