import { Validator } from '@seriousme/openapi-schema-validator';
import { createXmlCodec, withXml } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { SHAPES, ShapesController } from '../support/shapes.js';
import { content, wellFormed, xsdErrors } from '../support/xml.js';

const rows = SHAPES.map((shape, index) => ({ ...shape, path: `/shapes/${index}` }));

describe.each(ADAPTERS)('every shape on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, { controllers: [ShapesController] })));

  it.each(rows)('writes and reads: $name', async ({ path, value, xml }) => {
    expect(wellFormed((await api.get(path, XML)).text)).toBe(xml);
    expect((await api.post(path, xml, XML)).text).toBe(xml);
    expect(ShapesController.received).toEqual(value);
  });
});

describe.each([
  ['3.0.0', false],
  ['3.1.0', false],
  ['3.2.0', false],
  ['3.2.0', true],
])('the OpenAPI %s document (withXml: %s)', (version, rewrites) => {
  let api, document;
  beforeAll(async () => {
    api = await serve('express', { controllers: [ShapesController] });
    document = rewrites ? withXml(api.document(version)) : api.document(version);
  });

  it('is valid by an independent validator', async () => {
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  });

  it('has only examples that fit their schemas', () => {
    expect(() => verifyXmlDocument(document)).not.toThrow();
  });

  it.each(rows)(
    'alone gives the codec, example and XSD of the wire: $name',
    async ({ path, value, xml }) => {
      const { schema, example } =
        document.paths[path].get.responses[200].content['application/xml'];
      const codec = createXmlCodec(schema, {
        schemas: document.components.schemas,
        openapi: version,
        declaration: false,
      });
      expect(codec.write(value)).toBe(xml);
      expect(codec.read(xml)).toEqual(value);
      expect(codec.example()).toBe(example);
      expect(xsdErrors(codec.xsd(), xml)).toEqual([]);
      expect(xsdErrors(codec.xsd(), example)).toEqual([]);
      expect(xsdErrors(codec.xsd(), '<other/>')).not.toEqual([]);
      verifyXmlResponse(document, { method: 'GET', path, status: 200, body: xml });

      const request = document.paths[path].post.requestBody.content['application/xml'].example;
      expect(content((await api.post(path, request, XML)).text)).toEqual(content(request));
    },
  );
});
