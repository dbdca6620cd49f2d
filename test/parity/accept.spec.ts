// Ways in which an app changes what a client may ask for.
import { applyDecorators, Controller, Get } from '@nestjs/common';
import { ApiProduces } from '@nestjs/swagger';
import { ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, JSON_TYPE, XML_TYPE } from '../support/app.js';
import { Note, written } from './bodies.js';
import { hook, start, table, TYPES } from './table.js';

function notes(route = [], options = {}) {
  @Controller()
  class Notes {
    @applyDecorators(Get(), ApiXmlResponse({ type: Note, ...options }), ...route) find() {
      return { text: 'a' };
    }
  }
  return [Notes];
}

const HAL = 'application/hal+json';

table([{ way: '@ApiProduces names a +json type' }], async (row, adapter, format) => {
  const api = await start(row, adapter, notes([ApiProduces(HAL)]));
  expect(await api.get('/', { accept: TYPES[format] })).toMatchObject({
    status: 200,
    type: `${TYPES[format]}; charset=utf-8`,
    text: written({ text: 'a' }, format),
  });
});

describe.each(ADAPTERS)('%s', (adapter) => {
  it.each([
    [HAL, HAL, {}, 200, JSON_TYPE],
    [HAL, 'application/json, application/xml;q=0.5', {}, 200, JSON_TYPE],
    [HAL, 'application/json;q=0.5, application/xml', {}, 200, XML_TYPE],
    [HAL, `${HAL};q=0, */*`, {}, 200, XML_TYPE],
    [HAL, 'application/json', { formats: ['xml'] }, 406, JSON_TYPE],
    ['application/json;v=2', 'application/json;v=1', {}, 406, JSON_TYPE],
  ])('produces %s, is asked for %s, with %j', async (produces, accept, options, status, type) => {
    const api = await start({}, adapter, notes([ApiProduces(produces)], options));
    expect(await api.get('/', { accept })).toMatchObject({ status, type });
  });
});

const assign = hook('onRequest', async (request) => {
  request.headers = { accept: request.headers.wanted };
});

table(
  [{ way: 'a hook assigns Accept', on: 'fastify', main: assign }],
  async (row, adapter, format) => {
    const api = await start(row, adapter, notes());
    const headers = { accept: 'image/png', wanted: TYPES[format] };
    const type = `${TYPES[format]}; charset=utf-8`;
    expect(await api.get('/', headers)).toMatchObject({ status: 200, type });
    expect(await api.get('/missing', headers)).toMatchObject({ status: 404, type });
  },
);
