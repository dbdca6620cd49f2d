import { expect, it } from 'vitest';
import { launchSample } from '../support/sample-app.js';

it('streams a feed of 100,000 items', async () => {
  const { type, headers, text } = await (await launchSample()).get('/archive.rss?count=100000');
  expect(type).toBe('application/rss+xml; charset=utf-8');
  expect(headers['transfer-encoding']).toBe('chunked');
  expect(text.slice(0, 200)).toContain('<title>Past offers</title>');
  expect(text.split('<item>')).toHaveLength(100_001);
  expect(text.slice(-200)).toMatch(/Offer <b>1<\/b>.*<\/item>\s*<\/channel>\s*<\/rss>\s*$/s);
});
