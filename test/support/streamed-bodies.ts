// A feed with a streamed route, and clients that send a body bit by bit.
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { Controller, Get, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { IsInt, Min } from 'class-validator';
import { ApiXmlBody, XmlAttribute, XmlElement, XmlItems, XmlRoot } from 'nestjs-xml';
import { onTestFinished } from 'vitest';
import { serve } from './app.js';

@XmlRoot('item')
export class Item {
  @IsInt() @Min(1) @XmlAttribute() @ApiProperty() id: number;
  @ApiProperty({ required: false }) name?: string;
}
export class Channel {
  @ApiProperty() title: string;
  @XmlElement('item') @ApiProperty({ type: [Item] }) items: Item[];
}
@XmlRoot('feed')
export class Feed {
  @ApiProperty() channel: Channel;
}

export const HEAD = '<feed><channel><title>News</title>\n';
export const TAIL = '</channel></feed>';
export const itemsXml = (...ids) => ids.map((id) => `<item id="${id}"/>\n`).join('');
export const feedXml = (...ids) => HEAD + itemsXml(...ids) + TAIL;
export const feedJson = (...ids) => ({
  channel: { title: 'News', items: ids.map((id) => ({ id })) },
});

/** Serves `POST /`. What the loop took is in `seen`, and what it threw in `errors`. */
export async function serveFeed(adapter, { body = {}, pipes = [], handle, ...app }: any = {}) {
  const [seen, errors] = [[], []];
  const takeAll = async (items) => {
    for await (const item of items) seen.push(item);
    return { count: seen.length, document: items.document };
  };
  @Controller()
  class Feeds {
    @Post()
    @ApiXmlBody(
      body.standardSchema || body.schema ? body : { type: Feed, stream: 'channel.items', ...body },
    )
    async upload(@XmlItems(...pipes) items) {
      try {
        return await (handle ?? takeAll)(items, seen);
      } catch (error) {
        errors.push(error);
        throw error;
      }
    }
    @Get() ping() {
      return 'pong';
    }
  }
  return { seen, errors, ...(await serve(adapter, { controllers: [Feeds], ...app })) };
}

/** A request whose body is still to be written. */
export function upload(url, headers = {}, agent: any = false) {
  const sending = request(url, {
    method: 'POST',
    headers: { 'content-type': 'application/xml', ...headers },
    agent,
  }).on('error', () => {});
  sending.flushHeaders();
  onTestFinished(() => void sending.destroy());
  const reply = once(sending, 'response').then(async ([response]) => ({
    status: response.statusCode,
    headers: response.headers,
    text: await text(response),
  }));
  reply.catch(() => {});
  return { sending, reply };
}
