// Nest apps that share a server or a testing module.
import { BadRequestException, Controller, Get, Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { json } from 'express';
import { ApiXmlResponse, XmlModule } from 'nestjs-xml';
import { expect, it, vi } from 'vitest';
import { client, createApp } from '../support/app.js';
import { Note, notes, written } from './bodies.js';
import { deny, hidden } from './express.js';
import { FORMATS, server, start, TYPES } from './table.js';

@Controller()
class Replies {
  @Get('note')
  @ApiXmlResponse({ type: Note })
  note() {
    return { text: 'a' };
  }

  @Get('bad')
  @ApiXmlResponse({ type: Note })
  bad() {
    throw new BadRequestException('no');
  }
}

it.each(FORMATS)('an app that is mounted in another takes and answers %s', async (format) => {
  const controllers = [Replies, ...notes(vi.fn())];
  const { app: inner } = await createApp('express', { controllers });
  await inner.use(hidden(json()), deny).init();
  const api = await start({ main: (app) => app.use('/v1', server(inner)) }, 'express', controllers);
  const headers = { accept: TYPES[format], 'content-type': TYPES[format] };
  const note = written({ text: 'a' }, format);

  for (const path of ['/v1/note', '/note']) expect((await api.get(path, headers)).text).toBe(note);
  const bad = await api.get('/v1/bad', headers);
  expect([bad.status, bad.type]).toEqual([400, expect.stringContaining(TYPES[format])]);
  expect((await api.post('/v1/notes', note, headers)).status).toBe(403);
  expect((await api.post('/v1/notes', written({ text: 'b' }, format), headers)).status).toBe(201);
});

it.each(FORMATS)(
  "each app of a testing module holds %s to its middleware's limit",
  async (format) => {
    @Module({ imports: [XmlModule.forRoot()], controllers: notes(vi.fn()) })
    class AppModule {
      configure(consumer) {
        consumer.apply(json({ limit: '10kb' })).forRoutes('/');
      }
    }
    const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
    const statuses = [];
    for (let count = 0; count < 2; count++) {
      const app = module.createNestApplication({ bodyParser: false, logger: false });
      await app.listen(0, '127.0.0.1');
      const api = client(await app.getUrl());
      for (const size of [50, 50_000]) {
        const body = written({ text: 'x'.repeat(size) }, format);
        statuses.push((await api.post('/notes', body, { 'content-type': TYPES[format] })).status);
      }
      await app.close();
    }
    expect(statuses).toEqual([201, 413, 201, 413]);
  },
);
