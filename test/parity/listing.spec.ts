// What the document lists as XML, in set-ups that the comparison in document.spec.ts cannot judge.
import { Body, Controller, Get, Injectable, Module, Post } from '@nestjs/common';
import { ApiBody, ApiOkResponse, ApiProperty, ApiResponse } from '@nestjs/swagger';
import { ApiXmlBody, XmlModule, XmlNegotiated } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { expect, it } from 'vitest';
import { createApp, documentOf, serve, XML } from '../support/app.js';

class Cat {
  @ApiProperty() name: string;
}
class Collar {
  @ApiProperty({ link: () => Cat }) cat: string;
}
class Result {
  @ApiProperty({ example: 'ok' }) state: string;
  @ApiProperty() data: object;
}
const tom = { name: 'Tom' };
const encoding = { name: { contentType: 'text/plain' } };

@Controller()
class Cats {
  @Get('plain') @ApiOkResponse({ type: Cat, example: tom }) plain() {}
  @Get('ours') @XmlNegotiated() @ApiOkResponse({ type: Cat, example: tom }) ours() {}
  @Get('default') @XmlNegotiated() @ApiResponse({ type: Cat }) noStatus() {}
  @Get('linked') @ApiOkResponse({ type: Collar }) linked() {
    return { cat: 'Tom' };
  }
  @Post('bare') @ApiXmlBody() bare(@Body() _body) {}
  @Post('encoded') @XmlNegotiated() @ApiBody({ type: Cat, encoding } as any) encoded() {}
}

const documentFor = async (rest) =>
  documentOf((await createApp('express', { controllers: [Cats], ...rest })).app);
const preview = { options: { preview: true } };

it.each([
  ['forRoot', { xml: { routes: 'all', defaultFormat: 'xml' } }],
  ['forRoot with no options', { xml: false, imports: [XmlModule.forRoot()] }],
  ['a bare import', { xml: false, imports: [XmlModule] }],
])('lists the same in preview mode, with %s', async (_, app) => {
  const document = await documentFor({ ...app, ...preview });
  expect(document.paths['/ours'].get.responses[200].content).toHaveProperty('application/xml');
  expect(document).toEqual(await documentFor(app));
});

it('runs no factory of options in preview mode', async () => {
  @Injectable()
  class Config {
    values = { xml: { routes: 'all' } };
  }
  @Module({ providers: [Config], exports: [Config] })
  class ConfigModule {}
  const useFactory = (config) => config.values.xml;
  const imports = [
    XmlModule.forRootAsync({ imports: [ConfigModule], inject: [Config], useFactory }),
  ];
  const types = async (rest) =>
    Object.keys(
      (await documentFor({ xml: false, imports, ...rest })).paths['/plain'].get.responses[200]
        .content,
    );
  expect(await types(preview)).toEqual(['application/json']);
  expect(await types({})).toEqual(['application/json', 'application/xml']);
});

it('gives an untyped body one root in its schema and its example', async () => {
  const document = await documentFor({});
  const { schema, example } = document.paths['/bare'].post.requestBody.content['application/xml'];
  expect(schema.xml.name).toBe('request');
  expect(example).toContain('<request/>');
  verifyXmlDocument(document);
});

it("keeps a body's encoding on a decorated route", async () => {
  const { content } = (await documentFor({})).paths['/encoded'].post.requestBody;
  expect(content['application/json'].encoding).toEqual(encoding);
});

it('lists a type with no status as the success, in the order of its offer', async () => {
  const xml = { errors: false, defaultFormat: 'xml' };
  const { responses } = (await documentFor({ xml })).paths['/default'].get;
  expect(Object.keys(responses)).toEqual(['default']);
  expect(Object.keys(responses.default.content)).toEqual(['application/xml', 'application/json']);
});

it.each(['/plain', '/ours'])(
  'puts the schemas and examples of %s in the envelope',
  async (path) => {
    const xml = { routes: 'all', envelope: { type: Result, key: 'data' } };
    const document = await documentFor({ xml });
    const { content } = document.paths[path].get.responses[200];
    expect(JSON.stringify(content['application/json'].schema)).toContain('"data"');
    expect(content['application/json'].example).toEqual({ state: 'ok', data: tom });
    expect(content['application/xml'].example).toMatch(/<state>ok<\/state>[^]*<name>Tom<\/name>/);
    verifyXmlDocument(document);
  },
);

it('lists what is sent for a class with links', async () => {
  const app = await serve('express', { xml: { routes: 'all' }, controllers: [Cats] });
  const { status, text } = await app.get('/linked', XML);
  expect(text).toBe('<Collar><cat>Tom</cat></Collar>');
  verifyXmlResponse(app.document(), { method: 'GET', path: '/linked', status, body: text });
});
