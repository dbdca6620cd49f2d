import { Body, Controller, Post } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, XmlRoot } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve } from '../../support/app.js';

@XmlRoot('note')
class Note {
  @ApiProperty() text: string;
}

@Controller()
class Routes {
  @Post() @ApiXmlBody({ type: Note }) receive(@Body() { text }: Note) {
    return { length: text.length };
  }
}

const controllers = [Routes];
const RECIPES = {
  express: () =>
    serve('express', { controllers, setup: (app) => app.useBodyParser('json', { limit: '5mb' }) }),
  fastify: () => serve(new FastifyAdapter({ bodyLimit: 5_000_000 }), { controllers }),
};

it.each(Object.keys(RECIPES))("raises both limits on %s by the manual's recipe", async (name) => {
  const api = await RECIPES[name]();
  const text = 'x'.repeat(4_000_000);
  const replies = [
    await api.post('/', `<note><text>${text}</text></note>`),
    await api.postJson('/', { text }),
  ];
  expect(replies.map((reply) => reply.json())).toEqual(Array(2).fill({ length: text.length }));
});
