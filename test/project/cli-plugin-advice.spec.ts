import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { verifyXmlResponse } from 'nestjs-xml/testing';
import { expect, it } from 'vitest';
import { XML } from '../support/app.js';
import { buildPackage } from '../support/builds.js';
import { launch } from '../support/process.js';
import { scratch } from '../support/scratch.js';

buildPackage();

const project = {
  'nest-cli.json': JSON.stringify({ compilerOptions: { plugins: ['@nestjs/swagger'] } }),
  'tsconfig.json': JSON.stringify({
    extends: '../../tsconfig.json',
    compilerOptions: { rootDir: 'src', outDir: 'dist' },
    include: ['src'],
  }),
  'src/book.dto.ts': `
    import { PartialType } from '@nestjs/swagger';
    import { XmlAttribute } from 'nestjs-xml';
    export class Book { @XmlAttribute() id!: number; title!: string; }
    export class BookChange extends PartialType(Book) {}`,
  'src/books.controller.ts': `
    import { Body, Controller, Get, NotFoundException, Param, Patch } from '@nestjs/common';
    import { ApiNotFoundResponse } from '@nestjs/swagger';
    import { ApiXmlResponse } from 'nestjs-xml';
    import { Book, BookChange } from './book.dto.js';
    function find(id: string): Book {
      if (id !== '1') throw new NotFoundException();
      return { id: 1, title: 'Emma' };
    }
    @Controller()
    export class Books {
      @Patch() async change(@Body() change: BookChange): Promise<Book> { return { ...find('1'), ...change }; }
      @Get('before/:id') @ApiNotFoundResponse()
      async before(@Param('id') id: string): Promise<Book> { return find(id); }
      @Get('half/:id') @ApiNotFoundResponse() @ApiXmlResponse({ status: 404 })
      async half(@Param('id') id: string): Promise<Book> { return find(id); }
      @Get('after/:id') @ApiNotFoundResponse() @ApiXmlResponse({ type: Book }) @ApiXmlResponse({ status: 404 })
      async after(@Param('id') id: string): Promise<Book> { return find(id); }
    }`,
  'src/main.ts': `
    import { Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
    import { XmlModule } from 'nestjs-xml';
    import { Books } from './books.controller.js';
    @Module({ imports: [XmlModule.forRoot({ routes: 'all' })], controllers: [Books] })
    class AppModule {}
    const app = await NestFactory.create(AppModule, { logger: ['warn', 'error'] });
    SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().build()));
    await app.listen(0, '127.0.0.1');
    console.log(await app.getUrl());`,
};

async function start(compiler, ...args) {
  const cwd = scratch(project);
  execFileSync(process.execPath, [resolve(compiler), ...args], { cwd, stdio: 'inherit' });
  return launch('dist/main.js', { VITEST: undefined }, cwd);
}
const warningsOf = (api) => api.output.split('\n').filter((line) => /WARN/.test(line));

it('warns of a build without the plugin, though a DTO extends PartialType', async () => {
  const api = await start('node_modules/@typescript/native/bin/tsc');
  expect(warningsOf(api)).toEqual([expect.stringContaining('missing-plugin')]);
}, 120_000);

it('leads from an undocumented 404 to decorators that satisfy both start-up and the test kit', async () => {
  const api = await start('node_modules/@nestjs/cli/bin/nest.js', 'build');
  const document = (await api.get('/docs-json')).json();
  const verify = async (path, change = (text) => text) => {
    const { status, text } = await api.get(path, XML);
    verifyXmlResponse(document, { method: 'GET', path, status, body: change(text) });
    return status;
  };

  await expect(verify('/before/9')).rejects.toThrow(
    /@ApiXmlResponse\({ status: 404 }\).*@ApiXmlResponse\({ type: Item }\)/,
  );
  expect(warningsOf(api)).toEqual([
    expect.stringMatching(/Books\.half .*Add @ApiXmlResponse\({ type: Item }\).*keep/),
  ]);
  expect(await verify('/after/9')).toBe(404);
  expect(await verify('/after/1')).toBe(200);
  await expect(verify('/after/1', (text) => text.replaceAll('title', 'name'))).rejects.toThrow(
    'differs from the document',
  );
}, 120_000);
