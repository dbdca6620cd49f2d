import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiBody, ApiNotFoundResponse, ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { ApiXmlBody, ApiXmlResponse, withXml, XmlRoot } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { createApp, documentOf, serve } from '../support/app.js';
import { LAMP, LAMP_XML, Product } from '../support/product.js';
import { content } from '../support/xml.js';

@XmlRoot('sampled')
class Sampled {
  @ApiProperty({ example: 'a & b' }) given: string;
  @ApiProperty({ enum: ['x', 'y'] }) listed: string;
  @ApiProperty({ default: 7 }) fallback: number;
  @ApiProperty({ format: 'uuid' }) id: string;
  @ApiProperty({ type: 'integer', minimum: 10, maximum: 10 }) bounded: number;
  @ApiProperty({ pattern: '^[A-Z]{3}$' }) code: string;
  @ApiProperty({ readOnly: true }) out: boolean;
  @ApiProperty({ writeOnly: true }) in: boolean;
}

const docs = { url: 'https://docs.example/lamp' };
const options = Object.freeze({
  type: Product,
  example: Object.freeze(LAMP),
  externalDocs: docs,
  headers: { 'X-Total': { schema: { type: 'integer' } } },
});

@Controller()
@ApiXmlResponse({ status: 500 })
class Routes {
  @Get('before')
  @ApiOkResponse({ type: Product, description: 'Kept' })
  @ApiXmlResponse({ type: Product })
  before() {}
  @Get('after')
  @ApiXmlResponse({ type: Product })
  @ApiOkResponse({ type: Product, description: 'Kept' })
  @ApiNotFoundResponse({ description: 'None' })
  after() {}
  @Get('example') @ApiXmlResponse(options) example() {}
  @Get('named')
  @ApiXmlResponse({
    type: Product,
    examples: {
      data: { summary: 'S', value: LAMP },
      text: { value: '<product id="2"><name/></product>' },
    },
  })
  named() {}
  @Post('sampled')
  @ApiBody({ description: 'In' })
  @ApiXmlBody({ type: Sampled })
  @ApiXmlResponse({ type: () => Sampled })
  sampled(@Body() _: Sampled) {}
  @Post('untyped') @ApiXmlBody() untyped(@Body() _: object) {}
}

let document;
const contentOf = (path) => document.paths[path].get.responses[200].content;
beforeAll(
  async () => void (document = (await serve('express', { controllers: [Routes] })).document()),
);

describe('the document', () => {
  it.each(['/before', '/after'])('keeps XML beside @ApiOkResponse (%s)', (path) => {
    const schema = { $ref: '#/components/schemas/Product' };
    expect(document.paths[path].get.responses[200]).toEqual({
      description: 'Kept',
      content: {
        'application/json': { schema },
        'application/xml': { schema, example: expect.stringContaining('<name>Desk lamp</name>') },
      },
    });
    expect(document.paths[path].get.responses[500].content['application/xml'].example).toContain(
      'Internal server error',
    );
  });

  it('shows an example in both formats, and XML text as it is', () => {
    expect(contentOf('/example')['application/json'].example).toEqual(LAMP);
    expect(content(contentOf('/example')['application/xml'].example)).toEqual(content(LAMP_XML));
    expect(contentOf('/named')['application/json'].examples).toEqual({
      data: { summary: 'S', value: LAMP },
    });
    expect(contentOf('/named')['application/xml'].examples).toEqual({
      data: { summary: 'S', value: contentOf('/example')['application/xml'].example },
      text: { value: '<product id="2"><name/></product>' },
    });
  });

  it('keeps headers, and puts externalDocs on the schema', () => {
    expect(document.paths['/example'].get.responses[200].headers).toEqual(options.headers);
    expect(contentOf('/example')['application/xml'].schema.externalDocs).toEqual(docs);
  });

  it('makes examples from the keywords, for the right direction', () => {
    const { requestBody, responses, parameters } = document.paths['/sampled'].post;
    const values = (holder) =>
      Object.fromEntries(
        content(holder.content['application/xml'].example).children.map(({ name, children }) => [
          name.slice(2),
          children[0],
        ]),
      );
    const common = {
      given: 'a & b',
      listed: 'x',
      fallback: '7',
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      bounded: '10',
      code: expect.stringMatching(/^[A-Z]{3}$/),
    };
    expect(values(requestBody)).toEqual({ ...common, in: 'true' });
    expect(values(responses[201])).toEqual({ ...common, out: 'true' });
    expect([requestBody.description, requestBody.required, parameters]).toEqual(['In', true, []]);
  });

  it('is valid, the same before and after init, and has no marker of ours', async () => {
    const { app } = await createApp('fastify', { controllers: [Routes] });
    expect(documentOf(app)).toEqual(document);
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    expect(JSON.stringify(document)).not.toContain('nestjs-xml');
    expect(Object.keys(document.components.schemas).sort()).toEqual([
      'NestjsXmlError',
      'Product',
      'Sampled',
    ]);
  });

  it('is rewritten by withXml for 3.2 only, and only once', () => {
    const native = withXml({ ...document, openapi: '3.2.0' });
    expect(native.components.schemas.Product.properties.id.xml).toEqual({ nodeType: 'attribute' });
    expect(withXml(native)).toEqual(native);
    expect(withXml(document)).toEqual(document);
  });
});

describe('the test kit', () => {
  it('finds a stale hand-written example', () => {
    expect(() => verifyXmlDocument(document)).not.toThrow();
    const stale = structuredClone(document);
    stale.paths['/named'].get.responses[200].content['application/xml'].examples.text.value =
      '<product id="2"><title/></product>';
    expect(() => verifyXmlDocument(stale)).toThrow(
      /GET \/named, response 200.*"text".*<title>.*\/product\/title/,
    );
  });

  const verify =
    (body, more = {}) =>
    () =>
      verifyXmlResponse(document, {
        method: 'get',
        path: '/before?a=1',
        status: 200,
        body,
        ...more,
      });
  it.each([
    ['<product id="1"><name/><extra/></product>', /GET \/before[^]*not declared.*\/product\/extra/],
    ['<product id="1" extra=""><name/></product>', /\/product\/@extra/],
    ['<product id="1"/>', /"name" is missing \(\/product\/name\)/],
    ['<product id="x"><name/></product>', /\/product\/@id/],
    ['{"id":1}', /not well-formed/],
  ])('finds how %s differs', (body, message) => {
    expect(verify(body)).toThrow(message);
  });

  it('checks constraints, statuses and paths', () => {
    expect(verify(Buffer.from(LAMP_XML))).not.toThrow();
    const sampled = document.paths['/sampled'].post.responses[201].content[
      'application/xml'
    ].example.replace('>x<', '>z<');
    expect(verify(sampled, { method: 'POST', path: '/sampled', status: 201 })).toThrow(
      '"z" is not one of x, y (/sampled/listed)',
    );
    expect(verify(LAMP_XML, { status: 418 })).toThrow('does not document the status 418');
    expect(verify(LAMP_XML, { path: '/nowhere' })).toThrow('GET /nowhere is not in the document');
  });
});
