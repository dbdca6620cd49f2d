import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { createXmlCodec } from 'nestjs-xml';
import { countIn, feed } from './feed.js';
import { settledMemory } from './measure.js';
import { Product } from './payloads.js';
import { watchRss } from './peak-rss.js';

/** What reading a feed through `codec.items` adds to the peak RSS of this process. */
export async function growthOf(size: number): Promise<number> {
  const codec = createXmlCodec([Product]);
  const peakRss = await watchRss();
  const before = (await settledMemory()).rss;
  await peakRss();
  let count = 0;
  for await (const item of codec.items(Readable.from(feed(size)))) if (item) count++;
  assert.equal(count, countIn(size));
  return (await peakRss()) - before;
}
