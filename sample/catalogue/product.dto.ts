import { ApiProperty } from '@nestjs/swagger';
import { XmlAttribute, XmlElement, XmlList, XmlRoot, XmlText } from 'nestjs-xml';

export class Price {
  @XmlAttribute()
  @ApiProperty({ enum: ['EUR', 'GBP', 'USD'] })
  currency!: string;

  @XmlText({ fractionDigits: 2 })
  @ApiProperty({ example: 49.5 })
  amount!: number;
}

@XmlRoot('product')
export class Product {
  @XmlAttribute()
  @ApiProperty({ type: 'integer', example: 1 })
  id!: number;

  @ApiProperty({ example: 'Desk lamp' })
  name!: string;

  @ApiProperty()
  price!: Price;

  @XmlList({ wrapper: 'tags', item: 'tag' })
  @ApiProperty({ type: [String], example: ['office', 'LED'] })
  tags!: string[];

  @XmlElement('colour')
  @ApiProperty({ type: [String], example: ['black', 'brass'] })
  colours!: string[];

  @ApiProperty({ example: '2026-03-14T09:30:00.000Z' })
  updated!: Date;
}
