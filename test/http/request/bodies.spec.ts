import { request } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync, zstdCompressSync } from 'node:zlib';
import {
  Body,
  Controller,
  Post,
  Req,
  UnauthorizedException,
  UseGuards,
  ValidationPipe,
} from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { IsString, MinLength } from 'class-validator';
import iconv from 'iconv-lite';
import { ApiXmlBody, XmlRoot } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../../support/app.js';
import { LAMP, LAMP_XML, Product } from '../../support/product.js';

@XmlRoot('user')
class User {
  @ApiProperty() @IsString() @MinLength(2) name: string;
}

let calls = 0;
let seenByGuard;
const watch = {
  canActivate: (context) => ((seenByGuard = context.switchToHttp().getRequest().rawBody), true),
};
const deny = {
  canActivate: () => {
    throw new UnauthorizedException();
  },
};

@Controller()
class Routes {
  @Post('typed') @ApiXmlBody({ type: Product }) typed(@Body() body: object) {
    calls++;
    return body;
  }
  @Post('typed/:id') @ApiXmlBody({ type: Product }) byId(
    @Body() body: object,
    @Req() { headers }: any,
  ) {
    return [body, headers['content-type']];
  }
  @Post('optional') @ApiXmlBody({ type: Product, required: false }) optional(@Body() body: object) {
    return { body };
  }
  @Post('soap')
  @ApiXmlBody({ type: Product, formats: ['xml'], mediaTypes: ['application/soap+xml'] })
  soap(@Body() body: object) {
    return body;
  }
  @Post('untyped') @ApiXmlBody() untyped(@Body() body: object) {
    calls++;
    return body;
  }
  @Post('compact') @ApiXmlBody({ xml2js: { explicitArray: false } }) compact(@Body() body: object) {
    return body;
  }
  @Post('user')
  @ApiXmlBody({ type: User })
  user(
    @Body(new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }))
    user: User,
  ) {
    return { isInstance: user instanceof User };
  }
  @Post('watched') @UseGuards(watch) @ApiXmlBody({ type: Product }) watched() {}
  @Post('locked') @UseGuards(deny) @ApiXmlBody({ type: Product }) locked() {}
}

@Controller()
class PlainRoutes {
  @Post('plain') plain(@Body() body: object) {
    return { body };
  }
}

const named = (name) => `<product id="1"><name>${name}</name></product>`;
const declared = (encoding, name) => `<?xml version="1.0" encoding="${encoding}"?>${named(name)}`;

describe.each(ADAPTERS)('XML bodies on %s', (adapter) => {
  let api;
  beforeAll(async () => {
    const xml = { limits: { bodySize: '10kb', depth: 5, attributes: 4 } };
    api = await serve(adapter, {
      controllers: [Routes, PlainRoutes],
      xml,
      options: { rawBody: true },
    });
  });

  it.each([
    'application/xml',
    'text/xml',
    'Application/XML; Charset="UTF-8"',
    'application/vnd.acme+xml',
  ])('takes %s', async (type) => {
    expect((await api.post('/typed/7', LAMP_XML, { 'content-type': type })).json()).toEqual([
      LAMP,
      type,
    ]);
  });

  it('takes JSON and chunked XML on the same handler', async () => {
    expect((await api.postJson('/typed', LAMP)).json()).toEqual(LAMP);
    expect((await api.post('/typed', LAMP_XML, { 'transfer-encoding': 'chunked' })).json()).toEqual(
      LAMP,
    );
  });

  it.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
    ['zstd', zstdCompressSync],
  ])('inflates %s', async (coding, compress) => {
    expect(
      (await api.post('/typed', compress(LAMP_XML), { 'content-encoding': coding })).json(),
    ).toEqual(LAMP);
  });

  it.each([
    ['a UTF-8 mark over the charset', Buffer.from(`\uFEFF${named('é€')}`), 'iso-8859-1', 'é€'],
    [
      'UTF-16LE',
      iconv.encode(declared('UTF-16', 'é😀'), 'utf-16le', { addBOM: true }),
      undefined,
      'é😀',
    ],
    ['UTF-16BE', iconv.encode(named('é😀'), 'utf-16be', { addBOM: true }), undefined, 'é😀'],
    [
      'the charset over the declaration',
      Buffer.from(declared('UTF-8', 'é'), 'latin1'),
      'ISO-8859-1',
      'é',
    ],
    ['8-bit bytes that declare UTF-16', Buffer.from(declared('UTF-16', 'é€')), undefined, 'é€'],
    ['windows-1252', iconv.encode(declared('windows-1252', '€'), 'windows-1252'), undefined, '€'],
    ['Shift_JIS', iconv.encode(declared('Shift_JIS', '電灯'), 'shift_jis'), undefined, '電灯'],
  ])('decodes %s', async (_, bytes, charset, name) => {
    const headers = charset ? { 'content-type': `application/xml; charset=${charset}` } : {};
    expect((await api.post('/typed', bytes, headers)).json()).toEqual({ id: 1, name });
  });

  const refusals: any[] = [
    ['broken XML', '<product>\n<name></product>', {}, 400, /not well-formed.*line 2, column/],
    ['an empty body', '', {}, 400, /empty/],
    ['a DOCTYPE', `<!DOCTYPE product [<!ENTITY a "b">]>${named('&a;')}`, {}, 400, /DOCTYPE/],
    [
      'deep nesting',
      `<product>${'<a>'.repeat(5)}${'</a>'.repeat(5)}</product>`,
      {},
      400,
      /too deep.*5/,
    ],
    ['many attributes', '<product a="" b="" c="" d="" e=""/>', {}, 400, /too many attributes.*4/],
    ['invalid UTF-8', Buffer.from(named('é'), 'latin1'), {}, 400, /not valid UTF-8/],
    [
      'invalid Shift_JIS',
      Buffer.from(declared('Shift_JIS', '\x81 '), 'latin1'),
      {},
      400,
      /not valid Shift_JIS/,
    ],
    ['broken gzip', LAMP_XML, { 'content-encoding': 'gzip' }, 400, /not valid gzip/],
    ['a large body', named('a'.repeat(20_000)), {}, 413, /10240 bytes/],
    [
      'a large chunked body',
      named('a'.repeat(20_000)),
      { 'transfer-encoding': 'chunked' },
      413,
      /10240 bytes/,
    ],
    [
      'a body that inflates past the limit',
      gzipSync(named('a'.repeat(1e6))),
      { 'content-encoding': 'gzip' },
      413,
      /10240 bytes/,
    ],
    [
      'an unknown charset',
      LAMP_XML,
      { 'content-type': 'application/xml; charset=klingon' },
      415,
      /klingon/,
    ],
    ['an unknown coding', LAMP_XML, { 'content-encoding': 'lzma' }, 415, /lzma/],
    [
      'another media type',
      'a,b',
      { 'content-type': 'text/csv' },
      415,
      /text\/csv.*application\/json, application\/xml/,
    ],
    [
      'XML sent as a form',
      LAMP_XML,
      { 'content-type': 'application/x-www-form-urlencoded' },
      415,
      /application\/xml/,
    ],
  ];
  it.each(refusals)(
    'refuses %s, with or without a type',
    async (_, body, headers, status, message) => {
      calls = 0;
      for (const path of ['/typed', '/untyped']) {
        expect((await api.post(path, body, headers)).json()).toMatchObject({
          statusCode: status,
          message: expect.stringMatching(message),
        });
      }
      expect(calls).toBe(0);
      expect((await api.post('/typed', LAMP_XML)).status).toBe(201);
    },
  );

  it('names the path, line and column of a wrong value', async () => {
    expect((await api.post('/typed', '\n<product id="x"/>')).json().message).toBe(
      'Expected a number, but found "x" (/product/@id, line 2, column 1)',
    );
  });

  it('names the codings that it takes, in the 415 for a coding only', async () => {
    const accepted = async (headers) =>
      (await api.post('/typed', LAMP_XML, headers)).headers['accept-encoding'];
    expect(await accepted({ 'content-encoding': 'lzma' })).toBe('gzip, deflate, br');
    expect(await accepted({ 'content-type': 'text/csv' })).toBeUndefined();
  });

  it('refuses a body with no Content-Type', async () => {
    expect((await api.send('POST', '/typed', {}, LAMP_XML)).json()).toMatchObject({
      statusCode: 415,
      message: expect.stringContaining('missing'),
    });
  });

  it('answers 413 while the client is still sending', async () => {
    const sending = request(`${api.url}/typed`, {
      method: 'POST',
      headers: { 'content-type': 'text/xml' },
    });
    sending.write(`<product>${' '.repeat(20_000)}`);
    const reply: any = await new Promise((resolve) => sending.on('response', resolve));
    sending.on('error', () => {}).destroy();
    expect(reply.statusCode).toBe(413);
  });

  it('keeps a route with its own media types to those', async () => {
    expect(
      (
        await api.post('/soap', LAMP_XML, {
          'content-type': 'application/soap+xml; action="urn:a"',
        })
      ).json(),
    ).toEqual(LAMP);
    for (const reply of [await api.post('/soap', LAMP_XML), await api.postJson('/soap', LAMP)]) {
      expect([reply.status, reply.text]).toEqual([
        415,
        expect.stringContaining('This route takes application/soap+xml'),
      ]);
    }
    expect((await api.send('POST', '/soap')).status).toBe(400);
  });

  it('lets an optional body be empty', async () => {
    expect((await api.post('/optional', '')).json()).toEqual({});
  });

  it('gives an untyped route the xml2js object', async () => {
    expect((await api.post('/untyped', LAMP_XML)).json()).toEqual({
      product: { $: { id: '1' }, name: ['Lamp'] },
    });
    expect((await api.post('/compact', LAMP_XML)).json()).toEqual({
      product: { $: { id: '1' }, name: 'Lamp' },
    });
  });

  it('leaves validation to the pipes, with the same results as JSON', async () => {
    for (const [xml, json] of [
      ['<user><name>Al</name></user>', { name: 'Al' }],
      ['<user><name>A</name></user>', { name: 'A' }],
      ['<user><name>Al</name><admin>1</admin></user>', { name: 'Al', admin: 1 }],
    ]) {
      expect((await api.post('/user', xml)).json()).toEqual(
        (await api.postJson('/user', json)).json(),
      );
    }
    expect((await api.post('/user', '<user><name>Al</name></user>')).json()).toEqual({
      isInstance: true,
    });
  });

  it('shows rawBody to guards, and lets them refuse first', async () => {
    await api.post('/watched', gzipSync(LAMP_XML), { 'content-encoding': 'gzip' });
    expect(seenByGuard).toEqual(Buffer.from(LAMP_XML));
    expect((await api.post('/locked', '<broken')).status).toBe(401);
  });

  it('leaves a route without XML as it was', async () => {
    const before = await serve(adapter, { controllers: [PlainRoutes], xml: false });
    const view = ({ status, text }) => [status, text];
    expect(view(await api.post('/plain', LAMP_XML))).toEqual(
      view(await before.post('/plain', LAMP_XML)),
    );
  });

  it("works beside the app's own parser for XML", async () => {
    const setup = (app) =>
      adapter === 'express'
        ? app.useBodyParser('text', { type: 'application/xml' })
        : app.useBodyParser('application/xml', {}, (_, body, done) => done(null, String(body)));
    const { post } = await serve(adapter, { controllers: [Routes, PlainRoutes], setup });
    expect((await post('/typed', LAMP_XML)).json()).toEqual(LAMP);
    expect((await post('/plain', LAMP_XML)).json()).toEqual({ body: LAMP_XML });
  });
});
