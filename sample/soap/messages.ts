import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsInt, IsString, ValidateNested } from 'class-validator';
import { XmlElement, XmlList, XmlRoot } from 'nestjs-xml';

const STOCK = { namespace: 'urn:example:stock' };
const ONE_OF = { choice: 'operation' };

@XmlRoot(STOCK)
export class GetStock {
  @XmlElement('ProductId')
  @ApiProperty({ type: 'integer', example: 1 })
  @IsInt()
  productId!: number;
}

@XmlRoot(STOCK)
export class StockLevel {
  @XmlElement('Name')
  @ApiProperty({ example: 'Desk lamp' })
  name!: string;

  @XmlElement('InStock')
  inStock!: boolean;
}

@XmlRoot(STOCK)
export class FindProducts {
  @XmlElement('Text')
  @ApiProperty({ example: 'lamp' })
  @IsString()
  text!: string;
}

@XmlRoot(STOCK)
export class FoundProducts {
  @XmlList({ item: 'Name' })
  @ApiProperty({ type: [String], example: ['Desk lamp'] })
  names!: string[];
}

/** What a request's Body may hold: a property for each operation. */
export class ShopRequest {
  @XmlElement('GetStock', ONE_OF)
  @ApiPropertyOptional()
  @ValidateNested()
  @Type(() => GetStock)
  getStock?: GetStock;

  @XmlElement('FindProducts', ONE_OF)
  @ApiPropertyOptional()
  @ValidateNested()
  @Type(() => FindProducts)
  findProducts?: FindProducts;
}

export class ShopReply {
  @XmlElement('GetStockResponse', ONE_OF)
  @ApiPropertyOptional()
  stock?: StockLevel;

  @XmlElement('FindProductsResponse', ONE_OF)
  @ApiPropertyOptional()
  found?: FoundProducts;
}
