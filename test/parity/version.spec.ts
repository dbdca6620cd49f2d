import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Controller, Get } from '@nestjs/common';
import { ApiXmlResponse } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { NEST_MAJOR } from '../support/nest.js';
import { LAMP, LAMP_XML, Product } from '../support/product.js';

const home = NEST_MAJOR === 11 ? 'test/nest11' : '.';

it.each([
  ['common', 'Module', () => import('@nestjs/common')],
  ['core', 'Reflector', () => import('@nestjs/core')],
  ['platform-express', 'ExpressAdapter', () => import('@nestjs/platform-express')],
  ['platform-fastify', 'FastifyAdapter', () => import('@nestjs/platform-fastify')],
  ['swagger', 'SwaggerModule', () => import('@nestjs/swagger')],
  ['testing', 'Test', () => import('@nestjs/testing')],
])(`imports @nestjs/%s ${NEST_MAJOR}`, async (name, member, load) => {
  const manifest = resolve(home, `node_modules/@nestjs/${name}/package.json`);
  expect(parseInt(JSON.parse(readFileSync(manifest, 'utf8')).version)).toBe(NEST_MAJOR);

  const entry = createRequire(resolve(home, 'package.json')).resolve(`@nestjs/${name}`);
  const installed = await import(pathToFileURL(entry).href);
  expect((await load())[member]).toBeTypeOf('function');
  expect((await load())[member]).toBe(installed[member]);
});

// With another copy of Nest than the app's, the module's providers would not resolve.
it.each(ADAPTERS)(`runs the library on Nest ${NEST_MAJOR} and %s`, async (adapter) => {
  @Controller()
  class Products {
    @Get()
    @ApiXmlResponse({ type: Product })
    find() {
      return LAMP;
    }
  }
  const api = await serve(adapter, { controllers: [Products] });
  expect((await api.get('/', XML)).text).toBe(LAMP_XML);
});
