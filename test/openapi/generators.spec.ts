// What client generators need of the document. test/interop runs a real one.
import { Controller, Get, NotFoundException } from '@nestjs/common';
import { ApiProperty, ApiResponse, ApiSchema } from '@nestjs/swagger';
import { ApiXmlResponse, createXmlCodec, XmlAttribute, XmlList, XmlRoot } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { describe, expect, it } from 'vitest';
import { serve, XML } from '../support/app.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const schemasOf = (document, path, status) =>
  Object.values(document.paths[path].get.responses[status].content).map(({ schema }) => schema);

describe('the error shapes', () => {
  @Controller()
  @ApiXmlResponse({ status: 404 })
  class Routes {
    @Get('a') @ApiXmlResponse({ type: String }) a() {
      throw new NotFoundException('Gone');
    }
    @Get('b') @ApiXmlResponse({ type: String }) b() {}
  }

  it.each([
    ['mirror', ['NestjsXmlError', 'NestjsXmlError']],
    ['problem', ['NestjsXmlError', 'NestjsXmlProblem']],
    [false, ['NestjsXmlError']],
  ])('are components under errors: %s', async (errors, names) => {
    const api = await serve('express', { controllers: [Routes], xml: { errors } });
    const document = api.document();
    for (const path of ['/a', '/b']) expect(schemasOf(document, path, 404)).toEqual(names.map(ref));
    expect(Object.keys(document.components.schemas)).toEqual([...new Set(names)]);
    verifyXmlDocument(document);
    const { status, text: body } = await api.get('/a', XML);
    if (errors) verifyXmlResponse(document, { method: 'GET', path: '/a', status, body });
  });

  it("leave their name to the app's own class", async () => {
    @ApiSchema({ name: 'NestjsXmlError' })
    class Own {
      @ApiProperty() own: string;
    }
    @Controller()
    class Other {
      @Get('own') @ApiResponse({ status: 200, type: Own }) own() {}
    }
    const document = (await serve('express', { controllers: [Other, Routes] })).document();
    const { schemas } = document.components;
    expect(Object.keys(schemas.NestjsXmlError.properties)).toEqual(['own']);
    expect(schemasOf(document, '/a', 404)[1]).toEqual(ref('NestjsXmlError2'));
    expect(schemas.NestjsXmlError2.xml).toEqual({ name: 'error' });
  });

  it('add no component for a route with no decorator of ours', async () => {
    @Controller()
    class Plain {
      @Get()
      @ApiResponse({ status: 404, description: 'None' })
      @ApiResponse({ status: 200, type: String })
      get() {}
    }
    const api = await serve('express', { controllers: [Plain], xml: { routes: 'all' } });
    expect(api.document().components.schemas).toEqual({});
  });
});

describe.each(['3.0.0', '3.1.0', '3.2.0'])('names and namespaces in OpenAPI %s', (openapi) => {
  @XmlRoot('line')
  class Line {
    @XmlAttribute() id: number;
  }
  @XmlRoot('order', { namespace: 'urn:a' })
  class Order {
    @XmlAttribute() id: number;
    @ApiProperty() note: string;
    @XmlList({ wrapper: true }) @ApiProperty({ type: [Line] }) lines: Line[];
  }
  const order = { id: 1, note: 'n', lines: [{ id: 2 }] };
  @Controller()
  class Orders {
    @Get('a') @ApiXmlResponse({ type: Order }) a() {
      return order;
    }
    @Get('b') @ApiXmlResponse({ type: Order, root: { namespace: 'urn:b' } }) b() {
      return order;
    }
  }

  it('are on each property, and give way to those of a route', async () => {
    const api = await serve('express', { controllers: [Orders] });
    const document = api.document(openapi);
    const { schemas } = document.components;
    const { id, note, lines } = schemas.Order.properties;
    expect([id.xml, note.xml, lines.xml, lines.items.xml]).toEqual([
      { attribute: true },
      { namespace: 'urn:a', 'x-restated': ['namespace'] },
      { wrapped: true, namespace: 'urn:a', 'x-restated': ['namespace'] },
      { name: 'line', namespace: 'urn:a', 'x-restated': ['name', 'namespace'] },
    ]);
    for (const name of ['a', 'b']) {
      const xml = `<order xmlns="urn:${name}" id="1"><note>n</note><lines><line id="2"/></lines></order>`;
      const schema = schemasOf(document, `/${name}`, 200)[1];
      expect((await api.get(`/${name}`, XML)).text).toBe(xml);
      expect(createXmlCodec(schema, { schemas, openapi, declaration: false }).write(order)).toBe(
        xml,
      );
    }
  });
});
