import { applyDecorators, ConflictException, Controller, Get } from '@nestjs/common';
import {
  ApiOkResponse,
  ApiProduces,
  ApiProperty,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { ApiXmlResponse, withXml } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { expect, it } from 'vitest';
import { serve, XML } from '../support/app.js';
import { Product } from '../support/product.js';

class Failure {
  @ApiProperty() reason: string;
}

@Controller()
class Routes {
  @Get() @ApiOkResponse({ type: Product }) get() {
    throw new ConflictException({ reason: 'taken' });
  }
}

it.each([
  ['mirror', ['application/json', 'application/xml']],
  ['problem', ['application/json', 'application/problem+xml']],
  [false, ['application/json']],
])('lists a global response as errors: %s sends it', async (errors, types) => {
  const api = await serve('express', { controllers: [Routes], xml: { routes: 'all', errors } });
  const config = new DocumentBuilder().addGlobalResponse({ status: 409, type: Failure }).build();
  const document: any = withXml(SwaggerModule.createDocument(api.app, config));
  expect(Object.keys(document.paths['/'].get.responses[409].content)).toEqual(types);
  expect(withXml(document)).toEqual(document);
  expect(document.paths['/'].get).not.toHaveProperty('x-errors');
  verifyXmlDocument(document);
  const { status, text: body, type } = await api.get('/', XML);
  expect(type).toContain(types.at(-1));
  if (errors) verifyXmlResponse(document, { method: 'GET', path: '/', status, body });
});

class Linked {
  @ApiProperty({ link: () => Product }) productId: string;
}
const xmlContent = { 'application/xml': { schema: { type: 'string' } } };

const produced = [ApiProduces('application/xml'), ApiOkResponse({ type: Product })];

it.each([
  ['a type with links', 'all', [ApiOkResponse({ type: Linked })]],
  ['@ApiProduces', 'all', produced],
  ['@ApiProduces on a route that is not ours', 'decorated', produced],
  ['hand-written content', 'all', [ApiOkResponse({ content: xmlContent })]],
  [
    'hand-written content beside a decorator of ours',
    'decorated',
    [ApiOkResponse({ content: xmlContent }), ApiXmlResponse({ type: String })],
  ],
])("knows the app's errors where all XML comes from %s", async (_, routes, decorators) => {
  @Controller()
  class Only {
    @Get() @applyDecorators(...decorators) get() {
      throw new ConflictException({ reason: 'taken' });
    }
  }
  const api = await serve('express', { controllers: [Only], xml: { routes, errors: 'problem' } });
  const config = new DocumentBuilder().addGlobalResponse({ status: 409, type: Failure }).build();
  const document: any = withXml(SwaggerModule.createDocument(api.app, config));
  expect((await api.get('/', XML)).type).toContain('application/problem+xml');
  expect(Object.keys(document.paths['/'].get.responses[409].content).at(-1)).toBe(
    'application/problem+xml',
  );
});
