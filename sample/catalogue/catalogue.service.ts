import { Injectable, NotFoundException } from '@nestjs/common';
import type { Product } from './product.dto.js';

@Injectable()
export class CatalogueService {
  readonly products: Product[] = [
    {
      id: 1,
      name: 'Desk lamp',
      price: { currency: 'EUR', amount: 49.5 },
      tags: ['office', 'LED'],
      colours: ['black', 'brass'],
      updated: new Date('2026-03-14T09:30:00Z'),
    },
    {
      id: 2,
      name: 'Reading & floor lamp',
      price: { currency: 'EUR', amount: 120 },
      tags: [],
      colours: ['crème'],
      updated: new Date('2026-05-02T16:00:00Z'),
    },
  ];

  find(id: number): Product {
    const product = this.products.find((each) => each.id === id);
    if (!product) throw new NotFoundException(`There is no product ${id}`);
    return product;
  }
}
