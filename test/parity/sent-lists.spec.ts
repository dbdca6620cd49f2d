// Which of the async iterables in a result are read, and how often.
import { Readable } from 'node:stream';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Header,
  UseInterceptors,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { ApiXmlResponse, XmlAttribute, XmlNegotiated, XmlRoot } from 'nestjs-xml';
import { concatMap, delay, map, of, retry } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { ADAPTERS, JSON_TYPE, serve, XML } from '../support/app.js';

class Row {
  @XmlAttribute() @ApiProperty() id: number;
  @Exclude() secret: unknown;
}

@XmlRoot('report')
class Report {
  @ApiProperty() title: string;
  @ApiProperty({ type: [Row] }) @Type(() => Row) rows: Row[];
}

@XmlRoot('report')
class Renamed {
  @ApiProperty({ type: [Row], name: 'row_list' }) @Expose({ name: 'row_list' }) rows: Row[];
}

class Excluding {
  @Exclude() rows: unknown;
}

class Summary {
  toJSON() {
    return { title: 'a' };
  }
}

/** What every route does next. */
let handle: () => unknown;

@Controller()
class Routes {
  @Get('typed') @ApiXmlResponse({ type: Report }) typed() {
    return handle();
  }
  @Get('untyped') @ApiXmlResponse() untyped() {
    return handle();
  }
  @Get('negotiated') @XmlNegotiated() negotiated() {
    return handle();
  }
  @Get('renamed') @ApiXmlResponse({ type: Renamed }) renamed() {
    return handle();
  }
  @Get('rows') @ApiXmlResponse({ type: [Row] }) rows() {
    return handle();
  }
  @Get('vendor')
  @Header('content-type', 'application/vnd.x+json')
  @ApiXmlResponse({ type: Report })
  vendor() {
    return handle();
  }
  // Bound between two of the app's interceptors.
  @Get('between')
  @UseInterceptors({ intercept: (_, next) => next.handle() })
  @ApiXmlResponse({ type: Report })
  between() {
    return handle();
  }
}

const make = (type, properties) => Object.assign(new type(), properties);
const piping = (...operators) => ({ intercept: (_, next) => next.handle().pipe(...operators) });
const serializer = new ClassSerializerInterceptor(new Reflector());
const logging = piping();
const ROWS = [{ id: 1 }, { id: 2 }];

async function* generate(items: unknown[] = ROWS) {
  yield* items;
}
async function* failing() {
  yield await Promise.reject(new Error('lost the cursor'));
}
function live() {
  const read = vi.fn();
  const stream = new Readable({ objectMode: true, read });
  return { stream, isTouched: () => read.mock.calls.length > 0 || stream.destroyed };
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  async function start(...interceptors) {
    const api = await serve(adapter, {
      controllers: [Routes],
      setup: (app) => void app.useGlobalInterceptors(...interceptors),
    });
    const json = async (path, result: () => unknown) => {
      handle = result;
      return (await api.get(path)).json();
    };
    /** Gives the JSON, having compared both formats with what arrays give. */
    const sameAsArrays = async (path, result: (list) => unknown) => {
      const replies = async (list) => {
        handle = () => result(list);
        return [await api.get(path), await api.get(path, XML)].map(({ status, type, text }) => ({
          status,
          type,
          text,
        }));
      };
      const expected = await replies((items = ROWS) => items);
      expect(expected.map(({ status }) => status)).toEqual([200, 200]);
      expect(await replies(generate)).toEqual(expected);
      return JSON.parse(expected[0].text);
    };
    return { api, json, sameAsArrays };
  }

  describe('a handler with several results', () => {
    it.each(['/typed', '/between'])('is retried on %s', async (path) => {
      const { json } = await start(piping(retry(1)));
      const unread = live().stream;
      const results = [{ rows: failing() }, { rows: Readable.from(ROWS) }];
      expect(await json(path, () => results.shift())).toEqual({ rows: ROWS });

      const again = [{ rows: failing() }, { rows: generate([{ id: 1 }]), title: 'a' }];
      expect(await json(path, () => again.shift())).toEqual({ rows: [{ id: 1 }], title: 'a' });

      const bad = [{ a: failing() }, { a: failing(), b: unread }];
      expect(await json('/untyped', () => bad.shift())).toMatchObject({ statusCode: 500 });
      await vi.waitFor(() => expect(unread.destroyed).toBe(true), 10_000);
    });

    it('has a retried root stream serialized', async () => {
      const check = concatMap(async (rows: any) => {
        for await (const row of rows) expect(row.id).toBe(1);
        return rows;
      });
      const { json } = await start(serializer, piping(check, retry(1)));
      const rows = { [Symbol.asyncIterator]: () => generate([make(Row, { id: 1, secret: 's' })]) };
      const results = [failing(), rows];
      expect(await json('/rows', () => results.shift())).toEqual([{ id: 1 }]);
    });

    it.each([
      ['nothing else', []],
      ['a serializer', [serializer]],
      [
        'a late envelope',
        [
          serializer,
          piping(
            delay(1),
            map((data) => ({ data })),
          ),
        ],
      ],
    ])('has the last sent, with %s', async (_, interceptors) => {
      const { sameAsArrays } = await start(...interceptors);
      const secret = () => [make(Row, { id: 3, secret: 's' })];
      await sameAsArrays('/typed', (list) => of({ rows: [] }, { rows: list() }));
      await sameAsArrays('/negotiated', (list) => of({ rows: list() }, { title: 'a' }));
      await sameAsArrays('/rows', (list) => of(list(), list(), list(secret())));
      await sameAsArrays('/typed', (list) => of(list(), { rows: list(secret()) }));
    });
  });

  it('starts a root iterable again for each loop', async () => {
    const count = concatMap(async (rows: any) => {
      for await (const row of rows) expect(row).toBeDefined();
      for await (const row of rows) if (row) break;
      return rows;
    });
    const { json } = await start(piping(count));
    expect(await json('/rows', () => ({ [Symbol.asyncIterator]: generate }))).toEqual(ROWS);
  });

  describe('an iterable that the reply hides', () => {
    it.each([
      ['toJSON()', [], Summary, '/untyped'],
      ['toJSON(), though declared', [], Summary, '/typed'],
      ['toJSON(), under an interceptor', [logging], Summary, '/untyped'],
      ['@Exclude()', [serializer], Excluding, '/untyped'],
      ['@Exclude(), though declared', [logging, serializer], Excluding, '/typed'],
      ['@Exclude(), after an interceptor', [serializer, logging], Excluding, '/untyped'],
      ['an interceptor', [piping(map(() => ({ title: 'a' })))], class {}, '/untyped'],
    ])('is left alone behind %s', async (_, interceptors, type, path) => {
      const { api, json } = await start(...interceptors);
      const { stream, isTouched } = live();
      expect(await json(path, () => make(type, { title: 'a', rows: stream }))).toEqual({
        title: 'a',
      });
      expect((await api.get(path, XML)).text).toMatch(/^<\w+><title>a<\/title><\/\w+>$/);
      expect(isTouched()).toBe(false);
    });

    it.each([
      ['a serializer', [serializer]],
      ['an interceptor too', [logging, serializer]],
    ])('is left alone beside a list and in items, with %s', async (_, interceptors) => {
      const { json } = await start(...interceptors);
      const { stream, isTouched } = live();
      const rows = () => generate([make(Row, { id: 1, secret: stream })]);
      const sent = [{ id: 1 }];
      expect(await json('/untyped', () => make(Excluding, { rows: stream, sent: rows() }))).toEqual(
        { sent },
      );
      expect(await json('/untyped', () => ({ sent: rows() }))).toEqual({ sent });
      expect(await json('/rows', rows)).toEqual(sent);
      expect(isTouched()).toBe(false);
    });

    it('is warned of where there is no telling', async () => {
      const { api, json } = await start(logging);
      expect(await json('/untyped', () => make(class {}, { rows: generate() }))).toEqual({
        rows: {},
      });
      expect(api.logs.join()).toMatch(/is not read, .* declares as a list. \[wrong-type]/);
    });
  });

  describe('a list under another key', () => {
    it('is renamed', async () => {
      const { sameAsArrays } = await start(serializer);
      const sent = await sameAsArrays('/renamed', (list) => make(Renamed, { rows: list() }));
      expect(sent).toEqual({ row_list: ROWS });
    });

    it.each(['/typed', '/untyped'])('is behind a getter or toJSON() on %s', async (path) => {
      class Exposing {
        @Exclude() _rows: unknown;
        @Expose() get rows() {
          return this._rows;
        }
      }
      class Wrapping {
        _rows: unknown;
        toJSON() {
          return { rows: this._rows };
        }
      }
      for (const [type, ...interceptors] of [[Exposing, serializer], [Wrapping]]) {
        const { sameAsArrays } = await start(...interceptors);
        const sent = await sameAsArrays(path, (list) => make(type, { _rows: list() }));
        expect(sent).toEqual({ rows: ROWS });
      }
    });
  });

  it('goes into each object of a cyclic result once', async () => {
    class User {
      @Exclude() friends: User[];
    }
    const { sameAsArrays } = await start(serializer);
    await sameAsArrays('/untyped', (list) => {
      const users = Array.from({ length: 30 }, () => make(User, { posts: list() }));
      for (const user of users) user.friends = users;
      return { users, first: users[0] };
    });
  });

  it('gives the same items for a generator in two items, or fails', async () => {
    const { api, sameAsArrays } = await start();
    await sameAsArrays('/untyped', (list) => {
      const tags = list();
      return { rows: list([{ tags }, { tags }]) };
    });
    const tags = generate();
    handle = () => ({ tags, rows: generate([{ tags }]) });
    await expect(api.get('/untyped')).rejects.toThrow('aborted');
    expect(api.logs.join()).toContain('the same async iterable');
  });

  it.each(['/typed', '/untyped'])('runs no getter in search of a list on %s', async (path) => {
    const { json } = await start(serializer);
    const get = vi.fn();
    const hiding = (type) => Object.defineProperty(new type(), 'rows', { enumerable: true, get });
    expect(await json(path, () => hiding(Excluding))).toEqual({});
    expect(await (await start()).json(path, () => hiding(Summary))).toEqual({ title: 'a' });
    expect(get).not.toHaveBeenCalled();
  });

  it('takes a page or a web stream for a list only where one is declared', async () => {
    const { json } = await start();
    const page = { data: [1], has_more: true, [Symbol.asyncIterator]: generate };
    const body = new Blob(['hi']).stream();
    expect(await json('/untyped', () => ({ page, body }))).toEqual({
      page: { data: [1], has_more: true },
      body: {},
    });
    expect(body.locked).toBe(false);
    expect(await json('/typed', () => ({ rows: page }))).toEqual({ rows: ROWS });
  });

  it('sends a list whose use depends on the items of another', async () => {
    class Noted {
      rows: unknown[];
      @Transform(({ value, obj }) => (obj.rows.length > 0 ? value : undefined)) notes: unknown[];
    }
    const { sameAsArrays } = await start(serializer);
    const result = (list) => make(Noted, { rows: list(), notes: list(['a']) });
    expect(await sameAsArrays('/untyped', result)).toEqual({ rows: ROWS, notes: ['a'] });
  });

  it('leaves a Proxy to its traps', async () => {
    const { json } = await start();
    const hiding = new Proxy(
      { password: 'secret', rows: generate() },
      { get: (target, key) => (key === 'password' ? undefined : target[key]) },
    );
    expect(await json('/untyped', () => ({ hiding }))).toEqual({ hiding: { rows: {} } });
    const get = (target, key) => (key === 'constructor' ? expect.unreachable() : target[key]);
    expect(await json('/untyped', () => ({ strict: new Proxy({ a: 1 }, { get }) }))).toEqual({
      strict: { a: 1 },
    });
  });

  it('does not follow every way to objects that are shared', async () => {
    const ownKeys = vi.fn(Reflect.ownKeys);
    let level: object[] = [new Proxy({}, { ownKeys })];
    for (let depth = 0; depth < 6; depth++) level = Array.from({ length: 8 }, () => ({ level }));
    const { json } = await start(serializer);
    expect(await json('/untyped', () => make(Excluding, { rows: level }))).toEqual({});
    expect(ownKeys.mock.calls.length).toBeLessThan(1000);
  });

  it('does not start a source only to close it', async () => {
    const { json } = await start();
    const [open, last] = [vi.fn(generate), live().stream];
    await json('/untyped', () => ({ a: failing(), b: { [Symbol.asyncIterator]: open }, last }));
    await vi.waitFor(() => expect(last.destroyed).toBe(true), 10_000);
    expect(open).not.toHaveBeenCalled();
  });

  it("keeps a preset type's charset, and gives toJSON() an item's index", async () => {
    const { api, sameAsArrays } = await start();
    await sameAsArrays('/vendor', (list) => ({ rows: list() }));
    const item = { toJSON: (key) => key };
    expect(await sameAsArrays('/untyped', (list) => ({ keys: list([item, item]) }))).toEqual({
      keys: ['0', '1'],
    });
    expect((await api.get('/untyped')).type).toBe(JSON_TYPE);
  });
});
