// A streamed route's items go through the same doors in both formats.
import * as nest from '@nestjs/common';
import { APP_PIPE, REQUEST } from '@nestjs/core';
import { ApiExtraModels, ApiProperty, getSchemaPath } from '@nestjs/swagger';
import { ApiXmlBody, XmlElement, XmlItems, XmlRoot } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADAPTERS, serve } from '../support/app.js';
import { Channel, Feed, feedJson, feedXml, Item, serveFeed } from '../support/streamed-bodies.js';

const { Controller, HostParam, Inject, Injectable, Post, Scope, UsePipes, ValidationPipe } = nest;

const collect = async (items) => {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
};
const tag = (name) => ({ transform: (item) => ({ ...item, by: [...(item.by ?? []), name] }) });

describe.each(ADAPTERS)('%s', (adapter) => {
  describe.each(['XML', 'JSON'])('%s', (format) => {
    const send = (api, xml, json, headers?) =>
      format === 'XML' ? api.post('/', xml, headers) : api.postJson('/', json, headers);
    const sendFeed = (api, ids, headers?) => send(api, feedXml(...ids), feedJson(...ids), headers);
    const place = (index, line) =>
      `Item at index ${index}${format === 'XML' ? `, line ${line}` : ''}`;

    it('gives the items, and the rest as the document', async () => {
      const api = await serveFeed(adapter);
      expect((await sendFeed(api, [1, 2])).json().document).toEqual(feedJson());
      expect(api.seen).toEqual([{ id: 1 }, { id: 2 }]);
      expect(api.logs).toEqual([]);
    });

    it('validates and transforms each item with a global ValidationPipe', async () => {
      const pipe = new ValidationPipe({ transform: true, validateCustomDecorators: true });
      const api = await serveFeed(adapter, { setup: (app) => app.useGlobalPipes(pipe) });
      expect((await sendFeed(api, [1, 2, 0, 4])).json()).toEqual({
        statusCode: 400,
        error: 'Bad Request',
        message: [`${place(2, 4)}: id must not be less than 1`],
      });
      expect(api.seen.map((item) => item instanceof Item)).toEqual([true, true]);
      expect(api.errors[0]).toBeInstanceOf(nest.BadRequestException);
    });

    it("runs every kind of pipe in Nest's order, and none on the stream", async () => {
      @Injectable({ scope: Scope.REQUEST })
      class Caller {
        names = [];
        constructor(@Inject(REQUEST) readonly request) {}
      }
      @Injectable()
      class ScopedPipe {
        constructor(private readonly caller: Caller) {}
        transform(item) {
          this.caller.names.push(item.id);
          return tag(this.caller.request.headers['x-name']).transform(item);
        }
      }
      @Injectable()
      class InjectedPipe {
        constructor(@Inject('NAME') private readonly name) {}
        transform = (item) => tag(this.name).transform(item);
      }
      @Injectable({ scope: Scope.TRANSIENT })
      class TransientPipe {
        name = 'transient';
        transform(item) {
          return tag(this.name).transform(item);
        }
      }
      @Controller()
      @UsePipes(tag('controller'))
      class Feeds {
        constructor(private readonly caller: Caller) {}
        @Post()
        @UsePipes(tag('method'), TransientPipe)
        @ApiXmlBody({ type: Feed, stream: 'channel.items' })
        async upload(@XmlItems(InjectedPipe, ScopedPipe, tag('own')) items, @HostParam() hosts) {
          const [{ by }] = await collect(items);
          return { by: by.join(' '), names: this.caller.names, hosts };
        }
      }
      const api = await serve(adapter, {
        controllers: [Feeds],
        providers: [
          Caller,
          { provide: 'NAME', useValue: 'injected' },
          { provide: APP_PIPE, useValue: tag('app') },
          { provide: APP_PIPE, useClass: ScopedPipe, scope: Scope.REQUEST },
        ],
        setup: (app) => app.useGlobalPipes(tag('global')),
      });
      for (const name of ['ann', 'bob'])
        expect((await sendFeed(api, [7], { 'x-name': name })).json()).toEqual({
          by: `app global ${name} controller method transient injected ${name} own`,
          names: [7, 7],
          hosts: {},
        });
    });

    it.each([Scope.DEFAULT, Scope.TRANSIENT, Scope.REQUEST])(
      'creates a pipe of scope %s that only @XmlItems names',
      async (scope) => {
        @Injectable({ scope })
        class Named {
          constructor(@Inject('NAME') private readonly name) {}
          transform(_item, { type, metatype }) {
            return `${this.name} ${type} ${metatype.name}`;
          }
        }
        const providers = [{ provide: 'NAME', useValue: 'a' }];
        const api = await serveFeed(adapter, { pipes: [Named], providers });
        await sendFeed(api, [1]);
        expect(api.seen).toEqual(['a body Item']);
      },
    );

    it("never changes a pipe's exception, and passes on one of the app's own class", async () => {
      class Refused extends nest.ConflictException {}
      const errors = [new nest.HttpException('no', 422), new Refused('mine')];
      const transform = ({ id }) => Promise.reject(errors[id]);
      const api = await serveFeed(adapter, { pipes: [{ transform }] });
      for (let round = 0; round < 2; round++)
        expect((await sendFeed(api, [0])).json()).toEqual({
          statusCode: 422,
          message: `${place(0, 2)}: no`,
        });
      await sendFeed(api, [1]);
      expect(api.errors[2]).toBe(errors[1]);
    });

    it('has the current parent last, on a path through other lists', async () => {
      @XmlRoot('feeds')
      class Many {
        @XmlElement('channel') @ApiProperty({ type: [Channel] }) channels: Channel[];
      }
      const api = await serveFeed(adapter, {
        body: { type: Many, stream: 'channels.items' },
        async handle(items, seen) {
          for await (const { id } of items) seen.push(items.document.channels.at(-1).title + id);
          return items.document;
        },
      });
      const reply = await send(
        api,
        '<feeds><channel><title>a</title><item id="1"/><item id="2"/></channel><channel><title>b</title></channel><channel><title>c</title><item id="3"/></channel></feeds>',
        {
          channels: [
            { title: 'a', items: [{ id: 1 }, { id: 2 }] },
            { title: 'b', items: [] },
            { title: 'c', items: [{ id: 3 }] },
          ],
        },
      );
      expect(api.seen).toEqual(['a1', 'a2', 'c3']);
      expect(reply.json()).toEqual({ channels: [...'abc'].map((title) => ({ title, items: [] })) });
    });

    it('tells pipes the class of each member of a union', async () => {
      @XmlRoot('note')
      class Note {
        @ApiProperty() text: string;
      }
      const oneOf = [Item, Note].map((type) => ({ $ref: getSchemaPath(type) }));
      @ApiExtraModels(Item, Note)
      @XmlRoot('log')
      class Log {
        @XmlElement() @ApiProperty({ type: 'array', items: { oneOf } }) entries: unknown[];
      }
      const api = await serveFeed(adapter, {
        body: { type: Log, stream: 'entries' },
        pipes: [{ transform: (_, { metatype }) => metatype }],
      });
      await send(api, '<log><note><text>a</text></note><item id="1"/></log>', {
        entries: [{ text: 'a' }, { id: 1 }],
      });
      expect(api.seen).toEqual([Note, Item]);
      expect((await api.postJson('/', { entries: [5] })).json().message).toMatch(/index 0.*none/);
    });

    it('tells pipes the type of scalar items, and the Standard Schema of an item', async () => {
      const pipes = [{ transform: (_, { metatype, schema }) => schema ?? metatype }];
      const numbers = await serveFeed(adapter, { body: { type: [Number], stream: true }, pipes });
      await send(numbers, '<items><item>1</item></items>', [1]);
      expect(numbers.seen).toEqual([Number]);

      const standardSchema = z.object({ id: z.number() });
      const body = { standardSchema, isArray: true, stream: true };
      const api = await serveFeed(adapter, { body, pipes });
      await send(api, '<items><item><id>1</id></item></items>', [{ id: 1 }]);
      expect(api.seen[0]).toBe(standardSchema);
    });

    it('refuses a body that lacks a required part of the path', async () => {
      const reply = await send(await serveFeed(adapter), '<feed/>', {});
      expect([reply.status, reply.json().message]).toEqual([
        400,
        'Expected an object at "channel", but found nothing',
      ]);
    });

    it('takes an empty body only with required: false', async () => {
      const headers = format === 'XML' ? { 'content-type': 'application/xml' } : {};
      const [strict, lax] = [
        await serveFeed(adapter),
        await serveFeed(adapter, { body: { required: false } }),
      ];
      expect((await strict.send('POST', '/', headers, '')).json().message).toMatch(/is empty/);
      expect((await lax.send('POST', '/', headers, '')).json()).toEqual({ count: 0 });
    });
  });

  it.each([[null], [[{ id: -1 }]], [5]])(
    'keeps the JSON item %j from passing a ValidationPipe',
    async (item) => {
      const api = await serveFeed(adapter, {
        pipes: [new nest.ValidationPipe({ transform: true })],
      });
      const reply = await api.postJson('/', { channel: { title: 'News', items: [item] } });
      expect([reply.json().message, api.seen]).toEqual([
        'Item at index 0: It matches none of the types that this list allows',
        [],
      ]);
    },
  );

  it('streams the alternatives of a repeated choice', async () => {
    const side = { type: 'string', xml: { 'x-choice': 'one' } };
    const items = {
      type: 'object',
      properties: { a: side, b: side },
      xml: { 'x-nodeType': 'none' },
    };
    const schema = {
      type: 'object',
      properties: { all: { type: 'array', items } },
      xml: { name: 'r' },
    };
    const api = await serveFeed(adapter, { body: { schema, stream: 'all' } });
    const all = [{ a: '1' }, { b: '2' }];
    expect((await api.post('/', '<r><a>1</a><b>2</b></r>')).status).toBe(201);
    expect((await api.postJson('/', { all })).status).toBe(201);
    expect(api.seen).toEqual([...all, ...all]);
  });

  it('refuses JSON whose path holds no list', async () => {
    const api = await serveFeed(adapter);
    const messageFor = async (body) => (await api.postJson('/', body)).json().message;
    for (const [items, found] of [
      [{ id: 1 }, 'an object'],
      ['a', 'a string'],
      [null, 'null'],
      [undefined, 'nothing'],
    ])
      expect(await messageFor({ channel: { items } })).toBe(
        `Expected a list at "channel.items", but found ${found}`,
      );
    expect(await messageFor([])).toBe('Expected an object as the body, but found a list');
  });

  it('does not take JSON that nothing has parsed for an empty body', async () => {
    const api = await serveFeed('express', {
      body: { required: false },
      options: { bodyParser: false },
    });
    expect((await api.postJson('/', feedJson(1))).status).toBe(415);
    expect((await api.post('/', feedXml(1))).json().count).toBe(1);
  });

  it('documents the route like one that is not streamed', async () => {
    @Controller()
    class Feeds {
      @Post() @ApiXmlBody({ type: Feed }) upload(@nest.Body() _feed: Feed) {}
    }
    const [whole, streamed] = [
      (await serve(adapter, { controllers: [Feeds] })).document(),
      (await serveFeed(adapter)).document(),
    ];
    expect(streamed.paths['/'].post).toEqual(whole.paths['/'].post);
    expect(streamed.components).toEqual(whole.components);
  });
});
