import { once } from 'node:events';
import { get } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  NotFoundException,
  Query,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { Exclude, Transform } from 'class-transformer';
import { ApiXmlResponse, XmlRoot } from 'nestjs-xml';
import { map } from 'rxjs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { ADAPTERS, JSON_TYPE, serve, XML, XML_TYPE } from '../../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../../support/product.js';
import { wellFormed } from '../../support/xml.js';

@XmlRoot('user')
class User {
  @ApiProperty() @Transform(({ value }) => `${value}!`) name: string = 'Al';
  @Exclude() password: string = 'secret';
}

const state = { made: 0, isStopped: false, idle: undefined };
const List = () => ApiXmlResponse({ type: [Product] });

@Controller()
class Routes {
  @Get('generator') @List() async *generator(@Query('n') n: string) {
    for (let i = 0; i < Number(n); i++) yield LAMP;
  }
  @Get('readable') @List() readable() {
    return Readable.from([LAMP, LAMP]);
  }
  @Get('nulls') @List() async *nulls() {
    yield LAMP;
    yield null;
  }
  @Get('reused') @List() async *reused() {
    const row = { id: 0 };
    while (row.id++ < 3) yield row;
  }
  @Get('early') @List() async *early() {
    yield await Promise.reject(new NotFoundException());
  }
  @Get('late') @List() async *late() {
    yield LAMP;
    throw new Error('lost the cursor');
  }
  @Get('late-misfit') @List() async *misfit() {
    yield LAMP;
    const cycle: any = {};
    yield Object.assign(cycle, { name: cycle });
  }
  @Get('endless') @List() async *endless() {
    try {
      for (; ; state.made++) yield { id: 1, name: 'x'.repeat(1000) };
    } finally {
      state.isStopped = true;
    }
  }
  @Get('idle') @List() idle() {
    state.idle = new Readable({ objectMode: true, read() {} });
    state.idle.push(LAMP);
    return state.idle;
  }
  @Get('users') @ApiXmlResponse({ type: [User] }) async *users() {
    yield new User();
    yield new User();
  }
  @Get('users-readable') @ApiXmlResponse({ type: [User] }) usersReadable() {
    return Readable.from([new User(), new User()]);
  }
}

@Controller()
class NativeRoutes {
  @Get('tokens') async *tokens() {
    yield 'a';
    yield 'b';
  }
  @Get('ndjson') async *ndjson() {
    yield LAMP;
  }
}

describe.each(ADAPTERS)('streams on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, { controllers: [Routes] })));
  const open = async (path, headers = XML) =>
    (await once(get(api.url + path, { headers, agent: false }), 'response'))[0];

  it.each([
    ['/generator?n=0', 0],
    ['/generator?n=1', 1],
    ['/generator?n=5000', 5000],
    ['/readable', 2],
  ])('sends %s as one document or one array', async (path, count) => {
    const xml = count ? `<items>${LAMP_XML.repeat(count)}</items>` : '<items/>';
    expect(await api.get(path, XML)).toMatchObject({
      text: xml,
      type: XML_TYPE,
      headers: { vary: 'Accept' },
    });
    expect(await api.get(path)).toMatchObject({
      text: `[${Array(count).fill(LAMP_JSON)}]`,
      type: JSON_TYPE,
      headers: { vary: 'Accept' },
    });
  });

  it('writes each item as it was when it came', async () => {
    expect(wellFormed((await api.get('/nulls', XML)).text)).toContain('xsi:nil="true"/></items>');
    expect((await api.get('/reused')).json()).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }]);
  });

  it('makes a failure before the first item a normal error', async () => {
    expect(await api.get('/early', XML)).toMatchObject({
      status: 404,
      type: XML_TYPE,
      text: expect.stringMatching(/^<error>/),
    });
  });

  it.each(['/late', '/late-misfit'])('cuts the connection for %s', async (path) => {
    for (const headers of [XML, {}])
      await expect(api.get(path, headers)).rejects.toThrow('aborted');
    expect(api.logs.join()).toContain('lost the cursor');
  });

  it('waits for a slow client, and stops the source when it leaves', async () => {
    Object.assign(state, { made: 0, isStopped: false });
    const response = await open('/endless');
    await vi.waitFor(async () => {
      const before = state.made;
      await sleep(100);
      expect(state.made).toBe(before);
    }, 10_000);
    expect(state.made).toBeLessThan(50_000);
    response.destroy();
    await vi.waitFor(() => expect(state.isStopped).toBe(true), 10_000);
  });

  it('sends an item without waiting for the next, and destroys an idle source', async () => {
    const response = await open('/idle');
    expect(String((await once(response, 'data'))[0])).toBe(`<items>${LAMP_XML}`);
    state.idle.push(LAMP);
    expect(String((await once(response, 'data'))[0])).toBe(LAMP_XML);
    response.destroy();
    await vi.waitFor(() => expect(state.idle.destroyed).toBe(true), 10_000);
  });

  it('does not run through the source for HEAD', async () => {
    Object.assign(state, { made: 0, isStopped: false });
    expect(await api.send('HEAD', '/endless', XML)).toMatchObject({ status: 200, type: XML_TYPE });
    await vi.waitFor(() => expect(state).toMatchObject({ isStopped: true, made: 0 }), 10_000);
  });

  const serializer = new ClassSerializerInterceptor(new Reflector());
  const wrap = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };
  const users = '[{"name":"Al!"},{"name":"Al!"}]';
  const wrapped = [
    `{"data":${users}}`,
    '<items><data><name>Al!</name></data><data><name>Al!</name></data></items>',
  ];
  it.each([
    [
      'a serializer',
      [serializer],
      [users, '<items><user><name>Al!</name></user><user><name>Al!</name></user></items>'],
    ],
    ['a serializer around an envelope', [serializer, wrap], wrapped],
    ['an envelope around a serializer', [wrap, serializer], wrapped],
  ])('serializes each item once with %s', async (_, interceptors, expected) => {
    const { get } = await serve(adapter, {
      controllers: [Routes],
      setup: (app) => void app.useGlobalInterceptors(...interceptors),
    });
    for (const path of ['/users', '/users-readable'])
      expect([(await get(path)).text, (await get(path, XML)).text]).toEqual(expected);
  });

  it("lets the app's interceptors map the items", async () => {
    async function* rename(items) {
      for await (const item of items) yield { ...item, name: 'X' };
    }
    const setup = (app) =>
      void app.useGlobalInterceptors({ intercept: (_, next) => next.handle().pipe(map(rename)) });
    const { get } = await serve(adapter, { controllers: [Routes], setup });
    expect((await get('/generator?n=1', XML)).text).toBe(
      '<items><product id="1"><name>X</name></product></items>',
    );
  });

  it("keeps Nest's own streaming on routes that declare no list", async () => {
    const { get } = await serve(adapter, { controllers: [NativeRoutes], xml: { routes: 'all' } });
    expect(await get('/tokens', XML)).toMatchObject({
      text: 'ab',
      type: 'text/plain; charset=utf-8',
    });
    expect(await get('/ndjson')).toMatchObject({
      text: `${LAMP_JSON}\n`,
      type: 'application/x-ndjson',
    });
    expect((await get('/ndjson', XML)).text).toBe(
      '<items><item><id>1</id><name>Lamp</name></item></items>',
    );
  });
});
