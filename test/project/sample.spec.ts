import { Validator } from '@seriousme/openapi-schema-validator';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { beforeAll, expect, it } from 'vitest';
import { XML } from '../support/app.js';
import { launchSample } from '../support/sample-app.js';
import { content, xsdErrors } from '../support/xml.js';

let api, document;
beforeAll(async () => {
  api = await launchSample();
  document = (await api.get('/docs-json')).json();
});

async function documented(method, path, body?, headers?) {
  const reply = await api.send(method, path, headers, body);
  verifyXmlResponse(document, { method, path, status: reply.status, body: reply.text });
  return reply;
}

it('prints its Swagger URL, and has a valid document', async () => {
  expect(api.output).toContain(`${api.url}/docs`);
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  verifyXmlDocument(document);
});

it('starts with no warning, and has a summary for each operation', () => {
  expect(api.output).toMatch(/^Swagger UI: /);
  const operations = Object.values(document.paths).flatMap(Object.values);
  expect(operations.filter(({ summary }) => !summary)).toEqual([]);
});

it('types every root in all.xsd', async () => {
  const files = { 'all.xsd': (await api.get('/schemas/all.xsd')).text };
  for (const [, name] of files['all.xsd'].matchAll(/schemaLocation="(.+?)"/g))
    files[name] = (await api.get(`/schemas/${name}`)).text;
  // The shipping route has a contract of its own.
  const examples = Object.entries<any>(document.paths)
    .filter(([path]) => path !== '/shipping-notices')
    .flatMap(([, item]) => Object.values<any>(item))
    .flatMap(({ requestBody, responses }) => [requestBody, responses[200] ?? responses[201]])
    .flatMap((part) => Object.entries<any>(part?.content ?? {}))
    .filter(([type]) => type.endsWith('xml'))
    .map(([, media]) => media.example ?? media.examples.single.value);
  expect(examples).toHaveLength(12);
  for (const example of examples) {
    expect(xsdErrors(files, example)).toEqual([]);
    expect(xsdErrors(files, example.replace(/<\/[^<]+$/, '<extra/>$&')), example).not.toEqual([]);
  }
});

it('has the same examples on every run', async () => {
  expect((await (await launchSample()).get('/docs-json')).json()).toEqual(document);
});

it('serves products and takes orders', async () => {
  expect((await documented('GET', '/products/2', undefined, XML)).text).toContain(
    '<price currency="EUR">120.00</price>',
  );
  expect((await documented('GET', '/products/9', undefined, XML)).status).toBe(404);
  const order = (quantity) =>
    `<order xmlns="urn:example:orders"><customer>a@example.com</customer><lines><line product="1" quantity="${quantity}"/></lines></order>`;
  const headers = { ...XML, 'content-type': 'application/xml' };
  expect((await documented('POST', '/orders', order(2), headers)).text).toContain(
    '<total currency="EUR">99.00</total>',
  );
  expect((await documented('POST', '/orders', order(0), headers)).text).toContain(
    'quantity must not be less than 1',
  );
});

it('serves Atom, RSS with CDATA and a sitemap', async () => {
  const [atom, rss, sitemap] = await Promise.all(
    ['/feed.atom', '/feed.rss', '/sitemap.xml'].map((path) => documented('GET', path)),
  );
  expect([atom.type, content(atom.text).name]).toEqual([
    'application/atom+xml; charset=utf-8',
    '{http://www.w3.org/2005/Atom}feed',
  ]);
  expect([rss.type, content(rss.text).attributes]).toEqual([
    'application/rss+xml; charset=utf-8',
    { '{}version': '2.0' },
  ]);
  expect(rss.text).toContain('<description><![CDATA[<p>Now <b>49.50 EUR</b></p>]]></description>');
  expect(content(sitemap.text).children[0].children[1]).toMatchObject({
    name: '{http://www.sitemaps.org/schemas/sitemap/0.9}lastmod',
    children: ['2026-03-14'],
  });
});

it('imports a feed that is larger than a whole body may be', async () => {
  const feed = (await api.get('/feed.rss')).text;
  const large = feed.replace(/<item>[^]*<\/item>/, (items) => items.repeat(5000));
  expect(large.length).toBeGreaterThan(2_000_000);
  expect((await api.post('/imports', large)).json()).toEqual({
    title: 'New lamps',
    items: 10_000,
    last: 'Reading & floor lamp',
  });
  expect((await api.post('/imports', large.slice(0, -100))).status).toBe(400);
});

it('answers a SOAP 1.2 envelope with one', async () => {
  const envelope = (inside) =>
    `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope" xmlns:m="urn:example:stock">${inside}</s:Envelope>`;
  const request = envelope(
    '<s:Header><m:Trace s:mustUnderstand="false"/></s:Header><s:Body><m:GetStock><m:ProductId>1</m:ProductId></m:GetStock></s:Body>',
  );
  const reply = await documented('POST', '/soap/stock', request, {
    'content-type': 'application/soap+xml; action="urn:example:GetStock"',
  });
  expect(reply.type).toBe('application/soap+xml; charset=utf-8');
  expect(content(reply.text)).toEqual(
    content(
      envelope(
        '<s:Body><m:GetStockResponse><m:Name>Desk lamp</m:Name><m:InStock>true</m:InStock></m:GetStockResponse></s:Body>',
      ),
    ),
  );
});

it('holds a shipping notice to its contract', async () => {
  const { example } =
    document.paths['/shipping-notices'].post.requestBody.content['application/xml'];
  expect((await api.post('/shipping-notices', example)).json()).toEqual({ order: 1, parcels: 1 });
  expect(
    (await api.post('/shipping-notices', example.replace('POST', 'PIGEON'))).json().message,
  ).toEqual([expect.stringMatching(/PIGEON.*line 3/)]);
});
