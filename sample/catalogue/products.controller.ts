import { Controller, Get, Param, ParseIntPipe } from '@nestjs/common';
import { ApiOperation, ApiParam } from '@nestjs/swagger';
import { ApiXmlResponse } from 'nestjs-xml';
import { CatalogueService } from './catalogue.service.js';
import { Product } from './product.dto.js';

@Controller('products')
export class ProductsController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Get()
  @ApiOperation({ summary: 'List the products' })
  @ApiXmlResponse({ type: [Product], root: 'products', description: 'The whole catalogue' })
  list(): Product[] {
    return this.catalogue.products;
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get one product' })
  @ApiParam({ name: 'id', example: 1 })
  @ApiXmlResponse({ type: Product, description: 'One product' })
  @ApiXmlResponse({ status: 404, description: 'No such product' })
  find(@Param('id', ParseIntPipe) id: number): Product {
    return this.catalogue.find(id);
  }
}
