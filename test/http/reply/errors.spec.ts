import {
  BadRequestException,
  Catch,
  ConflictException,
  Controller,
  ForbiddenException,
  Get,
  Header,
  HttpException,
  NotFoundException,
  Param,
  ParseIntPipe,
  Post,
  UseFilters,
} from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlResponse, XmlAttribute, XmlRoot } from 'nestjs-xml';
import { verifyXmlResponse } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, JSON_TYPE, serve, XML, XML_TYPE } from '../../support/app.js';
import { Product } from '../../support/product.js';
import { wellFormed } from '../../support/xml.js';

@XmlRoot('missing')
class Missing {
  @XmlAttribute() id: number;
  @ApiProperty() hint: string;
}

@Catch(ConflictException)
class OwnFilter {
  catch(_, host) {
    host
      .switchToHttp()
      .getResponse()
      .status(409)
      .send({ code: 'TAKEN', retry: [1, 2] });
  }
}

@Catch(ConflictException)
class TextFilter {
  catch(_, host) {
    host.switchToHttp().getResponse().status(409).type('text/plain').send('taken');
  }
}

@Controller()
class Routes {
  @Get('handler') @ApiXmlResponse({ type: Product }) @ApiXmlResponse({ status: 400 }) handler() {
    throw new BadRequestException(['a <b>', 'c']);
  }
  @Get('undecorated') undecorated() {
    throw new NotFoundException('Gone');
  }
  @Get('crash') @ApiXmlResponse({ type: Product }) crash() {
    throw new Error('secret');
  }
  @Get('pipe/:id') pipe(@Param('id', ParseIntPipe) id: number) {
    return id;
  }
  @Get('guarded') guarded() {}
  @Get('middleware') middleware() {}
  @Post('json') json() {}
  @Get('odd') odd() {
    throw new HttpException(
      { message: { nested: true }, statusCode: { a: 1 }, 'a b': '\u0001' },
      418,
    );
  }
  @Get('typed')
  @ApiXmlResponse({ type: Product })
  @ApiXmlResponse({ status: 404, type: Missing })
  typed() {
    throw new NotFoundException({ id: 7, hint: 'Try 8' });
  }
  @Get('filtered') @UseFilters(OwnFilter) filtered() {
    throw new ConflictException();
  }
  @Get('text') @UseFilters(TextFilter) @ApiXmlResponse({ type: Product }) text() {
    throw new ConflictException();
  }
  @Get('feed/:name')
  @Header('Content-Type', 'application/atom+xml')
  @ApiXmlResponse({ type: Product, formats: ['xml'], mediaTypes: ['application/atom+xml'] })
  feed() {
    throw new NotFoundException();
  }
}

const setup = {
  controllers: [Routes],
  providers: [
    {
      provide: APP_GUARD,
      useValue: {
        canActivate: (context) => !context.switchToHttp().getRequest().url.includes('guarded'),
      },
    },
  ],
  middleware: (consumer) =>
    consumer
      .apply((request, _, next) => {
        if (request.originalUrl.includes('middleware')) throw new ForbiddenException('Stopped');
        next();
      })
      .forRoutes(Routes),
};

const escape = (text) => String(text).replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const mirror = (json) =>
  `<error>${['statusCode', 'message', 'error'].flatMap((key) => [json[key] ?? []].flat().map((value) => `<${key}>${escape(value)}</${key}>`)).join('')}</error>`;

describe.each(ADAPTERS)('errors on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, setup)));

  it.each([
    ['/handler', 400],
    ['/undecorated', 404],
    ['/crash', 500],
    ['/pipe/x', 400],
    ['/guarded', 403],
    ['/middleware', 403],
    ['/nowhere', 404],
  ])('mirrors the JSON error of %s', async (path, status) => {
    const [json, xml] = [await api.get(path), await api.get(path, XML)];
    expect([json.status, json.type, json.headers.vary]).toEqual([status, JSON_TYPE, 'Accept']);
    expect([xml.status, xml.type, xml.headers.vary, xml.text]).toEqual([
      status,
      XML_TYPE,
      'Accept',
      mirror(json.json()),
    ]);
    expect(xml.text).not.toContain('secret');
  });

  it('mirrors an error of the JSON body parser', async () => {
    const broken = (headers) =>
      api.post('/json', '{', { 'content-type': 'application/json', ...headers });
    expect(await broken(XML)).toMatchObject({
      status: 400,
      text: mirror((await broken({})).json()),
    });
  });

  it('keeps the status and the information of an error of any form', async () => {
    const reply = await api.get('/odd', XML);
    expect([reply.status, wellFormed(reply.text)]).toEqual([
      418,
      '<error><message><nested>true</nested></message><statusCode><a>1</a></statusCode><entry key="a b">\uFFFD</entry></error>',
    ]);
  });

  it('never turns an error into a 406', async () => {
    for (const path of ['/undecorated', '/nowhere'])
      expect(await api.get(path, { accept: 'text/csv' })).toMatchObject({
        status: 404,
        type: JSON_TYPE,
      });
    expect((await api.get('/feed/guarded', { accept: 'text/csv' })).status).toBe(403);
  });

  it.each([
    ['/feed/a', 404],
    ['/feed/guarded', 403],
    ['/feed/middleware', 403],
  ])('gives the errors of the XML-only %s in XML', async (path, status) => {
    for (const accept of ['*/*', 'application/atom+xml'])
      expect(await api.get(path, { accept })).toMatchObject({ status, type: XML_TYPE });
  });

  it('gives a status its declared shape, and documents the default one truly', async () => {
    expect((await api.get('/typed', XML)).text).toBe(
      '<missing id="7"><hint>Try 8</hint></missing>',
    );
    for (const path of ['/typed', '/handler']) {
      const { status, text } = await api.get(path, XML);
      expect(() =>
        verifyXmlResponse(api.document(), { method: 'GET', path, status, body: text }),
      ).not.toThrow();
    }
  });

  it("leaves the app's filters in control", async () => {
    expect(await api.get('/filtered', XML)).toMatchObject({
      status: 409,
      text: '<error><code>TAKEN</code><retry>1</retry><retry>2</retry></error>',
    });
    expect((await api.get('/filtered')).json()).toEqual({ code: 'TAKEN', retry: [1, 2] });
    expect(await api.get('/text', XML)).toMatchObject({
      status: 409,
      text: 'taken',
      type: expect.stringContaining('text/plain'),
    });
  });

  it('writes RFC 9457 by option or by Accept', async () => {
    const problems = await serve(adapter, { ...setup, xml: { errors: 'problem' } });
    const text =
      '<problem xmlns="urn:ietf:rfc:7807"><type>about:blank</type><title>Bad Request</title><status>400</status>' +
      '<detail>a &lt;b&gt;; c</detail><errors><i>a &lt;b&gt;</i><i>c</i></errors></problem>';
    const expected = { status: 400, type: 'application/problem+xml; charset=utf-8', text };
    expect(await problems.get('/handler', XML)).toMatchObject(expected);
    expect(await api.get('/handler', { accept: 'application/problem+xml' })).toMatchObject(
      expected,
    );
    expect(
      await api.get('/handler', { accept: 'application/xml, application/problem+xml' }),
    ).toMatchObject(expected);
    expect((await problems.get('/handler')).json().message).toEqual(['a <b>', 'c']);
    expect(() =>
      verifyXmlResponse(problems.document(), {
        method: 'GET',
        path: '/handler',
        status: 400,
        body: text,
      }),
    ).not.toThrow();
  });

  it('leaves errors as JSON with errors: false', async () => {
    const { get } = await serve(adapter, { ...setup, xml: { errors: false } });
    for (const path of ['/handler', '/nowhere', '/feed/a']) {
      const reply = await get(path, { accept: 'application/xml, application/atom+xml' });
      expect([reply.type, reply.json().statusCode]).toEqual([JSON_TYPE, reply.status]);
    }
  });
});
