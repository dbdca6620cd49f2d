import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { ArrayNotEmpty, IsEmail, IsInt, Min, ValidateNested } from 'class-validator';
import { XmlAttribute, XmlList, XmlRoot } from 'nestjs-xml';
import { Price } from '../catalogue/product.dto.js';

export class OrderLine {
  @XmlAttribute('product')
  @ApiProperty({ type: 'integer', example: 1 })
  @IsInt()
  productId!: number;

  @XmlAttribute()
  @ApiProperty({ type: 'integer', minimum: 1, example: 2 })
  @Min(1)
  quantity!: number;
}

@XmlRoot('order', { namespace: 'urn:example:orders' })
export class NewOrder {
  @ApiProperty({ format: 'email', example: 'buyer@example.com' })
  @IsEmail()
  customer!: string;

  @XmlList({ wrapper: 'lines', item: 'line' })
  @ApiProperty({ type: [OrderLine], minItems: 1 })
  @ArrayNotEmpty()
  @ValidateNested()
  @Type(() => OrderLine)
  lines!: OrderLine[];

  @ApiPropertyOptional({ example: 'Leave at the front desk' })
  note?: string;
}

@XmlRoot('order')
export class Order extends NewOrder {
  @XmlAttribute()
  @ApiProperty({ type: 'integer', example: 1001 })
  id!: number;

  @ApiProperty({ example: { currency: 'EUR', amount: 99 } })
  total!: Price;
}
