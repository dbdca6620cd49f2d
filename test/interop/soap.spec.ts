import { DOMParser } from '@xmldom/xmldom';
import { beforeAll, describe, expect, it } from 'vitest';
import { CatalogueService } from '../../sample/catalogue/catalogue.service.js';
import { ShopController } from '../../sample/soap/shop.controller.js';
import { ADAPTERS, serve } from '../support/app.js';
import { launchSample } from '../support/sample-app.js';
import { content, wellFormed } from '../support/xml.js';
import { here, pythonWithZeep } from './tools.js';

const ENV_11 = 'http://schemas.xmlsoap.org/soap/envelope/';
const ENV_12 = 'http://www.w3.org/2003/05/soap-envelope';
const VERSIONS = [
  {
    version: '1.1',
    port: 'Soap11',
    env: ENV_11,
    type: 'text/xml',
    sender: 'Client',
    senderStatus: 500,
    receiver: 'Server',
    role: 'actor',
    next: 'http://schemas.xmlsoap.org/soap/actor/next',
    fault: (code) => `<faultcode>env:${code}</faultcode><faultstring>?</faultstring>`,
  },
  {
    version: '1.2',
    port: 'Soap12',
    env: ENV_12,
    type: 'application/soap+xml',
    sender: 'Sender',
    senderStatus: 400,
    receiver: 'Receiver',
    role: 'role',
    next: `${ENV_12}/role/next`,
    fault: (code) =>
      `<s:Code><s:Value>env:${code}</s:Value></s:Code><s:Reason><s:Text xml:lang="en">?</s:Text></s:Reason>`,
  },
];
const GET_STOCK = '<m:GetStock><m:ProductId>1</m:ProductId></m:GetStock>';
const parse = (xml) => new DOMParser().parseFromString(wellFormed(xml), 'text/xml');

let api;
beforeAll(async () => {
  api = await launchSample();
});

describe.each(VERSIONS)('SOAP $version', (soap) => {
  const { env, type, sender, senderStatus } = soap;
  const envelope = (body, header = '', namespace = env) =>
    `<s:Envelope xmlns:s="${namespace}" xmlns:m="urn:example:stock">${header && `<s:Header>${header}</s:Header>`}<s:Body>${body}</s:Body></s:Envelope>`;
  const post = (xml, headers?) =>
    api.post(`/soap/shop/${soap.version}`, xml, { 'content-type': type, ...headers });

  function expectFault(reply, status, code, reason) {
    expect([reply.status, reply.type]).toEqual([status, `${type}; charset=utf-8`]);
    const document = parse(reply.text);
    expect(document.documentElement.lookupNamespaceURI('env')).toBe(env);
    const text = [...document.getElementsByTagName('*')].at(-1);
    expect(text.textContent).toMatch(reason);
    text.textContent = '?';
    expect(content(document.toString())).toEqual(
      content(envelope(`<s:Fault>${soap.fault(code)}</s:Fault>`)),
    );
  }

  it('serves zeep from the WSDL alone', async () => {
    const wsdl = `${api.url}/soap/shop?wsdl`;
    expect(
      JSON.parse(await pythonWithZeep([here('zeep_client.py'), wsdl, soap.port, env])),
    ).toEqual({
      stock: { Name: 'Reading & floor lamp', InStock: true },
      found: ['Desk lamp', 'Reading & floor lamp'],
      foundOne: ['Reading & floor lamp'],
      foundNone: [],
      noProduct: { code: `env:${sender}`, reason: 'There is no product 9' },
      optionalHeader: { Name: 'Desk lamp', InStock: true },
      mandatoryHeader: {
        code: 'env:MustUnderstand',
        reason: 'The header {urn:trace}Trace is not understood',
      },
    });
  });

  it.each([
    ['malformed XML', envelope('<m:GetStock>'), /line 1/],
    ['no bytes', '', /empty/i],
    ['no Body', `<Envelope xmlns="${env}"/>`, /one operation/],
    ['an empty Body', envelope(''), /one operation/],
    ['an unknown operation', envelope('<m:Restock/>'), /one operation|Restock/],
    ['an unknown operation in no namespace', envelope('<Restock/>'), /one operation|Restock/],
    ['two operations', envelope(`${GET_STOCK}<m:FindProducts/>`), /one operation/],
    ['a missing argument', envelope('<m:GetStock/>'), /productId must be an integer/],
    ['a wrong argument', envelope(GET_STOCK.replace('1', '&lt;a>')), /"<a>".*ProductId/],
  ])('blames the sender for %s', async (_, xml, reason) => {
    expectFault(await post(xml), senderStatus, sender, reason);
  });

  it("refuses the other version's envelope, and another media type", async () => {
    const other = envelope(GET_STOCK, '', env === ENV_11 ? ENV_12 : ENV_11);
    expectFault(await post(other), 500, 'VersionMismatch', /Envelope/);
    expectFault(await post('{}', { 'content-type': 'application/json' }), 415, sender, type);
  });

  it.each(ADAPTERS)('logs its own failure and does not show it, on %s', async (adapter) => {
    const find = () => {
      throw new Error('The database is down');
    };
    const broken = await serve(adapter, {
      controllers: [ShopController],
      providers: [{ provide: CatalogueService, useValue: { find } }],
      xml: { limits: { bodySize: 1000 } },
    });
    const send = (xml) => broken.post(`/soap/shop/${soap.version}`, xml, { 'content-type': type });
    expectFault(await send(envelope(GET_STOCK)), 500, soap.receiver, /^Internal server error$/);
    expect(broken.logs).toEqual(['Error: The database is down']);
    expect((await send(envelope(GET_STOCK.repeat(50)))).status).toBe(413);
    expect((await broken.get('/soap/shop?wsdl')).text).toContain(
      `"${broken.url}/soap/shop/${soap.version}"`,
    );
  });

  it('refuses a mandatory header only if it is meant for this server', async () => {
    const withRole = (role) =>
      post(envelope(GET_STOCK, `<m:A/><m:B s:mustUnderstand="1" s:${soap.role}="${role}"/>`));
    expectFault(await withRole(soap.next), 500, 'MustUnderstand', '{urn:example:stock}B');
    const reply = await withRole('urn:example:gateway');
    expect([reply.status, reply.type]).toEqual([200, `${type}; charset=utf-8`]);
  });
});

it('puts the Host header into the WSDL as text', async () => {
  const host = `a"/><b c='$&`;
  const reply = await api.get('/soap/shop?wsdl', { host });
  const addresses = [...parse(reply.text).getElementsByTagNameNS('*', 'address')];
  expect(addresses.map((each) => each.getAttribute('location'))).toEqual([
    `http://${host}/soap/shop/1.1`,
    `http://${host}/soap/shop/1.2`,
  ]);
});
