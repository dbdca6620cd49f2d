import { gunzipSync, gzipSync } from 'node:zlib';
import fastifyCompress from '@fastify/compress';
import compression from 'compression';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP_JSON, LAMP_XML } from '../../support/product.js';
import { Replies } from '../../support/replies-controller.js';

describe.each(ADAPTERS)('on %s', (adapter) => {
  it("keeps CORS's Vary, and is compressed", async () => {
    const setup = async (app) => {
      app.enableCors({ origin: true });
      await (adapter === 'express' ? app.use(compression()) : app.register(fastifyCompress));
    };
    const api = await serve(adapter, { controllers: [Replies], setup });
    const reply = await api.get('/big', {
      ...XML,
      origin: 'https://a.example',
      'accept-encoding': 'gzip',
    });
    expect(String(gunzipSync(reply.bytes))).toBe(`<items>${LAMP_XML.repeat(100)}</items>`);
    expect(reply.headers.vary.toLowerCase().split(', ').sort()).toEqual([
      'accept',
      'accept-encoding',
      'origin',
    ]);
    expect(
      (await api.post('/accepted', gzipSync(LAMP_XML), { 'content-encoding': 'gzip' })).text,
    ).toBe(LAMP_JSON);
  });
});
