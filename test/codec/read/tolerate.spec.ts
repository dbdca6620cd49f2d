import { hash } from 'node:crypto';
import { brotliCompressSync, deflateSync, gzipSync, zstdCompressSync } from 'node:zlib';
import {
  Body,
  Controller,
  Post,
  UploadedFile,
  UploadedFiles,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Min } from 'class-validator';
import { FileInterceptor, FilesInterceptor } from '@nestjs/platform-express';
import { ApiConsumes, ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  ApiXmlBody,
  createXmlCodec,
  ParseXmlPipe,
  XmlAttribute,
  XmlElement,
  XmlRoot,
} from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, createApp, serve } from '../../support/app.js';
import { LAMP, LAMP_XML, Product } from '../../support/product.js';

class Address {
  @ApiProperty() zip: string;
}

@XmlRoot('order', { namespace: 'urn:x:1' })
class Order {
  @XmlAttribute() @ApiPropertyOptional() lang?: string;
  @ApiProperty() orderId: number;
  @ApiPropertyOptional({ enum: ['open', 'Shipped'] }) state?: string;
  @ApiPropertyOptional() note?: string;
  @ApiPropertyOptional() address?: Address;
  @ApiPropertyOptional({ type: [String] }) tag?: string[];
  @ApiPropertyOptional({ type: 'object', additionalProperties: { type: 'number' } }) sizes?: object;
}
const order = (inside, attributes = '') => `<order xmlns="urn:x:1"${attributes}>${inside}</order>`;
const ID = '<orderId>1</orderId>';
const reader = (...tolerate) => createXmlCodec(Order, { tolerate }).read;

describe('tolerate', () => {
  it.each([
    ['namespace', `<order>${ID}</order>`, {}],
    ['namespace', `<order xmlns="urn:x:2" xml:lang="de">${ID}</order>`, {}],
    [
      'namespace',
      order(`<a:orderId>1</a:orderId><sizes><a:s>2</a:s></sizes>`, ' xmlns:a="urn:a" a:lang="de"'),
      { lang: 'de', sizes: { s: 2 } },
    ],
    ['case', '<ORDER xmlns="urn:x:1" LANG="de"><ORDERID>1</ORDERID></ORDER>', { lang: 'de' }],
    [
      'case',
      order(`${ID}<state> SHIPPED </state><sizes><S>2</S></sizes>`),
      { state: 'Shipped', sizes: { S: 2 } },
    ],
    ['root', `<purchase xmlns="urn:x:1">${ID}</purchase>`, {}],
    ['empty', order(`${ID}<note/><address>\n</address><tag/><sizes></sizes>`), {}],
    [
      'empty',
      order(`${ID}<note> </note><address><zip/></address><tag/><tag>a</tag>`),
      { note: ' ', address: { zip: '' }, tag: ['a'] },
    ],
  ])('%s reads %s, and only if asked', (tolerance, xml, value) => {
    const expected = { orderId: 1, ...value };
    expect(reader(tolerance)(xml)).toStrictEqual(expected);
    let strict;
    try {
      strict = reader()(xml);
    } catch (error) {
      strict = error;
    }
    expect(strict).not.toEqual(expected);
  });

  it.each([
    ['namespace', order(`${ID}<orderId xmlns="urn:x:2">2</orderId>`)],
    ['namespace', order(ID, ' xmlns:a="urn:a" lang="de" a:lang="fr"')],
    ['case', order(`${ID}<OrderID>2</OrderID>`)],
    ['case', order(ID, ' lang="de" Lang="fr"')],
    ['empty', order(`${ID}<note/><note>a</note>`)],
    ['empty', order(`${ID}<note>a</note><note/>`)],
  ])('%s refuses one value twice: %s', (tolerance, xml) => {
    expect(() => reader(tolerance)(xml)).toThrow(/may appear only once/);
  });

  it('does not take a wrapper for any root, nor an empty required value for none', () => {
    expect(() => reader('root')(`<a xmlns="urn:x:1">${order(ID)}</a>`)).toThrow(
      /none of its properties/,
    );
    expect(() => reader('empty')(order('<orderId/>'))).toThrow(/it is empty/);
  });

  it.each([{ discriminator: { propertyName: 'kind' } }, {}])(
    'chooses a member in any case: %j',
    (rest) => {
      const member = (kind, type) => ({
        type: 'object',
        properties: { kind: { type: 'string', enum: [kind] }, size: { type } },
      });
      const schema = {
        type: 'object',
        xml: { name: 'r' },
        properties: { e: { oneOf: [member('a', 'string'), member('b', 'number')], ...rest } },
      };
      const { read } = createXmlCodec(schema, { tolerate: ['case'] });
      expect(
        ['B', 'A'].map((kind) => read(`<R><E><KIND>${kind}</KIND><SIZE>1</SIZE></E></R>`)),
      ).toEqual([{ e: { kind: 'b', size: 1 } }, { e: { kind: 'a', size: '1' } }]);
    },
  );

  class Cases {
    @ApiProperty() id: string;
    @ApiProperty() ID: string;
  }
  class Links {
    @XmlElement('link') a: string;
    @XmlElement('link', { namespace: 'urn:a' }) b: string;
  }
  class Words {
    @ApiProperty({ enum: ['m', 'M'] }) unit: string;
  }
  class Holder {
    @ApiProperty({ type: [Words] }) words: Words[];
  }
  const named = (name) => ({
    type: 'object',
    xml: { name },
    properties: { a: { type: 'string' } },
  });
  it.each([
    [{ type: Cases, tolerate: ['case'] }, /Routes\.post: .*"id" and "ID" of Cases\.ID/],
    [{ type: Links, tolerate: ['namespace'] }, /"link" and "\{urn:a\}link" of Links\.b/],
    [{ type: Holder, tolerate: ['case'] }, /"m" and "M" of Words\.unit/],
    [{ schema: { oneOf: [named('a'), named('b')] }, tolerate: ['root'] }, /<a> and <b>/],
    [{ tolerate: ['cases'] }, /Routes\.post: "tolerate" must be a list of "namespace"/],
    [{ limits: { bodySize: 'big' } }, /Routes\.post: "limits\.bodySize"/],
  ])('stops start-up for %j', async (options: any, message) => {
    const start = async () => {
      @Controller()
      class Routes {
        @Post() @ApiXmlBody(options) post() {}
      }
      await (await createApp('express', { controllers: [Routes] })).app.init();
    };
    await expect(start()).rejects.toThrow(message);
  });
});

const FORM = 'application/x-www-form-urlencoded';

@Controller()
class Routes {
  @Post('module') @ApiConsumes(FORM) @ApiXmlBody({ type: Product }) module(@Body() body: object) {
    return body;
  }
  @Post('strict') @ApiXmlBody({ type: Product, tolerate: [], limits: { depth: 1 } }) strict() {}
  @Post('large') @ApiXmlBody({ type: Product, limits: { bodySize: '2mb' } }) large() {}
  @Post('field') field(
    @Body('xml', new ParseXmlPipe(Product, { limits: { bodySize: 100 } })) lamp: object,
  ) {
    return lamp;
  }
  @Post('optional') optional(
    @Body('xml', new ParseXmlPipe([Product], { required: false })) lamps: object,
  ) {
    return { lamps };
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  let api;
  beforeAll(async () => {
    const xml = { tolerate: ['contentType', 'case'], limits: { bodySize: '300kb' } };
    api = await serve(adapter, { controllers: [Routes], xml });
  });
  const long = 'a+b&amp;c='.repeat(20_000);

  it.each([
    ['gzip', gzipSync],
    // Its start gives fewer bytes than it has.
    ['deflate', (xml) => deflateSync(xml, { level: 0 })],
    ['br', brotliCompressSync],
    ['zstd', zstdCompressSync],
  ])('finds XML with a wrong label in a long body of %s', async (coding, compress) => {
    const name = Array.from({ length: 4000 }, (_, at) => hash('sha256', String(at))).join('');
    const headers = { 'content-type': 'text/plain', 'content-encoding': coding };
    const reply = await api.post('/module', compress(LAMP_XML.replace('Lamp', name)), headers);
    expect(reply.json()).toEqual({ ...LAMP, name });
  });

  it.each(['text/plain', FORM, 'application/json', 'nonsense', undefined])(
    'takes XML labelled %s',
    async (type) => {
      const post = (body, more = {}) =>
        api.send('POST', '/module', { ...(type && { 'content-type': type }), ...more }, body);
      expect((await post(`\uFEFF\n${LAMP_XML.replaceAll('name', 'NAME')}`)).json()).toEqual(LAMP);
      expect((await post(gzipSync(LAMP_XML), { 'content-encoding': 'gzip' })).json()).toEqual(LAMP);
      const chunked = await post(LAMP_XML.replace('Lamp', long), {
        'transfer-encoding': 'chunked',
      });
      expect(chunked.json().name === long.replaceAll('&amp;', '&')).toBe(true);
      expect((await post('<product>')).json().message).toMatch(/not well-formed/);
    },
  );

  it('still takes real JSON and real forms, and refuses what is neither', async () => {
    const name = '<a>'.repeat(5000);
    expect((await api.postJson('/module', LAMP)).json()).toEqual(LAMP);
    expect((await api.postJson('/module', { name })).json().name === name).toBe(true);
    expect((await api.post('/module', 'name=%3Ca', { 'content-type': FORM })).json()).toEqual({
      name: '<a',
    });
    expect((await api.post('/module', 'a,b', { 'content-type': 'text/csv' })).status).toBe(415);
    expect(
      (
        await api.post('/module', '', {
          'content-type': 'text/csv',
          'transfer-encoding': 'chunked',
        })
      ).status,
    ).toBe(415);
  });

  it("puts a route's own options over the module's", async () => {
    const large = LAMP_XML.replace('Lamp', 'a'.repeat(400_000));
    expect((await api.post('/strict', LAMP_XML, { 'content-type': 'text/plain' })).status).toBe(
      415,
    );
    expect((await api.post('/strict', LAMP_XML)).json().message).toMatch(/depth limit is 1/);
    expect((await api.post('/large', large)).status).toBe(201);
    expect(
      (await api.post('/module', large.slice(0, 100), { 'content-length': large.length })).status,
    ).toBe(413);
  });

  it('reads a form field with ParseXmlPipe', async () => {
    const send = async (fields, path = '/field') =>
      (await api.post(path, String(new URLSearchParams(fields)), { 'content-type': FORM })).json();
    expect(await send({ xml: LAMP_XML })).toEqual(LAMP);
    expect(await send({ xml: '<product id="x"/>' })).toMatchObject({
      statusCode: 400,
      message: 'Expected a number, but found "x" (/product/@id, line 1, column 1)',
    });
    expect(await send({ xml: LAMP_XML.repeat(3) })).toMatchObject({ statusCode: 413 });
    expect(await send({ other: '1' })).toMatchObject({
      statusCode: 400,
      message: expect.stringMatching(/empty/),
    });
    expect(await send({ other: '1' }, '/optional')).toEqual({});
    expect(await send({ xml: `<items>${LAMP_XML}</items>` }, '/optional')).toEqual({
      lamps: [LAMP],
    });
    expect(
      (await api.postJson('/field', { xml: { path: 'package.json' } })).json().message,
    ).toMatch(/one XML document in "xml"/);
  });
});

it('reads uploaded files with ParseXmlPipe, in their own encodings', async () => {
  @Controller()
  class Uploads {
    @Post('one') @UseInterceptors(FileInterceptor('file')) one(
      @UploadedFile(new ParseXmlPipe(Product)) lamp: object,
    ) {
      return lamp;
    }
    @Post('many') @UseInterceptors(FilesInterceptor('file')) many(
      @UploadedFiles(new ParseXmlPipe(Product)) lamps: object,
    ) {
      return lamps;
    }
  }
  const { url } = await serve('express', { controllers: [Uploads] });
  const upload = async (path, ...files) => {
    const body = new FormData();
    for (const file of files) body.append('file', new Blob([file]), 'a.xml');
    return (await fetch(url + path, { method: 'POST', body })).json();
  };
  const wide = Buffer.from(`\uFEFF${LAMP_XML}`, 'utf16le');
  expect(await upload('/one', wide)).toEqual(LAMP);
  expect(await upload('/many', wide, LAMP_XML)).toEqual([LAMP, LAMP]);
  expect(await upload('/one', '<other/>')).toMatchObject({ statusCode: 400 });
});

it('validates what ParseXmlPipe has read, beside a global ValidationPipe', async () => {
  class Line {
    @XmlElement() @Min(1) qty: number;
  }
  const pipes = [
    new ParseXmlPipe(Line),
    new ValidationPipe({ expectedType: Line, validateCustomDecorators: true }),
  ];
  @Controller()
  class Fields {
    @Post() take(@Body('xml', ...pipes) line: Readonly<Line>) {
      return line;
    }
  }
  const providers = [{ provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true }) }];
  const api = await serve('express', { controllers: [Fields], providers });
  const send = (qty) => api.postJson('/', { xml: `<Line><qty>${qty}</qty></Line>` });
  expect((await send(2)).json()).toEqual({ qty: 2 });
  expect((await send(0)).json().message).toEqual(['qty must not be less than 1']);
});
