// With `tolerate: ['contentType']` a route looks at how each body starts. JSON must not notice.
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import { expect, it } from 'vitest';
import { NEST_MAJOR } from '../support/nest.js';
import { notes } from './bodies.js';
import { hook, type Row, start, TYPES } from './table.js';

const CHUNKED = { 'transfer-encoding': 'chunked' };
const GZIP = { 'content-encoding': 'gzip' };
const inflating = (app) => app.register(compress);

const ROWS: (Row & { status: number; headers?: object; body?: Buffer })[] = [
  { way: 'an empty chunked body', on: 'express', status: 201 },
  { way: 'an empty chunked body', on: 'fastify', status: 400 },
  {
    way: 'an empty chunked body that has arrived whole',
    on: 'express',
    main: (app) => app.use((_request, _response, next) => void setImmediate().then(next)),
    status: 201,
  },
  {
    way: 'an empty chunked body that has arrived whole',
    on: 'fastify',
    main: hook('onRequest', async () => void (await setImmediate())),
    status: 400,
  },
  {
    way: 'an empty body that a hook pipes through',
    on: 'fastify',
    main: hook('preParsing', async (_request, _reply, body) => body.pipe(new PassThrough())),
    status: 400,
  },
  {
    way: 'a body that a hook inflates to nothing',
    on: 'fastify',
    main: inflating,
    headers: GZIP,
    body: gzipSync(''),
    status: 400,
  },
  {
    way: 'a body that a hook fails to inflate',
    on: 'fastify',
    main: inflating,
    headers: GZIP,
    body: Buffer.from('not gzip'),
    // As each version answers without the tolerance.
    status: NEST_MAJOR === 11 ? 400 : 500,
  },
];

it.each(ROWS)(
  '$way, labelled as JSON: $on',
  async (row) => {
    const outcome = async (xml) => {
      const taken = [];
      const api = await start(
        { ...row, app: { xml } },
        row.on,
        notes((body) => taken.push(body)),
      );
      const headers = { 'content-type': TYPES.JSON, ...(row.headers ?? CHUNKED) };
      const { status, text } = await api.post('/notes', row.body ?? '', headers);
      return { status, text, taken };
    };
    const tolerant = await outcome({ tolerate: ['contentType'] });
    expect(tolerant.status).toBe(row.status);
    expect(tolerant).toEqual(await outcome({}));
  },
  10_000,
);
