import { Controller, Get } from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { createXmlCodec, withXml, XmlAttribute, XmlRoot } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { serve, XML } from '../support/app.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const book = {
  isbn: '1',
  author: { name: 'a' },
  editors: [{ name: 'b' }],
  tier: 'gold',
  grid: [[1]],
  shop: { id: 2 },
};
const BOOK =
  '<isbn>1</isbn><author><name>a</name></author><editors><name>b</name></editors><tier>gold</tier>' +
  '<grid><grid>1</grid></grid><shop id="2"/>';

function controllers() {
  class Author {
    @ApiProperty() name: string;
  }
  @XmlRoot('store')
  class Shop {
    @XmlAttribute() id: number;
    @ApiProperty({ required: false }) owner: Author;
  }
  class Book {
    @ApiProperty() author: Author;
    @ApiProperty({ type: [Author] }) editors: Author[];
    @ApiProperty({ enum: ['gold'], enumName: 'Tier' }) tier: string;
    @ApiProperty({ type: 'array', items: { type: 'array', items: { type: 'number' } } }) grid;
    @ApiProperty() shop: Shop;
    // What the CLI plugin adds. Swagger lists `isbn` last.
    static _OPENAPI_METADATA_FACTORY() {
      const rest = ['author', 'editors', 'tier', 'grid', 'shop'].map((key) => [key, {}]);
      return { isbn: { required: true, type: () => String }, ...Object.fromEntries(rest) };
    }
  }
  @Controller()
  class Books {
    @Get('book') @ApiOkResponse({ type: Book }) book() {
      return book;
    }
    @Get('books') @ApiOkResponse({ type: [Book] }) books() {
      return [book];
    }
    @Get('author') @ApiOkResponse({ type: Author }) author() {}
  }
  return [Books];
}

describe.each(['3.0.0', '3.1.0', '3.2.0'])('components in OpenAPI %s', (version) => {
  const start = (xml) => serve('express', { xml, controllers: controllers() });
  const xmlSchema = (document, path) =>
    document.paths[path].get.responses[200].content['application/xml'].schema;

  it('are as without the module', async () => {
    const without = (await start(false)).document(version).components.schemas;
    const document = (await start({ routes: 'all' })).document(version);
    const { schemas } = document.components;
    expect(Object.keys(schemas).sort()).toEqual(Object.keys(without).sort());
    expect(JSON.stringify(schemas.Book)).toBe(JSON.stringify(without.Book));
    expect(schemas.Book.properties.author).toEqual(ref('Author'));
    expect(schemas.Shop.properties.owner).toEqual(ref('Author'));
    expect(xmlSchema(document, '/author').xml).toEqual({ name: 'Author' });
  });

  it('give the XML that the route sends', async () => {
    const app = await start({ routes: 'all' });
    for (const [path, value, xml] of [
      ['/book', book, `<Book>${BOOK}</Book>`],
      ['/books', [book], `<items><Book>${BOOK}</Book></items>`],
    ] as const) {
      expect((await app.get(path, XML)).text).toBe(xml);
      for (const document of [app.document(version), withXml(app.document(version))]) {
        const { schemas } = document.components;
        const options = { schemas, openapi: version, declaration: false };
        const codec = createXmlCodec(xmlSchema(document, path), options);
        expect(codec.write(value)).toBe(xml);
        expect(codec.read(xml)).toEqual(value);
      }
    }
  });
});
