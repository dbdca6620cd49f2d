import { json, raw, text, urlencoded } from 'express';
import { expect, it, vi } from 'vitest';
import {
  askParser,
  forgetParser,
  hasMetParser,
  isParser,
} from '../../src/unpromised/express-parsers.js';
import { serve } from '../support/app.js';

/** What `look` gives for a real request with an XML body. */
async function withRequest(look) {
  const setup = (app) =>
    app.use(async (request, response) => response.json(await look(request, response)));
  const api = await serve('express', { xml: false, setup });
  return (await api.post('/a', '<a/>', { tenant: 'one' })).json();
}

it('knows a parser by its name and its source', () => {
  const all = [json(), raw(), text(), urlencoded(), function rawParser() {}];
  expect(all.map(isParser)).toEqual([true, true, true, true, false]);
});

it('finds a trace of each parser that passes a request over', async () => {
  const traces = await withRequest((request, response) =>
    [json(), raw(), text(), urlencoded()].map((parser) => {
      const before = hasMetParser(request);
      parser(request, response, () => {});
      const after = hasMetParser(request);
      forgetParser(request);
      return [before, after];
    }),
  );
  expect(traces).toEqual(Array(4).fill([false, true]));
});

it('finds a trace of each parser that comes after the body has been read', async () => {
  const traces = await withRequest(async (request, response) => {
    await new Promise((resolve) => text({ type: '*/*' })(request, response, resolve));
    return [json(), raw(), text(), urlencoded()].map((parser) => {
      forgetParser(request);
      const before = hasMetParser(request);
      parser(request, response, () => {});
      return [before, hasMetParser(request), request.body];
    });
  });
  expect(traces).toEqual(Array(4).fill([false, true, '<a/>']));
});

it('is told the settings of a parser, which leaves the real body alone', async () => {
  const verify = vi.fn();
  const parsers = [
    json({ limit: '2kb', inflate: false }),
    json({ verify }),
    raw({ type: '*/*', limit: 5 }),
    urlencoded(),
    json({ type: (request: any) => request.get('tenant') === 'one' && request.is('json') }),
    json({ type: (request) => request.socket.readable }),
  ];
  const answers = await withRequest(async (request) => [
    ...(await Promise.all(parsers.map((each) => askParser(each, request, 'application/json')))),
    (await request.toArray()).join(''),
  ]);
  expect(answers).toEqual([
    { jsonLimit: 2048, inflates: false },
    { inflates: true },
    { jsonLimit: 5, inflates: true },
    'passes',
    { inflates: true },
    'unknown',
    '<a/>',
  ]);
  expect(verify).not.toHaveBeenCalled();
});

it.each([
  ['the media type', {}, 0],
  ['the path', { type: (request) => request.path === '/a' }, 2],
  ['a header that is absent', { type: (request) => !request.headers.other }, 2],
])('asks again only if more than the media type counts: %s', async (_name, options, count) => {
  const parser = vi.fn(json(options));
  const calls = await withRequest(async (request) => {
    await askParser(parser, request, 'application/json');
    parser.mockClear();
    await askParser(parser, request, 'application/json');
    return parser.mock.calls.length;
  });
  expect(calls).toBe(count);
});
