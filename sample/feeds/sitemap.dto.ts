import { ApiProperty } from '@nestjs/swagger';
import { XmlRoot } from 'nestjs-xml';

@XmlRoot('url')
export class SitemapUrl {
  @ApiProperty({ example: 'https://shop.example/products/1' })
  loc!: string;

  @ApiProperty({ type: String, format: 'date' })
  lastmod!: Date;
}
