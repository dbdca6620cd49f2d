// Under `routes: 'all'`, the document without its XML is the document without the module.
import { Body, Controller, Delete, Get, HttpCode, Post, Query } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiDefaultGetter,
  ApiExcludeEndpoint,
  ApiExtraModels,
  ApiLink,
  ApiOkResponse,
  ApiProduces,
  ApiProperty,
  ApiResponse,
  DocumentBuilder,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import { verifyXmlDocument } from 'nestjs-xml/testing';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { createApp } from '../support/app.js';
import { NEST_MAJOR } from '../support/nest.js';

class Cat {
  @ApiProperty() name: string;
}
class Dog {
  @ApiProperty({ enum: ['small', 'big'], enumName: 'Size' }) size: string;
}
class Owner {
  @ApiProperty() id: string;
}
class Collar {
  @ApiProperty({ link: () => Owner }) ownerId: string;
}
class Vet {
  @ApiProperty() id: string;
}
@Controller('people')
class People {
  @Get(':id') @ApiDefaultGetter(Owner, 'id') owner() {}
  @Get(':id/visits') @ApiLink({ from: Vet, fromField: 'id', routeParam: 'id' }) visits() {}
}

const ref = { $ref: getSchemaPath(Cat) };
const tom = { name: 'Tom' };
const examples = { tom: { summary: 'Tom', value: tom } };
const ok = (options) => ApiOkResponse(options);
const body = (options) => ApiBody(options);
const Tag = z.object({ label: z.string(), note: z.string().nullable() });
// Loose, as a component that could serve a request too is published in its open form.
const Named = z.object({ tag: z.looseObject({ label: z.string() }).meta({ id: 'Label' }) });
const asFrom12 = (rows) => (NEST_MAJOR >= 12 ? rows : []);

/** Each row: a name, whether XML is listed, the handler's decorators, and more about the route. */
const RESPONSES: any[] = [
  ['nothing', false, []],
  ['a description alone', false, [ok({ description: 'Fine' })]],
  ['an error alone', false, [ApiResponse({ status: 404 })]],
  ['no content', false, [HttpCode(204), ApiResponse({ status: 204, type: Cat })]],
  ['a class', true, [ok({ type: Cat, description: 'A cat' })]],
  ['a lazy class', true, [ok({ type: () => Dog })]],
  ['a list', true, [ok({ type: [Cat] })]],
  ['isArray', true, [ok({ type: Cat, isArray: true })]],
  ['a nullable class', true, [ok({ type: Cat, nullable: true })]],
  ['a nullable list', true, [ok({ type: [Cat], nullable: true })]],
  ['a nullable scalar', true, [ok({ type: Number, nullable: true })]],
  ['a nullable schema', true, [ok({ schema: ref, nullable: true })]],
  ...[String, Number, Boolean, Object, Array, Date].map((type) => [
    type.name,
    true,
    [ok({ type })],
  ]),
  ['a list of scalars', true, [ok({ type: [String] })]],
  ...asFrom12([
    ['a named scalar', true, [ok({ type: 'integer' })]],
    ['BigInt', true, [ok({ type: BigInt })]],
    ['standardSchema', true, [ok({ standardSchema: Tag })]],
    ['a list of standardSchema', true, [ok({ standardSchema: Named, isArray: true })]],
  ]),
  ['an enum', true, [ok({ schema: { type: 'string', enum: ['a', 'b'] } })]],
  ['a schema with isArray', true, [ok({ schema: ref, isArray: true })]],
  ['a union', true, [ok({ schema: { oneOf: [ref, { type: 'string' }] } })]],
  [
    'content',
    true,
    [ok({ content: { 'application/json': { schema: ref, example: tom }, 'text/csv': {} } })],
  ],
  ["a vendor's content", true, [ok({ content: { 'application/hal+json': { schema: ref } } })]],
  ['foreign content', false, [ok({ content: { 'text/csv': { schema: { type: 'string' } } } })]],
  ['content beside a type', true, [ok({ type: Cat, content: { 'text/csv': {} } })]],
  ['example', true, [ok({ type: Cat, example: tom })]],
  ['examples', true, [ok({ type: Cat, examples })]],
  ['example and examples', true, [ok({ type: Cat, example: tom, examples })]],
  ['an example alone', true, [ok({ example: tom })]],
  [
    'an example that looks like XML',
    true,
    [ok({ type: String, example: '<response>a</response>' })],
  ],
  ['headers', true, [ok({ type: Cat, headers: { ETag: { schema: { type: 'string' } } } })]],
  ['links', true, [ok({ type: Cat, links: { owner: { operationId: 'owner@People' } } })]],
  ["a property's link", true, [ok({ type: Collar })]],
  ['@ApiLink', true, [ok({ type: Vet }), ApiResponse({ status: 404, type: Dog })]],
  ['@ApiLink for a list', false, [ok({ type: [Vet] })]],
  ['no status', true, [ApiResponse({ type: Cat })]],
  [
    'a range',
    true,
    [ApiResponse({ status: '2XX', type: Cat }), ApiResponse({ status: '5XX', type: Dog })],
  ],
  [
    '@ApiProduces',
    true,
    [
      ApiProduces('application/hal+json', 'text/csv'),
      ok({ type: Cat }),
      ApiResponse({ status: 404, type: Dog }),
    ],
  ],
  ['a foreign @ApiProduces', false, [ApiProduces('text/csv'), ok({ type: String })]],
  [
    '@ApiProduces twice',
    true,
    [ApiProduces('application/json'), ok({ type: Cat })],
    { above: [ApiProduces('text/csv')] },
  ],
  [
    "a controller's error",
    true,
    [],
    { above: [ApiResponse({ status: 400, type: Dog, description: 'Bad' })] },
  ],
  // Before version 12.2, Swagger hides it behind the handler's own empty success.
  ["a controller's success", NEST_MAJOR >= 12, [], { above: [ok({ type: Cat })] }],
  [
    "a controller's success and an error",
    true,
    [ApiResponse({ status: 404 })],
    { above: [ok({ type: Cat })] },
  ],
  ['an excluded route', false, [ApiExcludeEndpoint(), ok({ type: Cat })]],
];
const reflected = (type, decorator = Body()) => ({ parameters: [[type, decorator]] });
const BODIES: any[] = [
  ['a class', true, [], reflected(Cat)],
  ['a scalar', false, [], reflected(String)],
  ['an array', false, [], reflected(Array)],
  ['a member', false, [], reflected(Cat, Body('cat'))],
  [
    'two members',
    false,
    [],
    {
      parameters: [
        [Cat, Body('cat')],
        [Dog, Body('dog')],
      ],
    },
  ],
  [
    'a whole, a member and a query',
    true,
    [],
    {
      parameters: [
        [Cat, Body()],
        [String, Body('name')],
        [String, Query('q')],
      ],
    },
  ],
  [
    'two wholes',
    NEST_MAJOR >= 12,
    [],
    {
      parameters: [
        [Cat, Body()],
        [Dog, Body()],
      ],
    },
  ],
  ['@ApiBody', true, [body({ type: Dog, description: 'A dog' })], reflected(Cat)],
  ['a description alone', true, [body({ description: 'A cat' })], reflected(Cat)],
  ['a list', true, [body({ type: [Cat] })]],
  ['a lazy list', true, [body({ type: () => [Cat] })]],
  ['not required', true, [body({ type: Cat, required: false })]],
  ['nullable', true, [body({ type: Cat, nullable: true })]],
  ['a number', true, [body({ type: Number })]],
  ['a date', true, [body({ type: Date })]],
  ['an enum', true, [body({ enum: ['a', 'b'] })]],
  ['a list of an enum', true, [body({ enum: ['a', 'b'], isArray: true })]],
  [
    'a schema',
    true,
    [body({ schema: { type: 'object', properties: { name: { type: 'string' } } } })],
  ],
  ['examples', true, [body({ type: Cat, examples })]],
  ['an extension', true, [body({ type: Cat, 'x-name': 'cat' })]],
  [
    'encoding',
    true,
    [
      ApiConsumes('multipart/form-data', 'application/json'),
      body({ type: Cat, encoding: { name: { contentType: 'text/plain' } } }),
    ],
  ],
  ['a foreign @ApiConsumes', false, [ApiConsumes('multipart/form-data')], reflected(Cat)],
  [
    '@ApiConsumes twice',
    true,
    [ApiConsumes('application/json')],
    { ...reflected(Cat), above: [ApiConsumes('text/csv')] },
  ],
  ...asFrom12([['a standard schema', true, [], reflected(Object, Body({ schema: Tag } as any))]]),
];

const rows = [
  ...RESPONSES.map(([name, ...rest]) => [
    `response: ${name}`,
    name === 'no content' ? Delete : Get,
    ...rest,
  ]),
  ...BODIES.map(([name, ...rest]) => [`body: ${name}`, Post, ...rest]),
].map(([name, method, hasXml, decorators, { above = [], parameters = [] } = {}], at) => {
  class Routes {
    handle() {}
  }
  const { prototype } = Routes;
  Object.defineProperty(Routes, 'name', { value: `Routes${at}` });
  Reflect.defineMetadata(
    'design:paramtypes',
    parameters.map(([type]) => type),
    prototype,
    'handle',
  );
  parameters.forEach(([, decorate], index) => decorate(prototype, 'handle', index));
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'handle');
  Reflect.decorate([method(), ...decorators], prototype, 'handle', descriptor);
  Reflect.decorate([Controller(`r${at}`), ApiExtraModels(Cat), ...above], Routes);
  return { name, hasXml, path: `/r${at}`, controller: Routes };
});

const withoutXml = (value) =>
  JSON.parse(
    JSON.stringify(value ?? null, (key, each) => (/^xml$|[/+]xml$/.test(key) ? undefined : each)),
  );

const VERSIONS = ['3.0.0', '3.1.0'];
const documentsWith = async (xml) => {
  const controllers = [People, ...rows.map((row) => row.controller)];
  const { app } = await createApp('express', { xml, controllers });
  const operationIdFactory = (controller, method) => `${method}@${controller}`;
  return VERSIONS.map((version) => {
    const config = new DocumentBuilder()
      .setOpenAPIVersion(version)
      .addGlobalResponse({ status: 500, description: 'Broken', type: Dog })
      .build();
    return JSON.parse(
      JSON.stringify(SwaggerModule.createDocument(app, config, { operationIdFactory })),
    );
  });
};
// In this order, as the module leaves its names on the classes.
const without = await documentsWith(false);
const withModule = await documentsWith({ routes: 'all' });

describe.each(VERSIONS)('OpenAPI %s', (version) => {
  const [plain, ours] = [without, withModule].map((each) => each[VERSIONS.indexOf(version)]);

  it.each(rows)('$name', ({ path, hasXml }) => {
    expect(withoutXml(ours.paths[path])).toEqual(plain.paths[path] ?? null);
    expect(JSON.stringify(ours.paths[path] ?? {}).includes('"application/xml"')).toBe(hasXml);
  });

  it('is the same as a whole, and its XML examples fit their schemas', () => {
    expect(withoutXml({ ...ours, paths: Object.keys(ours.paths) })).toEqual({
      ...plain,
      paths: Object.keys(plain.paths),
    });
    verifyXmlDocument(ours);
  });
});
