// An app's mistake that shows only during a request names the route that has it.
import { Controller, Get } from '@nestjs/common';
import { ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { feedXml, Item, serveFeed } from '../../support/streamed-bodies.js';

const takeOne = async (items) => {
  for await (const item of items) return item;
};

describe.each(ADAPTERS)('%s', (adapter) => {
  it('names the route whose loop begins after the reply', async () => {
    let kept;
    const api = await serveFeed(adapter, { handle: (items) => void (kept = items) });
    await api.post('/', feedXml(1));
    await expect(takeOne(kept)).rejects.toThrow(/^nestjs-xml: Feeds\.upload: the reply was sent/);
  });

  it('names the route that loops twice', async () => {
    const api = await serveFeed(adapter, {
      handle: async (items) => (await takeOne(items), takeOne(items)),
    });
    await api.post('/', feedXml(1));
    expect(api.errors[0].message).toMatch(/^nestjs-xml: Feeds\.upload: the items can be looped/);
  });

  it('names the route whose serializer does not write JSON', async () => {
    @Controller()
    class Items {
      @Get()
      @ApiXmlResponse({ type: Item })
      find() {
        return { id: 1 };
      }
    }
    const errors = [];
    const api = await serve(adapter, {
      controllers: [Items],
      setup(app) {
        const server = app.getHttpAdapter().getInstance();
        if (adapter === 'fastify') server.setReplySerializer(() => 'id=1');
        else
          server.response.json = function () {
            return this.send('id=1');
          };
        app.useGlobalFilters({
          catch(error, host) {
            errors.push(error);
            const reply = host.switchToHttp().getResponse();
            (reply.raw ?? reply).writeHead(500).end();
          },
        });
      },
    });
    expect((await api.get('/', XML)).status).toBe(500);
    expect(errors[0].message).toMatch(/^nestjs-xml: Items\.find: the app's serializer/);
  });
});
