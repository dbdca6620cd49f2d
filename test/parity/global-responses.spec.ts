import { ConflictException, Controller, Get } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { withXml } from 'nestjs-xml';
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
  verifyXmlDocument(document);
  const { status, text: body, type } = await api.get('/', XML);
  expect(type).toContain(types.at(-1));
  if (errors) verifyXmlResponse(document, { method: 'GET', path: '/', status, body });
});
