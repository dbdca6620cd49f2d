import { Validator } from '@seriousme/openapi-schema-validator';
import { withXml } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { createApp, documentOf, serve } from '../support/app.js';
import { LAMP, LAMP_XML } from '../support/product.js';
import { content } from '../support/xml.js';
import { docs, options, Routes } from '../support/documented-routes.js';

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
