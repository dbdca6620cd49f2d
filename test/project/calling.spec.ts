// Runs the code of docs/calling.md against a partner on loopback.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { HttpModule, HttpService } from '@nestjs/axios';
import { Test } from '@nestjs/testing';
import { afterAll, describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';

const blocks = [...readFileSync('docs/calling.md', 'utf8').matchAll(/^```ts\n([^]*?)^```/gm)];
const code = blocks.map(([, block]) => block).join('\n');
const page = await import(join(scratch({ 'page.ts': code }), 'page.ts'));

const quote = (price: number): string => `<quote id="7">
  <city>Köln</city>
  <price>${price}</price>
  <validUntil>2031-04-05T10:00:00Z</validUntil>
</quote>`;
const OFFERS = '<offer sku="ä"><price>2</price></offer>'.repeat(5000);
const FEED = `<feed><shop><currency>EUR</currency>${OFFERS}</shop></feed>`;
const LATIN = { 'content-type': 'text/xml; charset=ISO-8859-1' };
const REPLIES: Record<string, [number, Record<string, string>, string | Buffer]> = {
  '/quote': [200, {}, quote(5)],
  '/latin': [200, LATIN, Buffer.from(quote(5), 'latin1')],
  '/odd-type': [200, { 'content-type': 'xml' }, quote(5)],
  '/fault': [422, {}, '<fault code="closed"><reason>No route</reason></fault>'],
  '/invalid': [200, {}, quote(-1)],
  '/proxy': [502, { 'content-type': 'text/html' }, '<html><body>Bad gateway</body></html>'],
  '/huge': [200, {}, quote(5) + ' '.repeat(2 ** 20)],
  '/feed': [200, { ...LATIN, 'content-encoding': 'gzip' }, gzipSync(Buffer.from(FEED, 'latin1'))],
  '/cut': [200, {}, FEED.slice(0, -'</shop></feed>'.length)],
};

let received: Buffer;
const server = createServer(async (request, response) => {
  received = await buffer(request);
  const [status, headers, body] = REPLIES[request.url];
  response.writeHead(status, headers).end(body);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const app = await Test.createTestingModule({
  imports: [HttpModule.register({ proxy: false })],
  providers: [page.QuotesClient],
}).compile();

afterAll(async () => {
  await app.close();
  server.close().closeAllConnections();
});

describe.each([
  { client: 'fetch', post: page.fetchQuote, download: page.download },
  {
    client: '@nestjs/axios',
    post: (url, city) => app.get(page.QuotesClient).quote(url, city),
    download: (url, save) => page.downloadWithAxios(app.get(HttpService), url, save),
  },
])('with $client', ({ post, download }) => {
  it.each(['/quote', '/latin', '/odd-type'])('posts, and parses the reply of %s', async (path) => {
    const reply = await post(base + path, 'Köln');
    expect(String(received)).toContain('<quoteRequest><city>Köln</city></quoteRequest>');
    expect(reply).toBeInstanceOf(page.Quote);
    expect(reply).toEqual({
      id: 7,
      city: 'Köln',
      price: 5,
      validUntil: new Date('2031-04-05T10:00Z'),
    });
  });

  it('tells a fault from a reply that is refused', async () => {
    await expect(post(`${base}/fault`, 'a')).rejects.toThrow('closed: No route');
    await expect(post(`${base}/proxy`, 'a')).rejects.toMatchObject({ code: 'wrong-root' });
    await expect(post(`${base}/huge`, 'a')).rejects.toMatchObject({ code: 'too-large' });
  });

  it('downloads a feed', async () => {
    const saved = [];
    await download(`${base}/feed`, async (...args) => void saved.push(args));
    expect(saved).toEqual(Array(5000).fill([{ sku: 'ä', price: 2 }, 'EUR']));
  });

  it('has handled the items before a failure', async () => {
    let count = 0;
    await expect(download(`${base}/cut`, async () => void count++)).rejects.toMatchObject({
      code: 'not-well-formed',
    });
    expect(count).toBe(5000);
  });
});

it('turns a refusal into a 502, whose cause is as the page says', async () => {
  const error = await page.quoteOr502(`${base}/invalid`, 'a').catch((thrown) => thrown);
  expect(error.getStatus()).toBe(502);
  expect(code).toContain(`For example: ${error.cause.message}\n`);
});

it('sends a legacy charset', async () => {
  expect(await page.fetchLatinQuote(`${base}/latin`, 'Köln €')).toMatchObject({ city: 'Köln' });
  expect(received.toString('latin1')).toMatch(/ISO-8859-1.*<city>Köln &#\w+;</);
});

it('runs the examples that need no server', async () => {
  expect(await page.rates.parse('<rate><value>2</value><day>2031-04-05</day></rate>')).toEqual({
    value: 2,
    day: new Date('2031-04-05'),
  });
  const parts = [{ name: 'a.example' }, { amount: 5 }];
  expect(page.unwrap(page.wrap(parts))).toEqual(parts);
  expect(page.unwrap(page.wrap(parts))[1]).toBeInstanceOf(page.Fee);
  const blobs = page.blobCodec({ definitions: { Blob: { type: 'integer' } } });
  expect(await blobs.parse('<Blob>1</Blob>')).toBe(1);
});
