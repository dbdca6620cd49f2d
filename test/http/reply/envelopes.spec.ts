import { Validator } from '@seriousme/openapi-schema-validator';
import { createXmlCodec } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, XML } from '../../support/app.js';
import { LAMP, LAMP_XML } from '../../support/product.js';
import { all, Result, wrap } from '../../support/all-routes.js';

const DATA = '<data id="1"><name>Lamp</name></data>';

describe.each(ADAPTERS)('on %s', (adapter) => {
  describe('a declared envelope', () => {
    let api;
    beforeAll(
      async () =>
        void (api = await all(adapter, { envelope: { type: Result, key: 'data' } }, wrap)),
    );

    it.each([
      ['/one', `<result code="0">${DATA}</result>`],
      ['/list', `<result code="0"><data>${LAMP_XML}</data></result>`],
      ['/stream', `<result code="0"><data>${LAMP_XML}</data></result>`],
      ['/plain-list', '<result code="0"><data><Plain><n>1</n></Plain></data></result>'],
      ['/text', '<result code="0"><data>hi</data></result>'],
      ['/bare', LAMP_XML],
      ['/own', LAMP_XML],
    ])('keeps the hints of %s, and is documented so', async (path, xml) => {
      const data = (await api.get(path)).json();
      expect((await api.get(path, XML)).text).toBe(xml);
      for (const openapi of ['3.0.0', '3.1.0', '3.2.0']) {
        const document = api.document(openapi);
        const { schema } = document.paths[path].get.responses[200].content['application/xml'];
        const codec = createXmlCodec(schema, {
          schemas: document.components.schemas,
          openapi,
          declaration: false,
        });
        expect([codec.write(data), codec.read(xml)]).toEqual([xml, data]);
        verifyXmlResponse(document, { method: 'GET', path, status: 200, body: xml });
      }
    });

    it('is in the JSON half and the examples too, but not around errors', async () => {
      const document = api.document();
      const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
      expect(document.paths['/one'].get.responses[200].content['application/json']).toEqual({
        schema: {
          allOf: [ref('Result'), { type: 'object', properties: { data: ref('Product') } }],
        },
        example: { code: 1, data: LAMP },
      });
      verifyXmlDocument(document);
      expect(await new Validator().validate(document)).toEqual({ valid: true });
      expect((await api.get('/statusless-error', XML)).text).toMatch(/^<error>/);
      expect((await api.get('/instance', XML)).text).toBe(`<result code="0">${DATA}</result>`);
    });
  });

  it('keeps an undeclared envelope, and points to the option once', async () => {
    const { get, logs } = await all(adapter, {}, wrap);
    const inside = '<code>0</code><data><id>1</id><name>Lamp</name></data>';
    expect((await get('/one', XML)).text).toBe(`<product>${inside}</product>`);
    expect((await get('/instance', XML)).text).toBe(`<response>${inside}</response>`);
    expect(logs).toEqual([expect.stringMatching(/Routes\.one.*"envelope"/)]);
  });
});
