import { ApiProperty } from '@nestjs/swagger';
import { XmlAttribute, XmlElement, XmlRoot } from 'nestjs-xml';

export class RssItem {
  @ApiProperty({ example: 'Desk lamp' })
  title!: string;

  @ApiProperty({ example: 'https://shop.example/products/1' })
  link!: string;

  @XmlElement({ cdata: true })
  @ApiProperty({ example: '<p>Now <b>49.50 EUR</b></p>' })
  description!: string;

  @ApiProperty({ example: 'Sat, 14 Mar 2026 09:30:00 GMT' })
  pubDate!: string;
}

export class RssChannel {
  @ApiProperty({ example: 'New lamps' })
  title!: string;

  @ApiProperty({ example: 'https://shop.example' })
  link!: string;

  @ApiProperty({ example: 'The latest in the catalogue' })
  description!: string;

  @XmlElement('item')
  @ApiProperty({ type: [RssItem] })
  items!: RssItem[] | AsyncIterable<RssItem>;
}

@XmlRoot('rss')
export class Rss {
  @XmlAttribute()
  @ApiProperty({ enum: ['2.0'] })
  version!: string;

  @ApiProperty()
  channel!: RssChannel;
}
