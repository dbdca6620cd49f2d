import { Controller, Get } from '@nestjs/common';
import {
  ApiOkResponse,
  ApiProperty,
  DocumentBuilder,
  PickType,
  SwaggerModule,
} from '@nestjs/swagger';
import { ApiXmlResponse, createXmlCodec, XmlAttribute } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { createApp } from '../support/app.js';

/** A decorator that is called by hand leaves no metadata, as under esbuild. */
function bookWith(...decorators: PropertyDecorator[]) {
  class Book {
    declare id: number;
  }
  for (const decorate of decorators) decorate(Book.prototype, 'id');
  return Book;
}
const MISSING = /^nestjs-xml: Book\.id: .*no decorator metadata.*emitDecoratorMetadata/;

describe.each([
  ['app.init()', (app) => app.init()],
  [
    'createDocument',
    async (app) => SwaggerModule.createDocument(app, new DocumentBuilder().build()),
  ],
])('%s names the missing decorator metadata', (_, begin) => {
  const failure = async (controller) =>
    begin((await createApp('express', { controllers: [controller] })).app);

  it.each([
    ['an XML decorator', XmlAttribute()],
    ['@ApiProperty', ApiProperty()],
  ])('of a property with %s', async (_, decorator) => {
    @Controller()
    class Books {
      @Get() @ApiXmlResponse({ type: bookWith(decorator) }) get() {}
    }
    await expect(failure(Books)).rejects.toThrow(MISSING);
  });

  it('when a JSON route comes to the class first', async () => {
    const type = bookWith(XmlAttribute());
    @Controller()
    class Json {
      @Get('json') @ApiOkResponse({ type }) get() {}
    }
    @Controller()
    class Books {
      @Get() @ApiXmlResponse({ type }) get() {}
    }
    const { app } = await createApp('express', { controllers: [Json, Books] });
    await expect(begin(app)).rejects.toThrow(MISSING);
  });
});

it('names the class that declares the property, when it is nested or mapped', () => {
  class Shelf {
    @ApiProperty() id: number;
    @ApiProperty({ type: [bookWith(ApiProperty())] }) books: object[];
  }
  class Picked extends PickType(bookWith(XmlAttribute()), ['id']) {}
  for (const type of [Shelf, Picked]) expect(() => createXmlCodec(type as any)).toThrow(MISSING);
});

it('needs no metadata for a type that is stated', () => {
  const Book = bookWith(XmlAttribute(), ApiProperty({ type: Number }));
  expect(createXmlCodec(Book).read('<Book id="7"/>')).toEqual({ id: 7 });
});

it('still points to a circular import, which records the type as undefined', () => {
  const Book = bookWith(Reflect.metadata('design:type', undefined), ApiProperty());
  class Picked extends PickType(Book, ['id']) {}
  expect(() => createXmlCodec(Book)).toThrow('A circular dependency');
  expect(() => createXmlCodec(Picked)).toThrow('look for a circular import');
});
