import { gunzipSync, gzipSync } from 'node:zlib';
import fastifyCompress from '@fastify/compress';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Header,
  HttpCode,
  Inject,
  Injectable,
  Post,
  Res,
  Scope,
  SerializeOptions,
  UseInterceptors,
  Version,
  VersioningType,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector, REQUEST } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { Exclude, Expose } from 'class-transformer';
import compression from 'compression';
import { ApiXmlBody, ApiXmlResponse, XmlModule, XmlRoot } from 'nestjs-xml';
import { map, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  adapterFor,
  ADAPTERS,
  client,
  documentOf,
  JSON_TYPE,
  serve,
  XML,
  XML_TYPE,
} from '../../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../../support/product.js';

@XmlRoot('user')
class User {
  @ApiProperty() name: string = 'Al';
  @ApiProperty() @Exclude() password: string = 'secret';
  @ApiProperty() @Expose({ groups: ['admin'] }) email: string = 'al@example.com';
}

const wrap = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };

@Controller()
class Users {
  @Get('user') @ApiXmlResponse({ type: User }) user() {
    return new User();
  }
  @Get('users') @ApiXmlResponse({ type: [User] }) users() {
    return [new User()];
  }
  @Get('admin') @SerializeOptions({ groups: ['admin'] }) @ApiXmlResponse({ type: User }) admin() {
    return new User();
  }
  @Get('to-json') @ApiXmlResponse({ type: User }) own() {
    return { name: 'Al', password: 'secret', toJSON: () => ({ name: 'AL' }) };
  }
}

@UseInterceptors(ClassSerializerInterceptor)
@Controller()
class SerializedUsers extends Users {}

let calls = 0;

@Controller()
class Lamps {
  @Get('lamp') @ApiXmlResponse({ type: Product }) lamp() {
    calls++;
    return LAMP;
  }
  @Get('cached') @UseInterceptors(CacheInterceptor) @ApiXmlResponse({ type: Product }) cached() {
    calls++;
    return LAMP;
  }
}

@Controller()
class Replies {
  @Get('lamp') @ApiXmlResponse({ type: Product }) lamp() {
    return LAMP;
  }
  @Get('own') @ApiXmlResponse({ type: Product }) own(@Res() reply: any) {
    reply.status(203).send(LAMP);
  }
  @Get('own-text') @ApiXmlResponse({ type: Product }) text(@Res() reply: any) {
    reply.type('text/plain').send('hi');
  }
  @Get('through') @ApiXmlResponse({ type: Product }) through(
    @Res({ passthrough: true }) reply: any,
  ) {
    reply.header('x-a', '1');
    return LAMP;
  }
  @Get('header') @Header('Content-Type', 'text/xml') @ApiXmlResponse({ type: Product }) header() {
    return LAMP;
  }
  @Get('json-header')
  @Header('Content-Type', 'application/hal+json')
  @ApiXmlResponse({ type: Product })
  hal() {
    return LAMP;
  }
  @Post('accepted')
  @HttpCode(202)
  @ApiXmlBody({ type: Product })
  @ApiXmlResponse({ type: Product })
  accepted(@Body() body: object) {
    return body;
  }
  @Get('observable') @ApiXmlResponse({ type: Product }) observable() {
    return of(LAMP);
  }
  @Get('big') @ApiXmlResponse({ type: [Product] }) big() {
    return Array(100).fill(LAMP);
  }
}

@Injectable({ scope: Scope.REQUEST })
class Asker {
  constructor(@Inject(REQUEST) readonly request: any) {}
}

@Controller()
class Versioned {
  constructor(private readonly asker: Asker) {}
  @Post('v') @Version('1') @ApiXmlBody({ type: Product }) @ApiXmlResponse({ type: Product }) one() {
    return this.asker.request.body;
  }
  @Post('v')
  @Version('2')
  @ApiXmlBody({ type: Product })
  @ApiXmlResponse({ type: Product, root: 'two' })
  two() {
    return this.asker.request.body;
  }
}

describe.each(ADAPTERS)('living together on %s', (adapter) => {
  const both = async (api, path) => [(await api.get(path)).text, (await api.get(path, XML)).text];

  it.each([
    [
      'APP_INTERCEPTOR',
      {
        controllers: [Users],
        providers: [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }],
      },
    ],
    [
      'useGlobalInterceptors',
      {
        controllers: [Users],
        setup: (app) =>
          app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector))),
      },
    ],
    ['UseInterceptors', { controllers: [SerializedUsers] }],
  ])('hides what ClassSerializerInterceptor hides, registered by %s', async (_, setup) => {
    const api = await serve(adapter, setup);
    expect(await both(api, '/user')).toEqual(['{"name":"Al"}', '<user><name>Al</name></user>']);
    expect((await both(api, '/admin'))[1]).toBe(
      '<user><name>Al</name><email>al@example.com</email></user>',
    );
  });

  it('follows toJSON()', async () => {
    expect(await both(await serve(adapter, { controllers: [Users] }), '/to-json')).toEqual([
      '{"name":"AL"}',
      '<user><name>AL</name></user>',
    ]);
  });

  it.each([true, false])('keeps an envelope (serializer outside: %s)', async (isOutside) => {
    const order = [new ClassSerializerInterceptor(new Reflector()), wrap];
    const api = await serve(adapter, {
      controllers: [Users],
      setup: (app) => app.useGlobalInterceptors(...(isOutside ? order : order.reverse())),
    });
    expect(await both(api, '/user')).toEqual([
      '{"data":{"name":"Al"}}',
      '<user><data><name>Al</name></data></user>',
    ]);
    expect(await both(api, '/users')).toEqual([
      '{"data":[{"name":"Al"}]}',
      '<items><data><name>Al</name></data></items>',
    ]);
  });

  it.each([
    ['/lamp', [{ provide: APP_INTERCEPTOR, useClass: CacheInterceptor }]],
    ['/cached', []],
  ])('serves each format from one cache entry for %s', async (path, providers) => {
    const api = await serve(adapter, {
      controllers: [Lamps],
      imports: [CacheModule.register()],
      providers,
    });
    calls = 0;
    expect([...(await both(api, path)), ...(await both(api, path)), calls]).toEqual([
      LAMP_JSON,
      LAMP_XML,
      LAMP_JSON,
      LAMP_XML,
      1,
    ]);
  });

  it('gives each format its own ETag', async () => {
    const setup = (app) => adapter === 'fastify' && app.register(import('@fastify/etag'));
    const { get } = await serve(adapter, { controllers: [Replies], setup });
    const [json, xml] = [(await get('/lamp')).headers.etag, (await get('/lamp', XML)).headers.etag];
    expect(await get('/lamp', { ...XML, 'if-none-match': xml })).toMatchObject({
      status: 304,
      text: '',
      headers: { vary: 'Accept' },
    });
    expect((await get('/lamp', { 'if-none-match': json })).status).toBe(304);
    expect((await get('/lamp', { ...XML, 'if-none-match': json })).text).toBe(LAMP_XML);
  });

  it("keeps CORS's Vary, and is compressed", async () => {
    const setup = async (app) => {
      app.enableCors({ origin: true });
      await (adapter === 'express' ? app.use(compression()) : app.register(fastifyCompress));
    };
    const api = await serve(adapter, { controllers: [Replies], setup });
    const reply = await api.get('/big', {
      ...XML,
      origin: 'https://a.example',
      'accept-encoding': 'gzip',
    });
    expect(String(gunzipSync(reply.bytes))).toBe(`<items>${LAMP_XML.repeat(100)}</items>`);
    expect(reply.headers.vary.toLowerCase().split(', ').sort()).toEqual([
      'accept',
      'accept-encoding',
      'origin',
    ]);
    expect(
      (await api.post('/accepted', gzipSync(LAMP_XML), { 'content-encoding': 'gzip' })).text,
    ).toBe(LAMP_JSON);
  });

  it('works with @Res(), @Header(), @HttpCode() and Observables', async () => {
    const api = await serve(adapter, { controllers: [Replies] });
    for (const path of ['/own', '/through', '/observable', '/json-header'])
      expect(await both(api, path), path).toEqual([LAMP_JSON, LAMP_XML]);
    expect(await both(api, '/own-text')).toEqual(['hi', 'hi']);
    expect(await api.get('/own', XML)).toMatchObject({ status: 203, type: XML_TYPE });
    expect(await api.get('/header')).toMatchObject({
      text: LAMP_XML,
      type: 'text/xml; charset=utf-8',
    });
    expect(await api.get('/header', { accept: 'application/json' })).toMatchObject({
      text: LAMP_JSON,
      type: JSON_TYPE,
    });
    expect((await api.get('/json-header')).type).toContain('application/hal+json');
    expect((await api.get('/json-header', XML)).type).toBe(XML_TYPE);
    expect(await api.post('/accepted', LAMP_XML, XML)).toMatchObject({
      status: 202,
      text: LAMP_XML,
    });
    expect(Object.keys(api.document().paths['/accepted'].post.responses)).toEqual(['202']);
  });

  it.each([
    [{ type: VersioningType.URI }, (version) => [`/api/v${version}/v`, XML]],
    [
      { type: VersioningType.HEADER, header: 'x-v' },
      (version) => ['/api/v', { ...XML, 'x-v': version }],
    ],
    [
      { type: VersioningType.MEDIA_TYPE, key: 'v=' },
      (version) => ['/api/v', { accept: `application/xml;v=${version}` }],
    ],
  ])('works with versioning %j, a global prefix and request scope', async (versioning, target) => {
    const api = await serve(adapter, {
      controllers: [Versioned],
      providers: [Asker],
      setup: (app) => void app.setGlobalPrefix('api').enableVersioning(versioning),
    });
    const ask = async (version) =>
      (await api.post(target(version)[0], LAMP_XML, target(version)[1])).text;
    expect([await ask('1'), await ask('2')]).toEqual([
      LAMP_XML,
      '<two id="1"><name>Lamp</name></two>',
    ]);
  });

  it('works in a testing module, documented before init', async () => {
    const module = await Test.createTestingModule({
      imports: [XmlModule.forRoot({ declaration: false })],
      controllers: [Replies],
    }).compile();
    const app = module.createNestApplication(adapterFor(adapter));
    const before = documentOf(app);
    await app.listen(0, '127.0.0.1');
    try {
      expect((await client(await app.getUrl()).post('/accepted', LAMP_XML, XML)).text).toBe(
        LAMP_XML,
      );
      expect(documentOf(app)).toEqual(before);
    } finally {
      await app.close();
    }
  });
});

it("hides what Express's json replacer hides", async () => {
  const api = await serve('express', {
    controllers: [Users],
    setup: (app) =>
      void app.set('json replacer', (key, value) => (key === 'password' ? undefined : value)),
  });
  expect((await api.get('/user', XML)).text).toBe(
    '<user><name>Al</name><email>al@example.com</email></user>',
  );
});
