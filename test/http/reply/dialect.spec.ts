import { writeFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BadRequestException, Controller, Get, Post, Query, UseGuards } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import {
  ApiXmlBody,
  ApiXmlResponse,
  createXmlCodec,
  rawXml,
  xml2jsDocument,
  XmlRoot,
} from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { wellFormed } from '../../support/xml.js';

@XmlRoot('note', { doctype: { systemId: 'note.dtd' } })
class Note {
  @ApiProperty({ example: 'é€', maxLength: 2 }) text: string;
}

const folder = mkdtempSync(join(tmpdir(), 'dialect-'));
const xsd = join(folder, 'note.xsd');
writeFileSync(xsd, Object.values(createXmlCodec(Note).xsd())[0]);
afterAll(() => rmSync(folder, { recursive: true }));

const LATIN = { encoding: 'ISO-8859-1', standalone: false };
const HEAD = '<?xml version="1.0" encoding="ISO-8859-1" standalone="no"?>';

@Controller()
class Notes {
  @Get('note')
  @ApiXmlResponse({ type: Note, xsd, ...LATIN })
  @ApiXmlResponse({ status: 404 })
  note(@Query('text') text = 'é€') {
    return { text };
  }

  @Get('word')
  @ApiXmlResponse({ type: String, ...LATIN })
  word() {
    return 'é€';
  }

  @Get('plain')
  @ApiXmlResponse({ type: Note })
  plain() {
    return { text: '' };
  }

  @Get('stream')
  @ApiXmlResponse({ type: [Note], encoding: 'UTF-16' })
  async *stream() {
    yield* [{ text: 'é' }, { text: '😀' }];
  }

  @Get('wide')
  @ApiXmlResponse({ type: Note, xsd, encoding: 'UTF-32' })
  wide() {
    return { text: '😀' };
  }

  @Get('japanese')
  @ApiXmlResponse({ type: [Note], encoding: 'Shift_JIS' })
  async *japanese() {
    yield* [{ text: '高' }, { text: '髙①' }];
  }

  @Get('loose')
  @ApiXmlResponse(LATIN)
  loose() {
    return xml2jsDocument({ a: { $: { b: 'é€' }, c: '' } });
  }

  @Get('raw')
  @ApiXmlResponse(LATIN)
  raw() {
    return rawXml('<a>€</a>');
  }

  @Get('fails')
  @ApiXmlResponse(LATIN)
  fails() {
    throw new BadRequestException({ ж: 'é€' });
  }

  @Get('guarded')
  @UseGuards({ canActivate: () => false })
  @ApiXmlResponse(LATIN)
  guarded() {}

  @Post('note')
  @ApiXmlBody({ type: Note })
  @ApiXmlResponse(LATIN)
  add() {}
}

describe.each(ADAPTERS)('%s', (adapter) => {
  let api;
  beforeAll(async () => {
    api = await serve(adapter, { controllers: [Notes], xml: { selfClosing: false } });
  });
  const latin = (reply, status = 200) => {
    expect([reply.status, reply.type]).toEqual([status, 'application/xml; charset=iso-8859-1']);
    return wellFormed(reply.bytes).toString('latin1');
  };

  it("writes the route's dialect, and still checks the XSD", async () => {
    expect(latin(await api.get('/note', XML))).toBe(
      `${HEAD}<!DOCTYPE note SYSTEM "note.dtd"><note><text>é&#8364;</text></note>`,
    );
    latin(await api.get('/note?text=long', XML), 500);
    expect((await api.get('/plain', XML)).text).toBe(
      '<!DOCTYPE note SYSTEM "note.dtd"><note><text></text></note>',
    );
    expect((await api.get('/note')).json()).toEqual({ text: 'é€' });
  });

  it('streams UTF-16 with one mark', async () => {
    const { type, bytes } = await api.get('/stream', XML);
    expect(type).toBe('application/xml; charset=utf-16');
    expect(wellFormed(bytes).toString('utf16le')).toBe(
      '\uFEFF<items><note><text>é</text></note><note><text>😀</text></note></items>',
    );
  });

  it('labels UTF-32 with its byte order', async () => {
    const { status, type, bytes } = await api.get('/wide', XML);
    expect([status, type]).toEqual([200, 'application/xml; charset=utf-32be']);
    expect(bytes.readUInt32BE(0)).toBe('<'.codePointAt(0));
  });

  it("streams references for a vendor's characters", async () => {
    const { bytes } = await api.get('/japanese', XML);
    expect(new TextDecoder('shift_jis').decode(bytes)).toContain(
      '<note><text>高</text></note><note><text>&#39641;&#9312;</text></note>',
    );
  });

  it('converts xml2jsDocument, and leaves rawXml alone', async () => {
    expect(latin(await api.get('/loose', XML))).toBe(`${HEAD}<a b="é&#8364;"><c></c></a>`);
    expect(await api.get('/raw', XML)).toMatchObject({
      type: 'application/xml; charset=utf-8',
      text: '<a>€</a>',
    });
  });

  it('writes errors so too, also those raised before the handler', async () => {
    expect(latin(await api.get('/fails', XML), 400)).toBe(
      `${HEAD}<error><entry key="&#1078;">é&#8364;</entry></error>`,
    );
    expect(latin(await api.get('/guarded', XML), 403)).toContain(HEAD);
    expect(latin(await api.post('/note', '<note', XML), 400)).toContain(HEAD);
    const problem = await api.get('/fails', { accept: 'application/problem+xml' });
    expect(problem.type).toBe('application/problem+xml; charset=iso-8859-1');
    expect(wellFormed(problem.bytes).toString('latin1')).toContain('é&#8364;');
  });

  it.each(['3.0.0', '3.1.0'])('publishes all that a codec needs in %s', async (openapi) => {
    const document = api.document(openapi);
    const media = (path, status = 200) =>
      document.paths[path].get.responses[status].content['application/xml'];
    verifyXmlDocument(document);
    for (const [path, value] of [
      ['/note', { text: 'é€' }],
      ['/word', 'é€'],
    ] as const) {
      const { bytes: body } = await api.get(path, XML);
      const { schemas } = document.components;
      expect(createXmlCodec(media(path).schema, { schemas, openapi }).encode(value)).toEqual(body);
      verifyXmlResponse(document, { method: 'GET', path, status: 200, body });
    }
    expect(media('/note').example).toBe(
      `${HEAD}\n<!DOCTYPE note SYSTEM "note.dtd">\n<note>\n  <text>é&#8364;</text>\n</note>`,
    );
    expect(media('/note', 404).example).toContain(HEAD);
  });

  it("gives the module's charset to replies, and to errors outside any route", async () => {
    const app = await serve(adapter, { controllers: [Notes], xml: LATIN });
    expect(latin(await app.get('/plain', XML))).toContain(HEAD);
    expect(latin(await app.get('/nowhere', XML), 404)).toContain(HEAD);
  });
});

it('fails at start-up and says where', async () => {
  class Word {
    @ApiProperty() слово: string;
  }
  @Controller()
  class Words {
    @Get()
    @ApiXmlResponse({ type: Word, ...LATIN })
    find() {}
  }
  await expect(serve('express', { controllers: [Words] })).rejects.toThrow(
    /Word\.слово \(Words\.find\).*ISO-8859-1 lacks/,
  );
  await expect(serve('express', { xml: { encoding: 'klingon' } })).rejects.toThrow(
    /XmlModule.*"klingon"/,
  );
  expect(() => ApiXmlResponse({ encoding: 'klingon' })(Words)).toThrow(/Words: "encoding"/);
});
