import { Controller, Get, NotFoundException } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiProperty } from '@nestjs/swagger';
import { ApiXmlResponse, XmlList, XmlRoot } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { SHAPES, ShapesController } from '../../support/shapes.js';
import { xsdErrors } from '../../support/xml.js';
import { fetchXsdSet } from '../../support/xsd-set.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const xml = { xsd: { path: '/schemas' } };
const typesOf = (files) =>
  [
    ...Object.values(files)
      .join()
      .matchAll(/<xs:complexType name="(.*?)"/g),
  ].map(([, name]) => name);

/** An app with `GET /N` for each of these replies. */
async function serveReplies(replies: object[], options = {}) {
  @Controller()
  class Routes {}
  replies.forEach((reply, at) => {
    const descriptor = {
      value() {
        throw new NotFoundException('Not here');
      },
    };
    Object.defineProperty(Routes.prototype, `get${at}`, descriptor);
    for (const decorate of [Get(String(at)), ApiXmlResponse(reply)])
      decorate(Routes.prototype, `get${at}`, descriptor);
  });
  const api = await serve('express', { xml: { ...xml, ...options }, controllers: [Routes] });
  return { ...api, files: await fetchXsdSet(api) };
}

describe.each(ADAPTERS)('all.xsd of every shape on %s', (adapter) => {
  let api, files;
  beforeAll(async () => {
    api = await serve(adapter, { xml, controllers: [ShapesController] });
    files = await fetchXsdSet(api);
  });

  it.each(SHAPES.map(({ name }, at) => [name, at]))('takes %s', async (_, at) => {
    expect(xsdErrors(files, (await api.get(`/shapes/${at}`, XML)).text)).toEqual([]);
  });

  it('checks content, and has a file for each namespace', async () => {
    expect(xsdErrors(files, '<page total="many"/>')).toHaveLength(1);
    const namespaces = Object.values<string>(files).map(
      (text) => /targetNamespace="(.*?)"/.exec(text)?.[1],
    );
    expect(new Set(namespaces).size).toBe(namespaces.length);
    expect((await api.get('/schemas/all.99.xsd')).status).toBe(404);
  });

  it('has each class once, and warns only of roots with different content', () => {
    expect(
      typesOf(files).filter((name) => /^(Folder|Address|Transfer|AuditedBook)/.test(name)),
    ).toEqual(['AddressType', 'FolderType', 'TransferType', 'AuditedBookType']);
    const logs = api.logs.filter((line) => !line.endsWith('[extra-decimals]'));
    expect(logs.map((line) => /^<(\w+)> has different/.exec(line)?.[1])).toEqual([
      'book',
      'note',
      'book',
    ]);
  });
});

@XmlRoot('tree')
class Items {
  @XmlList({ wrapper: 'items', item: 'id' }) @ApiProperty({ type: [Number] }) ids: number[];
  @ApiProperty({ type: () => Items, required: false }) next?: Items;
}
@XmlRoot('tree')
class Oak {
  @ApiProperty() age: number;
}

it('has a recursive class once across roots, with names that differ by more than case', async () => {
  const { files, logs } = await serveReplies([{ type: Items }, { type: Items, root: 'bush' }], {
    errors: false,
  });
  expect(typesOf(files)).toEqual(['ItemsType', 'itemsType2']);
  expect(logs).toEqual([]);
});

it('keeps both types of one root, and names both routes', async () => {
  const { files, logs } = await serveReplies([{ type: Items }, { type: Oak }]);
  expect(typesOf(files)).toEqual(expect.arrayContaining(['ItemsType', 'OakType']));
  expect(logs).toEqual([
    expect.stringMatching(/^<tree> .*Routes\.get0.*Routes\.get1.*"root" option/),
  ]);
  for (const tree of ['<tree><items/></tree>', '<tree><age>1</age></tree>'])
    expect(xsdErrors(files, tree)).toEqual([]);
});

it('does not warn of two classes with the same content', async () => {
  class Elm extends Oak {}
  const { files, logs } = await serveReplies([{ type: Oak }, { type: Elm, root: 'tree' }]);
  expect(logs).toEqual([]);
  expect(xsdErrors(files, '<tree><age>old</age></tree>')).toHaveLength(1);
});

it.each([
  ['mirror', '<error>'],
  ['problem', '<problem '],
])('takes errors as %s', async (errors, start) => {
  const { files, get } = await serveReplies([{ type: Oak }], { errors });
  const { text } = await get('/0', XML);
  expect(text).toContain(start);
  expect(xsdErrors(files, text)).toEqual([]);
});

it('leaves out a route with its own XSD', async () => {
  const xsd = new URL('../../../sample/shipping/shipping-notice.xsd', import.meta.url);
  const { files } = await serveReplies([{ type: Items }, { type: Oak, xsd }], { errors: false });
  expect(typesOf(files)).toEqual(['ItemsType', 'itemsType2']);
});

it('leaves out a route that the docs exclude', async () => {
  @Controller()
  class Routes {
    @Get('a') @ApiXmlResponse({ type: Oak }) shown() {}
    @Get('b') @ApiExcludeEndpoint() @ApiXmlResponse({ type: Items }) hidden() {}
  }
  const api = await serve('express', { xml: { ...xml, errors: false }, controllers: [Routes] });
  expect(typesOf(await fetchXsdSet(api))).toEqual(['OakType']);
});

it('names only the first routes of a root that many share', async () => {
  const reply = (name) => ({
    root: 'r',
    schema: { type: 'object', properties: { [name]: { type: 'string' } } },
  });
  const { logs } = await serveReplies([...'abcdef'].map(reply));
  expect(logs).toEqual([expect.stringContaining(' and in 3 more, so ')]);
});

it('does not warn of SOAP envelopes', async () => {
  const root = { name: 'Envelope', namespace: 'http://www.w3.org/2003/05/soap-envelope' };
  const { files, logs } = await serveReplies([
    { type: Items, root },
    { type: Oak, root },
  ]);
  expect(typesOf(files)).toContain('AnyContent');
  expect(logs).toEqual([]);
});

it('keeps both types of one xsi:type value', async () => {
  const reply = (root, type) => ({
    root,
    schema: {
      properties: {
        kind: {
          type: 'string',
          enum: ['Leaf'],
          xml: { attribute: true, name: 'type', prefix: 'xsi', namespace: XSI },
        },
        size: { type },
      },
    },
  });
  const { files } = await serveReplies([reply('a', 'integer'), reply('b', 'boolean')], {
    errors: false,
  });
  expect(typesOf(files).sort()).toEqual(['Leaf', 'Leaf2', 'Leaf3']);
  for (const [root, size] of [
    ['a', 7],
    ['b', true],
  ])
    expect(
      xsdErrors(
        files,
        `<${root} xmlns:xsi="${XSI}" xsi:type="Leaf"><size>${size}</size></${root}>`,
      ),
    ).toEqual([]);
});

it('leaves their URLs to classes named all and All', async () => {
  class all extends Oak {}
  class All extends Oak {}
  const api = await serveReplies(
    [
      { type: all, root: 'a' },
      { type: All, root: 'b' },
    ],
    { errors: false },
  );
  expect(typesOf(api.files)).toEqual(['allType']);
  expect(typesOf(await fetchXsdSet(api, '/schemas/All.xsd'))).toEqual(['AllType']);
  expect(api.logs).toEqual([expect.stringContaining('/schemas/all-2.xsd')]);
  expect(typesOf(await fetchXsdSet(api, '/schemas/all-2.xsd'))).toEqual(['allType', 'AllType2']);
});
