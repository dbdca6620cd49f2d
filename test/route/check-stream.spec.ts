import { Body, Controller, Post, RawBody, ValidationPipe } from '@nestjs/common';
import { RouteSchema } from '@nestjs/platform-fastify';
import { ApiProperty } from '@nestjs/swagger';
import { Expose } from 'class-transformer';
import { ApiXmlBody, XmlItems } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { createApp } from '../support/app.js';
import { Feed, Item } from '../support/streamed-bodies.js';

async function start(options, parameters = [XmlItems()], more = [], adapter = 'express') {
  @Controller()
  class Feeds {
    @Post() upload() {}
  }
  const { prototype } = Feeds;
  parameters.forEach((decorate, index) => decorate(prototype, 'upload', index));
  for (const decorate of [...(options ? [ApiXmlBody(options)] : []), ...more])
    decorate(prototype, 'upload', Object.getOwnPropertyDescriptor(prototype, 'upload'));
  await (await createApp(adapter, { controllers: [Feeds] })).app.init();
}

const LIST = { type: [Item], stream: true };
const WHOLE_SCHEMA = { standardSchema: z.array(z.object({ id: z.number() })), stream: true };

class Renamed {
  @Expose({ name: 'line_items' }) @ApiProperty({ type: [Item] }) lines: Item[];
}
const ORDER = z.object({ lines: z.array(z.object({ qty: z.number() })) });

it.each<[string, object, any[]?]>([
  ['@Expose renames Renamed.lines to "line_items"', { type: Renamed, stream: 'lines' }],
  ['cannot be taken apart', { standardSchema: ORDER, isArray: true, stream: 'lines' }],
  ['cannot go with "xsd"', { ...LIST, xsd: 'feed.xsd' }],
  ['needs a type or a schema', { stream: true }],
  ['the root cannot be streamed', { type: Feed, stream: true }],
  ['has no property "item". It has the list "items"', { type: Feed, stream: 'channel.item' }],
  ['"stream" must be true, or', { ...LIST, stream: '' }],
  ['@XmlItems needs "stream"', { type: [Item] }],
  ['@XmlItems needs "stream"', { ...LIST, stream: false }],
  ['@XmlItems needs "stream"', undefined],
  ['needs a parameter with @XmlItems', LIST, []],
  ['@XmlItems is given twice', LIST, [XmlItems(), XmlItems()]],
  ['get nothing of a streamed body', LIST, [XmlItems(), Body()]],
  ['get nothing of a streamed body', LIST, [XmlItems(), Body('title')]],
  ['get nothing of a streamed body', LIST, [XmlItems(), RawBody()]],
  ['takes only pipes', LIST, [XmlItems('channel.items' as any)]],
  ['nothing would validate the items', WHOLE_SCHEMA],
])('refuses to start: %s', async (problem, options, parameters) => {
  const { message } = await start(options, parameters).then(expect.unreachable, (error) => error);
  expect(message).toContain('nestjs-xml: Feeds.upload: ');
  expect(message).toContain(problem);
});

it('takes a Standard Schema of the whole body if the items have a pipe', async () => {
  await start(WHOLE_SCHEMA, [XmlItems(ValidationPipe)]);
});

it('refuses a Fastify body schema', async () => {
  const schema = RouteSchema({ body: { type: 'array' } });
  await expect(start(LIST, undefined, [schema], 'fastify')).rejects.toThrow(
    'Feeds.upload: "stream" cannot go with a Fastify body schema',
  );
});
