import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { ArrayNotEmpty, IsEmail, IsInt, Max, Min, ValidateNested } from 'class-validator';
import { XmlAttribute, XmlList, XmlRoot } from 'nestjs-xml';
import { Price } from '../catalogue/product.dto.js';

export class OrderLine {
  @XmlAttribute('product')
  @ApiProperty({ type: 'integer', description: "The product's number", example: 1 })
  @IsInt()
  productId!: number;

  @XmlAttribute()
  @ApiProperty({ type: 'integer', minimum: 1, maximum: 99, example: 2 })
  @Min(1)
  @Max(99)
  quantity!: number;
}

/** What a client sends. */
@XmlRoot('order', { namespace: 'urn:example:orders' })
export class NewOrder {
  @ApiProperty({ format: 'email', description: 'Who pays', example: 'buyer@example.com' })
  @IsEmail()
  customer!: string;

  @XmlList({ wrapper: 'lines', item: 'line' })
  @ApiProperty({ type: [OrderLine], minItems: 1 })
  @ArrayNotEmpty()
  @ValidateNested()
  @Type(() => OrderLine)
  lines!: OrderLine[];

  @ApiPropertyOptional({ description: 'For the courier', example: 'Leave at the front desk' })
  note?: string;
}

/** It documents both the body and the reply, as an XSD can give `<order>` only one type. */
@XmlRoot('order')
export class Order extends NewOrder {
  @XmlAttribute()
  @ApiProperty({ type: 'integer', readOnly: true, example: 1001 })
  id!: number;

  @ApiProperty({ readOnly: true, example: { currency: 'EUR', amount: 99 } })
  total!: Price;
}
