import * as nest from '@nestjs/common';
import { expect, it } from 'vitest';
import {
  bodyParameter,
  fixedContentType,
  handlersOf,
  KEYS,
  ownStatus,
  read,
  returnType,
  takesResponse,
} from '../../../src/unpromised/nest/metadata.js';
import { ADAPTERS, serve } from '../../support/app.js';

const { Body, Controller, Get, Header, HttpCode, Post, Query, Redirect, Render, Res, Sse } = nest;
const interceptor = { intercept: (_, next) => next.handle() };
class Book {}

class Base {
  @Get('inherited') inherited() {}
  @Get('hidden') hidden() {}
}
@Controller()
class Books extends Base {
  @Post('create') create(
    @Query() _query: object,
    @Body('id') _id: string,
    @Body() book: Book,
  ): Book {
    return book;
  }
  @Post('fixed') @HttpCode(202) @Header('Content-Type', 'text/csv') fixed() {}
  @Get('moved') @Redirect('/there') moved(@Body('id') _id: string) {}
  @Get('page') @Render('page') page(@Res() _response) {}
  @Sse('events') @nest.UseInterceptors(interceptor) events() {}
  override hidden() {}
}
const { create, fixed, moved, page, events } = Books.prototype;

it('finds a key of its own for each decorator', () => {
  const keys = Object.values(KEYS);
  expect(keys).not.toContain(undefined);
  expect(new Set(keys).size).toBe(keys.length);
});

it('reads what each decorator was given', () => {
  expect(read(KEYS.path, create)).toBe('create');
  expect(read(KEYS.method, moved)).toBe(nest.RequestMethod.GET);
  expect(read(KEYS.redirect, moved)).toMatchObject({ url: '/there' });
  expect(read(KEYS.render, page)).toBe('page');
  expect([events, create].map((handler) => read(KEYS.sse, handler))).toEqual([true, undefined]);
  expect(read(KEYS.interceptors, events)).toEqual([interceptor]);
});

it('finds the parameters that take the whole body and the response, and the return type', () => {
  expect(bodyParameter(Books, 'create').type).toBe(Book);
  expect(bodyParameter(Books, 'moved')).toBeUndefined();
  expect(['page', 'create'].map((method) => takesResponse(Books, method))).toEqual([true, false]);
  expect(returnType(Books, 'create')).toBe(Book);
});

// Nest 11 has no schemas on parameters.
it.runIf('StandardSchemaValidationPipe' in nest)("finds a body's Standard Schema", async () => {
  const { z } = await import('zod');
  const schema = z.object({ title: z.string() });
  class Drafts {
    create(@Body({ schema } as any) _draft) {}
  }
  expect(bodyParameter(Drafts, 'create').standardSchema).toBe(schema);
});

it.each(ADAPTERS)('%s: agrees with Nest on routes, statuses and types', async (adapter) => {
  const api = await serve(adapter, { xml: false, controllers: [Books] });
  expect([...handlersOf(Books).keys()].join()).toBe('create,fixed,moved,page,events,inherited');
  expect((await api.get('/hidden')).status).toBe(404);
  expect((await api.get('/inherited')).status).toBe(ownStatus(Base.prototype.inherited));
  expect((await api.postJson('/create', {})).status).toBe(ownStatus(create));
  const { status, type } = await api.postJson('/fixed', {});
  expect([status, type.split(';')[0]]).toEqual([ownStatus(fixed), fixedContentType(fixed)]);
});
