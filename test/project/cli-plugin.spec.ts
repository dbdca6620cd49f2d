import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { XML } from '../support/app.js';
import { buildPackage } from '../support/builds.js';
import { launch } from '../support/process.js';
import { scratch } from '../support/scratch.js';

buildPackage();

const project = {
  'nest-cli.json': JSON.stringify({
    sourceRoot: 'src',
    compilerOptions: { plugins: ['@nestjs/swagger'] },
  }),
  'tsconfig.json': JSON.stringify({
    extends: '../../tsconfig.json',
    compilerOptions: { rootDir: 'src', outDir: 'dist' },
    include: ['src'],
  }),
  'src/book.dto.ts': `
    import { ApiProperty, OmitType } from '@nestjs/swagger';
    import { XmlAttribute, XmlElement, XmlList, XmlRoot } from 'nestjs-xml';
    export class Author { name!: string; }
    export class Base { created!: Date; @XmlAttribute() id!: number; }
    @XmlRoot('book')
    export class Book extends Base {
      title!: string;
      @XmlElement('cost') price?: number;
      authors!: Author[];
      @XmlList({ wrapper: 'sizes', item: 'size' }) sizes!: number[];
      @ApiProperty({ example: true }) inPrint!: boolean;
      last!: string | null;
    }
    export class NewBook extends OmitType(Book, ['id', 'created'] as const) {}`,
  'src/books.controller.ts': `
    import { Body, Controller, Post } from '@nestjs/common';
    import { XmlNegotiated } from 'nestjs-xml';
    import { Book, NewBook } from './book.dto.js';
    @XmlNegotiated()
    @Controller('books')
    export class BooksController {
      @Post() async create(@Body() book: NewBook): Promise<Book[]> { return [{ ...book, id: 1, created: new Date(0) }]; }
    }`,
  'src/main.ts': `
    import { Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
    import { XmlModule } from 'nestjs-xml';
    import { BooksController } from './books.controller.js';
    @Module({ imports: [XmlModule.forRoot({ declaration: false })], controllers: [BooksController] })
    class AppModule {}
    const app = await NestFactory.create(AppModule, { logger: ['warn', 'error'] });
    SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().build()));
    await app.listen(0, '127.0.0.1');
    console.log(await app.getUrl());`,
};

it('takes types and declaration order from the Swagger CLI plugin in a real nest build', async () => {
  const folder = scratch(project);
  execFileSync(process.execPath, [resolve('node_modules/@nestjs/cli/bin/nest.js'), 'build'], {
    cwd: folder,
    stdio: 'inherit',
  });
  const api = await launch(join(folder, 'dist/main.js'));

  const inside =
    '<title>007</title><cost>1.5</cost><authors><name>A</name></authors><sizes><size>1</size></sizes><inPrint>true</inPrint><last>z</last>';
  const xml = `<items><book id="1"><created>1970-01-01T00:00:00.000Z</created>${inside}</book></items>`;
  const books = (await api.post('/books', `<book>${inside}</book>`)).json();
  expect(books).toMatchObject([
    { title: '007', price: 1.5, authors: [{ name: 'A' }], sizes: [1], inPrint: true },
  ]);
  expect((await api.post('/books', `<book>${inside}</book>`, XML)).text).toBe(xml);

  const { paths, components } = (await api.get('/docs-json')).json();
  const { schema } = paths['/books'].post.responses[201].content['application/xml'];
  expect(
    createXmlCodec(schema, { schemas: components.schemas, declaration: false }).write(books),
  ).toBe(xml);
  expect(components.schemas.Book.required).not.toContain('price');
  expect(api.output.trim()).toBe(api.url);
});
