import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  SerializeOptions,
  UseInterceptors,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { Exclude, Expose } from 'class-transformer';
import { ApiXmlResponse, XmlRoot } from 'nestjs-xml';
import { map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';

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

const both = async (api, path) => [(await api.get(path)).text, (await api.get(path, XML)).text];

describe.each(ADAPTERS)('on %s', (adapter) => {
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
