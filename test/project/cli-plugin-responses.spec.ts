import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformFileSync } from '@swc/core';
import { beforeAll, describe, expect, it } from 'vitest';
import { XML } from '../support/app.js';
import { buildPackage } from '../support/builds.js';
import { launch } from '../support/process.js';
import { scratch } from '../support/scratch.js';

buildPackage();

const cli = (compilerOptions) => JSON.stringify({ sourceRoot: 'src', compilerOptions });
const plugins = ['@nestjs/swagger'];
const project = {
  'nest-cli.json': cli({ plugins }),
  'tsconfig.json': JSON.stringify({
    extends: '../../tsconfig.json',
    compilerOptions: { rootDir: 'src', outDir: 'dist' },
    include: ['src'],
  }),
  'src/book.dto.ts': `
    import { XmlAttribute, XmlRoot } from 'nestjs-xml';
    @XmlRoot('book') export class Book { @XmlAttribute() id!: number; title!: string; }`,
  'src/books.controller.ts': `
    import { Controller, Get, HttpCode } from '@nestjs/common';
    import { ApiNotFoundResponse, ApiOkResponse } from '@nestjs/swagger';
    import { ApiXmlResponse, XmlNegotiated } from 'nestjs-xml';
    import { Book } from './book.dto.js';
    const book = { id: 1, title: 'Emma' };
    @XmlNegotiated() @Controller()
    export class Books {
      @Get('sync') @ApiXmlResponse({ status: 404 }) sync(): Book { return book; }
      @Get('bare') @ApiXmlResponse() bare(): Book { return book; }
      @Get('async') @ApiXmlResponse({ status: 404 }) async later(): Promise<Book> { return book; }
      @Get('stated') @ApiXmlResponse({ status: 404 }) @ApiOkResponse({ type: Book }) async stated(): Promise<Book> { return book; }
      @Get('swagger') @ApiNotFoundResponse() async swagger(): Promise<Book> { return book; }
      @Get('empty') @HttpCode(204) @ApiXmlResponse({ status: 404 }) async empty(): Promise<void> {}
    }
    @XmlNegotiated() @ApiXmlResponse({ status: 404 }) @Controller()
    export class Shelf { @Get('controller') async find(): Promise<Book> { return book; } }
    @Controller()
    export class Plain { @Get('json') @ApiXmlResponse({ status: 404 }) find(): Book { return book; } }`,
  'src/main.ts': `
    import { Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
    import { XmlModule } from 'nestjs-xml';
    import { Books, Plain, Shelf } from './books.controller.js';
    @Module({ imports: [XmlModule.forRoot({ declaration: false })], controllers: [Books, Plain, Shelf] })
    class AppModule {}
    const app = await NestFactory.create(AppModule, { logger: ['warn', 'error'] });
    if (process.env.METADATA) await SwaggerModule.loadPluginMetadata((await import(process.env.METADATA)).default);
    SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().build()));
    await app.listen(0, '127.0.0.1');
    console.log(await app.getUrl());`,
  // What `nest build -b swc --type-check` runs.
  'generate.js': `
    import { PluginMetadataGenerator } from '@nestjs/cli/lib/compiler/plugins/plugin-metadata-generator.js';
    import { ReadonlyVisitor } from '@nestjs/swagger/plugin';
    const src = process.cwd() + '/src';
    new PluginMetadataGenerator().generate({ visitors: [new ReadonlyVisitor({ pathToSource: src })], outputDir: src, tsconfigPath: 'tsconfig.json' });`,
};
const TYPED = ['sync', 'bare', 'stated', 'swagger', 'controller'];

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, stdio: 'inherit' });
const start = (folder, script, env = {}) => launch(script, { VITEST: undefined, ...env }, folder);
const warningsOf = (api) => api.output.split('\n').filter((line) => /WARN/.test(line));

async function expectBooks(api, names) {
  const { paths } = (await api.get('/docs-json')).json();
  const documented = (name, type) =>
    JSON.stringify(paths[`/${name}`].get.responses[200].content[type].schema);
  for (const name of names) {
    expect((await api.get(`/${name}`, XML)).text, name).toBe(
      '<book id="1"><title>Emma</title></book>',
    );
    for (const type of ['application/json', 'application/xml'])
      expect(documented(name, type), name).toContain('schemas/Book');
  }
  expect(documented('json', 'application/json')).toContain('schemas/Book');
}

it('keeps the success type beside @ApiXmlResponse under tsc, or names the handler', async () => {
  const folder = scratch(project);
  node(folder, resolve('node_modules/@nestjs/cli/bin/nest.js'), 'build');
  const api = await start(folder, 'dist/main.js');
  await expectBooks(api, TYPED);
  expect(warningsOf(api)).toEqual([
    expect.stringMatching(/Books\.later has no success type.*@ApiOkResponse/),
  ]);
}, 120_000);

describe('compiled with SWC', () => {
  let folder;
  beforeAll(() => {
    folder = scratch(project);
    node(folder, 'generate.js');
    const jsc = {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    } as const;
    for (const name of ['book.dto', 'books.controller', 'main', 'metadata']) {
      const file = join(folder, 'src', name);
      writeFileSync(`${file}.js`, transformFileSync(`${file}.ts`, { jsc }).code);
    }
  }, 120_000);

  it('keeps every success type', async () => {
    const api = await start(folder, 'src/main.js', { METADATA: './metadata.js' });
    await expectBooks(api, [...TYPED, 'async']);
    expect(warningsOf(api)).toEqual([]);
  });

  it.each([
    [
      'the plugin',
      { plugins },
      [expect.stringContaining('no class of an XML route has its metadata')],
    ],
    ['the plugin under SWC', { plugins: [{ name: plugins[0] }], builder: 'swc' }, []],
    ['no plugin', {}, []],
  ])('without metadata, where nest-cli.json names %s', async (_, options, warnings) => {
    const api = await start(
      scratch({ 'nest-cli.json': cli(options) }),
      join(folder, 'src/main.js'),
    );
    expect(warningsOf(api)).toEqual(warnings);
  });
});
