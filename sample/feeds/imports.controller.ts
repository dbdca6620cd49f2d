import { Controller, Post } from '@nestjs/common';
import { ApiOperation, ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlItems, XmlRoot, type XmlItemStream } from 'nestjs-xml';
import { Rss, type RssItem } from './rss.dto.js';

@XmlRoot('import')
export class ImportSummary {
  @ApiProperty({ example: 'New lamps' })
  title!: string;

  @ApiProperty({ type: 'integer', example: 250000 })
  items!: number;

  @ApiProperty({ type: String, required: false, example: 'Desk lamp' })
  last?: string;
}

@Controller('imports')
export class ImportsController {
  @Post()
  @ApiOperation({ summary: 'Import an RSS feed of up to 500 MB, item by item' })
  @ApiXmlBody({ type: Rss, stream: 'channel.items', limits: { streamSize: '500mb' } })
  @ApiXmlResponse({ type: ImportSummary, description: 'What the feed held' })
  async importFeed(@XmlItems() items: XmlItemStream<RssItem, Rss>): Promise<ImportSummary> {
    let count = 0;
    let last: string | undefined;
    // A real shop would save each item here. Only one is in memory at a time.
    for await (const item of items) {
      last = item.title;
      count++;
    }
    return { title: items.document.channel.title, items: count, last };
  }
}
