// Ways in which `request.body` holds something before the JSON has been parsed.
import { join } from 'node:path';
import { json, raw, Router, urlencoded } from 'express';
import { expect, it, vi } from 'vitest';
import { scratch } from '../support/scratch.js';
import { type BodyRow, bodyTable, notes, written } from './bodies.js';
import { deny, hidden, NO_PARSER, pass, use } from './express.js';
import { FORMATS, middleware, start, TYPES } from './table.js';

const folder = scratch({
  'note.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="note"><xs:complexType><xs:sequence>
      <xs:element name="text" minOccurs="0"><xs:simpleType>
        <xs:restriction base="xs:string"><xs:maxLength value="2"/></xs:restriction>
      </xs:simpleType></xs:element>
    </xs:sequence></xs:complexType></xs:element>
  </xs:schema>`,
});
const xsd = join(folder, 'note.xsd');
const TAKEN = { status: 201, got: { text: 'a' } };

const byDefault = (request, _response, next) => ((request.body ??= {}), next());
/** What a parser of body-parser 1 does with a request of another type. */
const oldParser = (request, response, next) =>
  request._body ? next() : byDefault(request, response, next);
const parseBuffer = (request, _response, next) => {
  if (Buffer.isBuffer(request.body)) request.body = JSON.parse(String(request.body));
  next();
};
const keepText = async (request, _response, next) => {
  if (request.is('json')) request.text = (await request.toArray()).join('');
  next();
};
const parseText = (request, _response, next) => {
  if (request.text) Object.assign(request.body, JSON.parse(request.text));
  next();
};
const own = (request, _response, next) => ((request.body.owner = 'Al'), next());

const PLACEHOLDERS: Record<string, Partial<BodyRow>> = {
  'a default body, then CORS': { main: (app) => app.use(byDefault).enableCors() },
  'a default body in a Router': { main: (app) => app.use(Router().use(byDefault)) },
  'a default body, where the label is tolerated': {
    app: { xml: { tolerate: ['contentType'] } },
    main: use(byDefault, hidden(urlencoded()), pass),
  },
  'a parser of body-parser 1, then CORS': { main: (app) => app.use(oldParser).enableCors() },
  'a raw parser, then JSON.parse': { main: use(raw({ type: TYPES.JSON }), pass, parseBuffer) },
  'a default body that is filled after the stream has been read': {
    main: use(byDefault, keepText, urlencoded(), parseText),
  },
  'a default body, then a parser as Nest middleware': {
    app: { ...NO_PARSER, ...middleware(json()) },
    main: use(byDefault),
  },
  'a default body, then a hidden parser as Nest middleware': {
    app: { ...NO_PARSER, ...middleware(hidden(json())) },
    main: use(byDefault),
  },
};

bodyTable(
  Object.entries(PLACEHOLDERS).flatMap(([place, row]): BodyRow[] => [
    { way: `the XSD passes, behind ${place}`, on: 'express', ...row, xsd, outcome: TAKEN },
    {
      way: `the XSD refuses, behind ${place}`,
      on: 'express',
      ...row,
      xsd,
      send: { text: 'abc' },
      outcome: { status: 400 },
    },
  ]),
);

const relabel = (request, _response, next) => {
  request.headers['content-type'] = request.headers['x-type'];
  next();
};

bodyTable([
  ...[{ text: 'a' }, {}].map((send) => ({
    way: `the XSD overlooks a key that is added to ${JSON.stringify(send)}, behind a default body`,
    on: 'express' as const,
    main: use(byDefault, json(), own),
    xsd,
    send,
    outcome: { status: 201, got: { ...send, owner: 'Al' } },
  })),
  {
    way: 'a default body is no parser, so the URL may still be rewritten',
    on: 'express',
    path: '/memos',
    main: use(byDefault, (request, _response, next) => ((request.url = '/notes'), next())),
    outcome: TAKEN,
    warnings: [],
  },
  {
    way: 'a hidden parser counts behind a default body',
    on: 'express',
    main: use(byDefault, hidden(json()), deny),
    outcome: { status: 403, message: 'not a' },
    warnings: ['unknown-json-limit'],
  },
  {
    way: 'a hidden parser of body-parser 1 counts behind a default body',
    on: 'express',
    main: use(
      byDefault,
      (request, response, next) =>
        (request.is('json') ? json() : oldParser)(request, response, next),
      deny,
    ),
    outcome: { status: 403, message: 'not a' },
  },
]);

it.each(FORMATS)('%s can be relabelled behind a default body', async (format) => {
  const take = vi.fn();
  const api = await start({ main: use(byDefault, relabel) }, 'express', notes(take));
  const headers = { 'content-type': 'text/plain', 'x-type': TYPES[format] };
  await api.post('/notes', written({ text: 'a' }, format), headers);
  expect(take.mock.calls).toEqual([[{ text: 'a' }]]);
});

it.each(FORMATS)('%s reaches a listener behind a default body, once', async (format) => {
  let heard = '';
  const listen = (request, _response, next) => (request.on('data', (c) => (heard += c)), next());
  const api = await start({ main: use(byDefault, listen) }, 'express', notes(vi.fn()));
  const body = written({ text: 'a' }, format);
  expect([
    (await api.post('/notes', body, { 'content-type': TYPES[format] })).status,
    heard,
  ]).toEqual([201, body]);
});
