import { Controller, DefaultValuePipe, Get, ParseIntPipe, Query } from '@nestjs/common';
import { ApiOperation, ApiQuery } from '@nestjs/swagger';
import { ApiXmlResponse } from 'nestjs-xml';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { AtomFeed } from './atom.dto.js';
import { Rss, type RssItem } from './rss.dto.js';
import { SitemapUrl } from './sitemap.dto.js';

const SHOP = 'https://shop.example';
const HOUR = 3_600_000;

@Controller()
export class FeedsController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Get('feed.atom')
  @ApiOperation({ summary: 'Follow new products in Atom' })
  @ApiXmlResponse({ type: AtomFeed, formats: ['xml'], mediaTypes: ['application/atom+xml'] })
  atom(): AtomFeed {
    const { products } = this.catalogue;
    return {
      language: 'en',
      id: 'urn:example:products',
      title: 'New lamps',
      updated: new Date(Math.max(...products.map(({ updated }) => updated.getTime()))),
      author: { name: 'Lamp shop' },
      entries: products.map(({ id, name, updated }) => ({
        id: `urn:example:product:${id}`,
        title: name,
        updated,
        link: { href: `${SHOP}/products/${id}` },
      })),
    };
  }

  @Get('feed.rss')
  @ApiOperation({ summary: 'Follow new products in RSS' })
  @ApiXmlResponse({ type: Rss, formats: ['xml'], mediaTypes: ['application/rss+xml'] })
  rss(): Rss {
    const items = this.catalogue.products.map(({ id, name, price, updated }) => ({
      title: name,
      link: `${SHOP}/products/${id}`,
      description: `<p>Now <b>${price.amount.toFixed(2)} ${price.currency}</b></p>`,
      pubDate: updated.toUTCString(),
    }));
    const channel = {
      title: 'New lamps',
      link: SHOP,
      description: 'The latest in the catalogue',
      items,
    };
    return { version: '2.0', channel };
  }

  /** The items are made as the client reads them, so the feed is never in memory. */
  @Get('archive.rss')
  @ApiOperation({ summary: 'Export any number of past offers in RSS' })
  @ApiQuery({
    name: 'count',
    required: false,
    description: 'Default 20. Ask for a million with curl, not in this page',
  })
  @ApiXmlResponse({ type: Rss, formats: ['xml'], mediaTypes: ['application/rss+xml'] })
  archive(@Query('count', new DefaultValuePipe(20), ParseIntPipe) count: number): Rss {
    const channel = {
      title: 'Past offers',
      link: SHOP,
      description: 'Every offer of the hour',
      items: this.pastOffers(count),
    };
    return { version: '2.0', channel };
  }

  /** Streamed, as a real one would be from a database cursor. */
  @Get('sitemap.xml')
  @ApiOperation({ summary: 'Get the sitemap' })
  @ApiXmlResponse({
    type: [SitemapUrl],
    root: { name: 'urlset', namespace: 'http://www.sitemaps.org/schemas/sitemap/0.9' },
    formats: ['xml'],
  })
  async *sitemap(): AsyncGenerator<SitemapUrl> {
    for (const { id, updated } of this.catalogue.products) {
      yield { loc: `${SHOP}/products/${id}`, lastmod: updated };
    }
  }

  /** Stands for a database cursor. */
  private async *pastOffers(count: number): AsyncGenerator<RssItem> {
    const { products } = this.catalogue;
    for (let age = 0; age < count; age++) {
      const { id, name, updated } = products[age % products.length];
      yield {
        title: name,
        link: `${SHOP}/products/${id}`,
        description: `<p>Offer <b>${count - age}</b></p>`,
        pubDate: new Date(updated.getTime() - age * HOUR).toUTCString(),
      };
    }
  }
}
