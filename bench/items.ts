import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { StringDecoder } from 'node:string_decoder';
import { createXmlCodec, type XmlCodec } from 'nestjs-xml';
import { SaxesParser } from 'saxes';
import { runChild, startServer } from './children.js';
import { countIn, feed } from './feed.js';
import { against, duration, withVerdict, median, megabytes, table } from './measure.js';
import { Product, products, WORDS } from './payloads.js';

const FILE_CHUNK = 64 * 1024;

export async function items(): Promise<void> {
  await speed();
  await chunking();
  await memory();
}

async function* inChunks(bytes: Buffer, size: number): AsyncGenerator<Buffer> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function count(codec: XmlCodec<Product[]>, xml: Buffer, size: number): Promise<number> {
  let total = 0;
  for await (const item of codec.items(inChunks(xml, size))) if (item) total++;
  return total;
}

/** The milliseconds of each in each round, which must all find this many products. They take turns. */
async function raceTo(
  expected: number,
  contenders: (() => number | Promise<number>)[],
): Promise<number[][]> {
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < 25; round++) {
    for (const [at, run] of contenders.entries()) {
      const start = performance.now();
      assert.equal(await run(), expected);
      times[at].push(performance.now() - start);
    }
  }
  return times;
}

async function countWithSaxes(xml: Buffer): Promise<number> {
  const [parser, decoder] = [new SaxesParser({ xmlns: true }), new StringDecoder()];
  let total = 0;
  parser.on('opentag', ({ local }) => void (local === 'product' && total++));
  parser.on('text', () => {});
  for await (const chunk of inChunks(xml, FILE_CHUNK)) parser.write(decoder.write(chunk));
  parser.close();
  return total;
}

async function speed(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, words, pretty] of [
    ['ASCII', WORDS.ASCII, false],
    ['ASCII, indented', WORDS.ASCII, true],
    ['accented', WORDS.accented, false],
  ] as const) {
    const codec = createXmlCodec([Product], { pretty });
    const xml = codec.encode(products(30_000, words));
    const [ours, whole, saxes] = await raceTo(30_000, [
      () => count(codec, xml, FILE_CHUNK),
      () => codec.read(xml).length,
      () => countWithSaxes(xml),
    ]);
    // A round's own ratio is free of the machine's slow spells, which last for seconds.
    const ratioTo = (times: number[]): number => median(times.map((ms, round) => ms / ours[round]));
    rows.push([
      `${name} (${megabytes(xml.length)})`,
      (xml.length / median(ours) / 1000).toFixed(0),
      against(ratioTo(whole), { atLeast: 0.8 }),
      against(ratioTo(saxes), { atLeast: 3 }),
    ]);
  }
  table(
    'Item by item',
    ['30,000 products', 'MB a second', 'Speed, compared with read', 'Speed, compared with saxes'],
    rows,
  );
}

async function chunking(): Promise<void> {
  const codec = createXmlCodec([Product], { limits: { bodySize: '1mb' } });
  const [product] = products(1);
  const documents: [string, (size: number) => Product[]][] = [
    ['Many items', (size) => products(Math.round(size / 310))],
    ['One item, one text', (size) => [{ ...product, description: 'x'.repeat(size) }]],
    [
      'One item, many elements',
      (size) => [{ ...product, tags: Array<string>(size / 20).fill('nine long') }],
    ],
  ];
  const rows: string[][] = [];
  for (const [name, make] of documents) {
    const times: number[] = [];
    for (const value of [make(1e5), make(1e6)]) {
      const xml = codec.encode(value);
      const start = performance.now();
      assert.equal(await count(codec, xml, 1), value.length);
      times.push(performance.now() - start);
    }
    rows.push([name, ...times.map(duration), against(times[1] / times[0], { atMost: 12 })]);
  }
  table('Chunks of one byte', ['Document', '100 kB', '1 MB', 'Ratio'], rows);
}

async function memory(): Promise<void> {
  const ways: [string, (size: number) => number | Promise<number>][] = [
    ['`codec.items`', (size) => runChild<number>('items', String(size))],
    ['A route on Express', (size) => post('Express', size)],
    ['A route on Fastify', (size) => post('Fastify', size)],
  ];
  const rows: string[][] = [];
  for (const [name, growthOf] of ways) {
    const [small, large] = [await growthOf(1e8), await growthOf(1e9)];
    const cells = [small, large].map((growth) =>
      withVerdict(megabytes(growth), 'under 100 MB', growth < 1e8),
    );
    rows.push([name, ...cells, against(large / small, { atMost: 1 })]);
  }
  table('RSS growth while a feed is read', ['Through', '100 MB', '1 GB', 'Ratio'], rows);
}

/** The client sends as fast as it can, to a handler that keeps pausing. */
async function post(adapter: string, size: number): Promise<number> {
  const server = await startServer(adapter, 'module');
  const before = await server.rss();
  let peak = before;
  const timer = setInterval(
    () => void server.rss().then((rss) => (peak = Math.max(peak, rss))),
    50,
  );
  const sent = request(`${server.url}/feed`, {
    method: 'POST',
    headers: { 'content-type': 'application/xml' },
  });
  const [[reply]] = await Promise.all([
    once(sent, 'response'),
    pipeline(Readable.from(feed(size)), sent),
  ]);
  assert.equal(Number(await text(reply as IncomingMessage)), countIn(size));
  clearInterval(timer);
  server.stop();
  return peak - before;
}
