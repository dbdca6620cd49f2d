import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { LAMP_XML } from '../support/product.js';
import { Routes } from '../support/documented-routes.js';

let document;
beforeAll(
  async () => void (document = (await serve('express', { controllers: [Routes] })).document()),
);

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
