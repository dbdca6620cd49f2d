// An async iterable inside a reply, against an array with the same items.
import { once } from 'node:events';
import { get } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import * as common from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiProperty } from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as fc from 'fast-check';
import { ApiXmlResponse, XmlAttribute, XmlElement, XmlList, XmlRoot } from 'nestjs-xml';
import { map } from 'rxjs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { SEEDED } from '../support/arbitraries.js';
import { NEST_MAJOR } from '../support/nest.js';

const { ClassSerializerInterceptor, Controller, Get, NotFoundException } = common;

class Item {
  @XmlAttribute() @ApiProperty() id: number;
  @ApiProperty() @Transform(({ value }) => value && `${value}!`) title: string;
  @ApiProperty() @Exclude() secret: string;
  @ApiProperty() @Expose({ groups: ['admin'] }) email: string;
  @XmlList({ wrapper: 'tags' }) @ApiProperty({ type: [String] }) tags: string[];
  @XmlElement('part') @ApiProperty({ type: () => [Item] }) @Type(() => Item) parts: Item[];
}

class Channel {
  @ApiProperty() title: string;
  @ApiProperty() @Exclude() token: string;
  @XmlElement('item') @ApiProperty({ type: [Item] }) @Type(() => Item) items: Item[];
  @XmlList({ wrapper: 'archive' }) @ApiProperty({ type: [Item] }) @Type(() => Item) archive: Item[];
}

@XmlRoot('feed')
class Feed {
  @XmlAttribute({ list: true }) @ApiProperty({ type: [Number] }) codes: number[];
  @ApiProperty() @Type(() => Channel) channel: Channel;
  @ApiProperty({ type: [Channel] }) @Type(() => Channel) others: Channel[];
  @ApiProperty({ type: 'array', items: { type: 'array', items: { type: 'number' } } })
  grid: number[][];
}

class Result {
  @ApiProperty() ok: boolean;
  @ApiProperty() data: unknown;
}

/** What every route returns next. */
let result: unknown;

@Controller()
class Routes {
  @Get('feed') @ApiXmlResponse({ type: Feed }) feed() {
    return result;
  }
  @Get('latin')
  @ApiXmlResponse({ type: Feed, encoding: 'ISO-8859-1', selfClosing: false })
  latin() {
    return result;
  }
  @Get('wide') @ApiXmlResponse({ type: Feed, encoding: 'UTF-16' }) wide() {
    return result;
  }
  @Get('admin')
  @common.SerializeOptions({ groups: ['admin'] })
  @ApiXmlResponse({ type: Feed })
  admin() {
    return result;
  }
  @Get('untyped') @ApiXmlResponse() untyped() {
    return result;
  }
  @Get('list') @ApiXmlResponse({ type: [Feed] }) list(): Feed[] {
    return [result as Feed];
  }
  @Get('stream') @ApiXmlResponse({ type: [Feed] }) async *stream() {
    yield result;
  }
}

const make = (type, properties) => Object.assign(Object.create(type.prototype), properties);
const feedOf = (items, rest = {}, type: unknown = Channel) =>
  make(Feed, { channel: make(type, { title: 'News', token: 'secret', items, ...rest }) });
const ITEMS = [1, 2, 3].map((id) => ({ id, title: 'a', secret: 'secret', email: 'e' }));

async function* generate(items) {
  yield* items;
}

const text = fc.constantFrom('', 'a', 'é<&', '€\n');
const few = (each) => fc.array(each, { maxLength: 3 });
const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const maybeOf = (type, fields) =>
  fc.tuple(some(fields), fc.boolean()).map(([plain, is]) => (is ? make(type, plain) : plain));
const leaf = { id: fc.nat(9), title: text, secret: text, email: text, tags: few(text) };
const item = maybeOf(Item, { ...leaf, parts: few(maybeOf(Item, leaf)) });
const channel = maybeOf(Channel, {
  archive: few(item),
  title: text,
  token: text,
  items: few(item),
});
const feed = maybeOf(Feed, {
  grid: few(few(fc.nat(9))),
  others: few(channel),
  channel,
  codes: few(fc.nat(9)),
});

/** A frozen copy, in which `choices` say which arrays are what kind of stream. */
function streamed(value, choices: number[], at = { next: 0 }) {
  if (typeof value !== 'object') return value;
  const inner = (each) => streamed(each, choices, at);
  if (!Array.isArray(value)) {
    const entries = Object.entries(value).map(([key, each]) => [key, inner(each)]);
    return Object.freeze(make(value.constructor, Object.fromEntries(entries)));
  }
  const kinds = [Object.freeze, generate, (items) => Readable.from(items)];
  return kinds[choices[at.next++ % choices.length]](value.map(inner));
}

const serializer = (options?) => new ClassSerializerInterceptor(new Reflector(), options);
const mapping = (change) => ({ intercept: (_, next) => next.handle().pipe(map(change)) });
const using =
  (...interceptors) =>
  (app) =>
    void app.useGlobalInterceptors(...interceptors);
const withoutSecrets = (key, value) => (key === 'secret' ? undefined : value);

/** An item that has been made is sent, unless the reply waits for them all. */
function endless(state = { made: 0, isEnded: false }) {
  const items = (async function* () {
    try {
      for (; ; state.made++) yield { id: 1, title: 'x'.repeat(1000), secret: 'secret' };
    } finally {
      state.isEnded = true;
    }
  })();
  return { state, items };
}
const failing = (error) =>
  new Readable({
    objectMode: true,
    read() {
      this.destroy(error);
    },
  });
const idle = () => new Readable({ objectMode: true, read() {} });

describe.each(ADAPTERS)('on %s', (adapter) => {
  const start = (options = {}) => serve(adapter, { controllers: [Routes], ...options });
  const open = async ({ url }, headers) =>
    (await once(get(`${url}/feed`, { headers, agent: false }), 'response'))[0];

  /** Gives the text of both formats. */
  async function expectSame(api, path, withArrays, withStreams: () => unknown): Promise<string> {
    let texts = '';
    for (const headers of [XML, {}]) {
      const replyTo = async (value) => {
        result = value;
        const { status, type, bytes, headers: sent } = await api.get(path, headers);
        return { status, type, vary: sent.vary, body: bytes.toString('latin1') };
      };
      const expected = await replyTo(withArrays);
      expect(expected.status).toBe(200);
      expect(await replyTo(withStreams())).toEqual(expected);
      texts += expected.body;
    }
    return texts;
  }

  it.each([
    ['nothing else', {}],
    ['pretty', { xml: { pretty: true } }],
    ['a serializer', { setup: using(serializer()) }],
    ['two serializers', { setup: using(serializer(), serializer()), xml: { pretty: true } }],
    [
      'an envelope',
      {
        setup: using(
          serializer(),
          mapping((data) => ({ ok: true, data })),
        ),
        xml: { envelope: { type: Result, key: 'data' } },
      },
    ],
  ])('sends what arrays would give, with %s', async (_, options) => {
    const api = await start(options);
    const path = fc.constantFrom(
      '/feed',
      '/latin',
      '/wide',
      '/admin',
      '/untyped',
      '/list',
      '/stream',
    );
    const choices = fc.array(fc.nat(2), { minLength: 1, maxLength: 7 });
    await fc.assert(
      fc.property(path, feed, choices, async (path, value, choices) => {
        await expectSame(api, path, value, () => streamed(value, choices));
      }),
      { ...SEEDED, numRuns: 80 },
    );
  });

  describe('hides what is hidden in an array', () => {
    class Shortened extends Channel {
      @Transform(({ value }) => value.slice(0, 2)) declare items: Item[];
    }
    class Picked extends Channel {
      @Transform(({ value }) => {
        const picked = [];
        value.forEach((each) => each?.id !== 2 && picked.push(each));
        return picked;
      })
      declare items: Item[];
    }
    class Counted extends Channel {
      @Expose() get count() {
        return this.items.length;
      }
    }
    class Renamed extends Channel {
      @Expose({ name: 'entries' }) declare items: Item[];
    }
    class Hidden extends Channel {
      @Exclude() declare items: Item[];
    }
    class Summary extends Channel {
      toJSON() {
        return { items: this.items.map(({ id }) => ({ id })) };
      }
    }
    class Subclass extends ClassSerializerInterceptor {
      async intercept(context, next) {
        const results = await super.intercept(context, next);
        return results.pipe(map((all) => ({ channel: { items: all.channel.items.slice(1) } })));
      }
    }
    const schema = z.object({
      channel: z.object({ items: z.array(z.object({ id: z.number() })) }),
    });
    const ofAdapter = {
      express: (app) => app.set('json replacer', withoutSecrets),
      fastify: (app) =>
        app
          .getHttpAdapter()
          .getInstance()
          .setReplySerializer((all) => JSON.stringify(all, withoutSecrets)),
    };
    const responseSchema = (app) =>
      app
        .getHttpAdapter()
        .getInstance()
        .addHook('onRoute', (route) => {
          route.schema = { response: { 200: z.toJSONSchema(schema, { target: 'draft-7' }) } };
        });
    const ways: [string, (app) => unknown, unknown?][] = [
      ...[Channel, Shortened, Picked, Counted, Renamed, Hidden].map((type): any => [
        `by the serializer in ${type.name}`,
        using(serializer()),
        type,
      ]),
      ['by a serializer with a type', using(serializer({ type: Feed }))],
      ['by a serializer that checks for circles', using(serializer({ enableCircularCheck: true }))],
      ['by a subclass of the serializer', using(new Subclass(new Reflector()))],
      ['by toJSON()', () => {}, Summary],
      ['by an interceptor', using(mapping((all) => schema.parse(all)))],
      ["by the adapter's serializer", ofAdapter[adapter]],
    ];
    if (adapter === 'fastify') ways.push(['by a response schema', responseSchema]);
    if (NEST_MAJOR >= 12) {
      const standard = new common.StandardSchemaSerializerInterceptor(new Reflector(), { schema });
      ways.push(['by a Standard Schema', using(standard)]);
    }

    it.each(ways.map(([way, setup, type]) => ({ way, setup, type })))(
      '$way',
      async ({ setup, type }) => {
        const api = await start({ setup: (app) => void setup(app) });
        const texts = await expectSame(api, '/feed', feedOf(ITEMS, {}, type), () =>
          feedOf(generate(ITEMS), {}, type),
        );
        expect(texts).not.toMatch(/"secret":|<secret>/);
      },
    );
  });

  it.runIf(adapter === 'express').each(['json spaces', 'json escape'])(
    'follows %s',
    async (name) => {
      const api = await start({ setup: (app) => void app.set(name, 2) });
      const items = [{ title: '<' }];
      await expectSame(api, '/feed', feedOf(items), () => feedOf(generate(items)));
    },
  );

  describe.each([
    ['no interceptor', undefined],
    ['ClassSerializerInterceptor', using(serializer())],
  ])('with %s', (_, setup) => {
    let api;
    beforeAll(async () => void (api = await start({ setup })));

    it.each([XML, {}])(
      'waits for a slow client, and ends all when it leaves: %o',
      async (headers) => {
        const [{ state, items }, archive] = [endless(), idle()];
        result = make(Feed, { channel: make(Channel, { items, archive }) });
        const response = await open(api, headers);
        await vi.waitFor(async () => {
          const before = state.made;
          await sleep(100);
          expect(state.made).toBe(before);
        }, 10_000);
        expect(state.made).toBeLessThan(50_000);
        expect(String(response.read()).includes('secret')).toBe(!setup);
        response.destroy();
        await vi.waitFor(
          () => expect([state.isEnded, archive.destroyed]).toEqual([true, true]),
          10_000,
        );
      },
    );

    it('streams a later list too, and starts it only when the earlier has ended', async () => {
      const [items, { state, items: archive }] = [idle(), endless()];
      items.push({ id: 1 });
      result = feedOf(items, { archive });
      const response = await open(api, XML);
      expect(String((await once(response, 'data'))[0])).toMatch(/<item id="1"\/>$/);
      expect(state.made).toBe(0);
      items.push(null);
      expect(String((await once(response, 'data'))[0])).toMatch(/^<archive>/);
      response.destroy();
      await vi.waitFor(() => expect(state.isEnded).toBe(true), 10_000);
    });

    it('makes a failure before the first item a normal error, and ends the rest', async () => {
      const archive = idle();
      result = feedOf(failing(new NotFoundException()), { archive });
      expect(await api.get('/feed', XML)).toMatchObject({
        status: 404,
        text: expect.stringMatching(/^<error>/),
      });
      await vi.waitFor(() => expect(archive.destroyed).toBe(true), 10_000);
    });

    it.each([XML, {}])('cuts the connection for a later failure: %o', async (headers) => {
      const waiting = idle();
      const first = async function* () {
        yield ITEMS[0];
        waiting.destroy(new Error('lost the cursor'));
        await sleep(1);
      };
      result = make(Feed, { channel: make(Channel, { items: first(), archive: waiting }) });
      await expect(api.get('/feed', headers)).rejects.toThrow('aborted');

      const [parts, archive] = [idle(), idle()];
      const items = generate([ITEMS[0], { tags: failing(new Error('no tags')), parts }]);
      result = feedOf(items, { archive });
      await expect(api.get('/feed', headers)).rejects.toThrow('aborted');
      await vi.waitFor(() => expect(parts.destroyed && archive.destroyed).toBe(true), 10_000);
      expect(api.logs.join()).toContain('lost the cursor');
    });

    it('does not run through the source for HEAD', async () => {
      const { state, items } = endless();
      result = feedOf(items);
      expect((await api.send('HEAD', '/feed', XML)).status).toBe(200);
      await vi.waitFor(() => expect(state).toEqual({ isEnded: true, made: 0 }), 10_000);
    });

    it('sends a stream that is in the result twice, and any number of streams', async () => {
      const twice = (items) => feedOf(items, { archive: items });
      await expectSame(api, '/feed', twice(ITEMS), () => twice(generate(ITEMS)));
      const many = (list) => ({
        others: Array.from({ length: 50 }, () => ({ items: list(ITEMS) })),
      });
      await expectSame(
        api,
        '/feed',
        many((items) => items),
        () => many(generate),
      );
    });
  });

  it('stops collecting when the client leaves, and shows no interceptor the part', async () => {
    const seen = vi.fn();
    const api = await start({ setup: using(mapping(seen)) });
    const [{ state, items }, archive] = [endless(), idle()];
    result = feedOf(items, { archive });
    const request = get(`${api.url}/feed`, { agent: false }).on('error', () => {});
    await vi.waitFor(() => expect(state.made).toBeGreaterThan(0), { interval: 1, timeout: 10_000 });
    request.destroy();
    await vi.waitFor(
      () => expect([state.isEnded, archive.destroyed]).toEqual([true, true]),
      10_000,
    );
    await api.get('/missing');
    expect([seen.mock.calls, api.logs]).toEqual([[], []]);
  });

  it('lets the items choose the member of a union', async () => {
    const member = (name, type) => ({
      type: 'object',
      xml: { name },
      properties: { values: { type: 'array', items: { type } } },
    });
    @Controller()
    class Unions {
      @Get()
      @ApiXmlResponse({ schema: { oneOf: [member('words', 'string'), member('sums', 'number')] } })
      find() {
        return result;
      }
    }
    const api = await start({ controllers: [Unions] });
    const texts = await expectSame(api, '/', { values: [1] }, () => ({ values: generate([1]) }));
    expect(texts).toMatch(/^<sums>/);
  });

  it('declares xsi on a nil item, where the root has gone without it', async () => {
    const api = await start();
    result = feedOf(generate([ITEMS[0], null]));
    expect((await api.get('/feed', XML)).text).toMatch(/^<feed>.*<item xmlns:xsi="\S+" xsi:nil/);
  });

  it('is not led in circles by an untyped result', async () => {
    class Node {
      @Exclude() peers: Node[];
    }
    const peers = Array.from({ length: 20 }, () => new Node());
    for (const each of peers) each.peers = peers;
    const api = await start({ setup: using(serializer()) });
    await expectSame(api, '/untyped', { peers, ids: [1] }, () => ({ peers, ids: generate([1]) }));
  });

  it('sends a promise as JSON does, with a warning', async () => {
    const api = await start();
    result = { channel: Promise.resolve({ title: 'News' }) };
    expect((await api.get('/feed')).text).toBe('{"channel":{}}');
    expect((await api.get('/feed', XML)).text).toBe('<feed><channel/></feed>');
    expect(api.logs.join()).toContain('the value is a promise');
  });

  it('keeps the status of an error that holds a promise', async () => {
    const api = await start();
    result = Promise.reject(new NotFoundException({ cause: Promise.resolve() }));
    (result as Promise<unknown>).catch(() => {});
    for (const accept of ['application/xml', 'application/problem+xml'])
      expect((await api.get('/feed', { accept })).status).toBe(404);
  });

  it('leaves a route alone that is not decorated', async () => {
    @Controller()
    class Plain {
      @Get() find() {
        return { items: generate(ITEMS) };
      }
    }
    const api = await start({ controllers: [Plain], xml: { routes: 'all' } });
    expect((await api.get('/')).text).toBe('{"items":{}}');
    expect((await api.get('/', XML)).text).toMatch(/^<\w+><items\/><\/\w+>$/);
  });
});
