import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiXmlResponse } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve, XML } from '../../support/app.js';

const textOf = (id) => `é${id}`.repeat(20_000 + id * 500);
const xmlOf = (id) => `<note>${textOf(id)}</note>`;

@Controller()
class Notes {
  @Get(':id')
  @ApiXmlResponse({ type: [String], root: { name: 'notes', item: 'note' } })
  get(@Param('id') id: string) {
    return [textOf(Number(id))];
  }
}

const isReply = (bytes, id) => String(bytes) === `<notes>${xmlOf(id)}</notes>`;
const start = (setup?) => serve('fastify', { controllers: [Notes], setup });

it('gives each of many clients its own reply', async () => {
  const api = await start();
  for (let round = 0; round < 3; round++) {
    const replies = await Promise.all(
      Array.from({ length: 40 }, (_, id) => api.get(`/${id}`, XML)),
    );
    expect(replies.every(({ bytes }, id) => isReply(bytes, id))).toBe(true);
  }
});

it.each([
  ['an onSend hook', 'onSend', (kept) => async (_, __, payload) => (kept.push(payload), payload)],
  [
    'a wrapper of end()',
    'onRequest',
    (kept) =>
      async (_, { raw }) => {
        const { end } = raw;
        raw.end = (bytes) => (kept.push(bytes), end.call(raw, bytes));
      },
  ],
  [
    'a trailer',
    'onRequest',
    (kept) => async (_, reply) =>
      void reply.trailer('x-sum', async (_, payload) => String(kept.push(payload))),
  ],
])('leaves alone the bytes that %s has kept', async (_, name, hook) => {
  const kept = [];
  const api = await start(
    (app) => void app.getHttpAdapter().getInstance().addHook(name, hook(kept)),
  );
  for (const id of [0, 1, 2]) await api.get(`/${id}`, XML);
  expect(kept.map(isReply)).toEqual([true, true, true]);
});

it('sends a reply that a handler has serialized and kept, and not a later one', async () => {
  const kept = new Map();
  @Controller()
  class Cached {
    @Get(':id')
    @ApiXmlResponse({ type: [String], root: { name: 'notes', item: 'note' } })
    get(@Param('id') id: string, @Res() reply) {
      if (!kept.has(id)) kept.set(id, reply.serialize([`é${id}`.repeat(2000)]));
      reply.type('application/xml').send(kept.get(id));
    }
  }
  const api = await serve('fastify', { controllers: [Cached] });
  for (const id of [1, 2, 1, 3, 2])
    expect((await api.get(`/${id}`, XML)).text).toBe(
      `<notes><note>${`é${id}`.repeat(2000)}</note></notes>`,
    );
});
