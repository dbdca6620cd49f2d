import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Post } from '@nestjs/common';
import { generateSchema } from '@nestjs/swagger';
import { before } from '@nestjs/swagger/plugin';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { modelsIn } from '../../../src/unpromised/swagger/metadata.js';
import {
  extendPluginMetadata,
  pluginFactory,
  pluginMetadata,
} from '../../../src/unpromised/swagger/plugin.js';
import { scratch } from '../../support/scratch.js';
import { documenter, loadPluginMetadata } from './support.js';

it('reads what the plugin compiles into a DTO, in declared order', () => {
  const folder = scratch({
    'package.json': '{ "type": "commonjs" }',
    'book.dto.ts': `
      export class Author { name: string; }
      export class Book { title: string; credits?: { author: Author }; id: number; }`,
  });
  const program = ts.createProgram([join(folder, 'book.dto.ts')], {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es5.d.ts'],
    types: [],
  });
  program.emit(undefined, undefined, undefined, false, { before: [before({}, program)] });
  const { Author, Book } = createRequire(import.meta.url)(join(folder, 'book.dto.js'));

  const metadata = pluginMetadata(Book);
  expect(Object.keys(metadata)).toEqual(['title', 'credits', 'id']);
  expect(modelsIn(metadata.credits.type)).toEqual([Author]);
  expect(pluginMetadata(class extends Book {})).toEqual({});
});

it('sees metadata that is loaded late as a new factory, and Swagger sees it extended', async () => {
  class Book {}
  expect(pluginFactory(Book)).toBeUndefined();
  await loadPluginMetadata('models', Book, {});
  const first = pluginFactory(Book);
  await loadPluginMetadata('models', Book, { title: { type: () => String } });
  expect(pluginFactory(Book)).not.toBe(first);

  extendPluginMetadata(Book, { minLength: 1 });
  expect(generateSchema(Book).schemas.Book).toMatchObject({
    properties: { title: { type: 'string', minLength: 1 } },
  });
});

it("reads a controller's entry, which Swagger publishes under the handler's own status", async () => {
  class Books {
    @Post() create() {}
  }
  await loadPluginMetadata('controllers', Books, { create: { type: String } });
  expect(pluginMetadata(Books).create.type).toBe(String);
  expect((await documenter(Books))().paths['/'].post.responses).toMatchObject({
    201: { content: { 'application/json': { schema: { type: 'string' } } } },
  });
});
