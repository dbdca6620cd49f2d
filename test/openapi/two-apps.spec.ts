import { Body, Controller, Get, Post } from '@nestjs/common';
import {
  ApiExtraModels,
  ApiOkResponse,
  ApiProperty,
  DocumentBuilder,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, withXml, XmlAttribute } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { createApp, documentOf, serve, XML } from '../support/app.js';

class Book {
  @ApiProperty() title: string;
}
@Controller()
class Books {
  @Get() @ApiOkResponse({ type: Book }) find() {}
}

const typesOf = (document, status) =>
  Object.keys(document.paths['/'].get.responses[status].content);

it("gives withXml the errors of the document's own app, in a copy too", async () => {
  const config = new DocumentBuilder().addGlobalResponse({ status: 500, type: Book }).build();
  const documents = [];
  for (const errors of ['problem', false, 'mirror']) {
    const { app } = await createApp('express', {
      xml: { routes: 'all', errors },
      controllers: [Books],
    });
    documents.push(SwaggerModule.createDocument(app, config));
  }
  for (const copy of [(each) => each, structuredClone, withXml])
    expect(documents.map((each) => typesOf(withXml(copy(each)), 500))).toEqual([
      ['application/json', 'application/problem+xml'],
      ['application/json'],
      ['application/json', 'application/xml'],
    ]);
});

it('lists no XML for an app without the module, right after one with it and the same controller', async () => {
  const apps = [];
  for (const xml of [{ routes: 'all' }, false, { routes: 'all', defaultFormat: 'xml' }, {}])
    apps.push((await createApp('express', { xml, controllers: [Books] })).app);
  expect([0, 1, 2, 1, 3, 0].map((at) => typesOf(documentOf(apps[at]), 200).join())).toEqual([
    'application/json,application/xml',
    'application/json',
    'application/xml,application/json',
    'application/json',
    'application/json',
    'application/json,application/xml',
  ]);
});

it("takes a reference to mean each app's own class of that name", async () => {
  class Shelf {
    @ApiProperty({ type: Object, allOf: [{ $ref: getSchemaPath('Item') }] }) item;
  }
  const replies = [];
  for (const isAttribute of [true, false]) {
    class Item {
      @ApiProperty() id: number;
    }
    if (isAttribute) XmlAttribute()(Item.prototype, 'id');
    @Controller()
    class Shelves {
      @Get() @ApiXmlResponse({ type: Shelf }) find() {
        return { item: { id: 1 } };
      }
    }
    @Controller()
    @ApiExtraModels(Item)
    class Items {}
    const api = await serve('express', { controllers: [Shelves, Items] });
    replies.push((await api.get('/', XML)).text);
  }
  expect(replies).toEqual([
    '<Shelf><item id="1"/></Shelf>',
    '<Shelf><item><id>1</id></item></Shelf>',
  ]);
});

it('documents a bare error after a body, also right after the document of another app', async () => {
  @Controller()
  class Orders {
    @Post() @ApiXmlBody({ type: Book }) create(@Body() _book: Book) {}
    @Get() @ApiXmlResponse({ status: 404 }) find() {}
  }
  const apps = [];
  for (const xml of [{}, {}])
    apps.push((await createApp('express', { xml, controllers: [Orders] })).app);
  const [first, second] = apps.map((app) => documentOf(app));
  expect(typesOf(first, 404)).toEqual(['application/json', 'application/xml']);
  expect(Object.keys(first.paths['/'].post.requestBody.content)).toContain('application/xml');
  expect(second).toEqual(first);
});
