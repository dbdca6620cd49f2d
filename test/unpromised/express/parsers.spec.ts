import { json, raw, text, urlencoded } from 'express';
import { expect, it, vi } from 'vitest';
import { askParser, isParser, lastTurn } from '../../../src/unpromised/express/parsers.js';
import { serve } from '../../support/app.js';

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

it.each([
  ['that passes a request over', undefined, () => {}],
  ['behind a default for the body', {}, (request) => (request.body = {})],
  [
    'that comes after the body has been read',
    '<a/>',
    (request, response) => new Promise((done) => text({ type: '*/*' })(request, response, done)),
  ],
])('sees the turn of each parser %s', async (_name, found, prepare) => {
  const turns = await withRequest(async (request, response) => {
    await prepare(request, response);
    return [json(), raw(), text(), urlencoded()].map((parser) => {
      const before = lastTurn(request);
      parser(request, response, () => {});
      return { isNew: lastTurn(request) !== before, ...lastTurn(request) };
    });
  });
  expect(turns).toEqual(Array(4).fill({ isNew: true, found }));
});

it('sees no turn where the body is only given a default, or read', async () => {
  const turn = await withRequest(async (request) => {
    lastTurn(request);
    request.body = {};
    await request.toArray();
    return lastTurn(request) ?? 'none';
  });
  expect(turn).toBe('none');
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

it("remembers a parser's answers for only so many media types", async () => {
  const type = vi.fn(() => false);
  const parser = text({ type });
  const probes = await withRequest(async (request) => {
    const counts = [];
    for (let round = 0; round < 2; round++) {
      type.mockClear();
      for (let at = 0; at < 50; at++) await askParser(parser, request, `application/xml;a=${at}`);
      counts.push(type.mock.calls.length);
    }
    return counts;
  });
  expect(probes).toEqual([50, 34]);
});
