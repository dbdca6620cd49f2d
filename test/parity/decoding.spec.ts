// Ways in which an app decodes a body before its XML is read. The text is right, or it is refused.
import { gzipSync } from 'node:zlib';
import { text } from 'express';
import { expect } from 'vitest';
import { type BodyRow, bodyTable } from './bodies.js';
import { hook, TYPES } from './table.js';

const textParser = (options = {}) => ({
  on: 'express' as const,
  main: (app) => app.useBodyParser('text', { type: TYPES.XML, ...options }),
});

/** JSON is sent as UTF-8. XML declares an encoding, and has these bytes. */
const sent = (text: string, declared: string, bytes: BufferEncoding): Omit<BodyRow, 'way'> => ({
  send: { text },
  encode: (body) =>
    body.startsWith('{')
      ? Buffer.from(body)
      : Buffer.from(`<?xml version="1.0" encoding="${declared}"?>${body}`, bytes),
  outcome: { status: 201, got: { text } },
});
const LATIN = sent('Müller', 'ISO-8859-1', 'latin1');
const UTF8 = sent('Müller', 'UTF-8', 'utf8');
/** Its bytes are also valid UTF-8, for "ü". */
const AMBIGUOUS = sent('Ã¼', 'ISO-8859-1', 'latin1');
const MEANT = sent('\uFFFD', 'UTF-8', 'utf8');
const gzipped = (row: Omit<BodyRow, 'way'>) => ({
  ...row,
  encode: (body: string) => gzipSync(row.encode(body)),
  headers: { 'content-encoding': 'gzip' },
});
const CHUNKED = { headers: { 'transfer-encoding': 'chunked' } };
const REFUSED = { outcomeInXml: { status: 400 } };

bodyTable([
  { way: 'a text parser, and UTF-8', ...textParser(), ...UTF8 },
  { way: 'a text parser, and chunked UTF-8', ...textParser(), ...UTF8, ...CHUNKED },
  { way: 'a text parser, and a U+FFFD that is meant', ...textParser(), ...MEANT },
  {
    way: 'a text parser, and ASCII that declares ISO-8859-1',
    ...textParser(),
    ...sent('a', 'ISO-8859-1', 'latin1'),
    ...CHUNKED,
  },
  { way: 'a text parser, and ISO-8859-1', ...textParser(), ...LATIN, ...REFUSED },
  {
    way: 'a text parser, and compressed ISO-8859-1',
    ...textParser(),
    ...gzipped(LATIN),
    ...REFUSED,
  },
  {
    way: 'a text parser, and bytes that are not UTF-8',
    ...textParser(),
    ...sent('Müller', 'UTF-8', 'latin1'),
    ...REFUSED,
  },
  { way: 'a text parser, and ISO-8859-1 that looks like UTF-8', ...textParser(), ...AMBIGUOUS },
  {
    way: 'a text parser, and chunked ISO-8859-1 that looks like UTF-8',
    ...textParser(),
    ...AMBIGUOUS,
    ...CHUNKED,
  },
  {
    way: 'a text parser, and a chunked U+FFFD that is meant',
    ...textParser(),
    ...MEANT,
    ...CHUNKED,
  },
  {
    way: 'a text parser, and a compressed U+FFFD that is meant',
    ...textParser(),
    ...gzipped(MEANT),
  },
  {
    way: 'a text parser, and chunked ISO-8859-1',
    ...textParser(),
    ...LATIN,
    ...CHUNKED,
    ...REFUSED,
  },
  {
    way: 'a text parser, and bad bytes that are as long as U+FFFD',
    ...textParser(),
    ...sent('\xF0\x90\x80', 'UTF-8', 'latin1'),
    ...REFUSED,
  },
  {
    way: 'a text parser whose default is ISO-8859-1, and a chunked body',
    ...textParser({ defaultCharset: 'latin1' }),
    ...LATIN,
    ...CHUNKED,
  },
  {
    way: 'a text parser whose default is ISO-8859-1, and a compressed body',
    ...textParser({ defaultCharset: 'latin1' }),
    ...gzipped(LATIN),
  },
  {
    way: 'a text parser in a function that waits, and a chunked U+FFFD that cannot be told from a loss',
    on: 'express',
    main: (app) =>
      app.use((...args: [any, any, any]) => void setImmediate(text({ type: TYPES.XML }), ...args)),
    ...MEANT,
    ...CHUNKED,
    outcomeInXml: { status: 400, message: expect.stringMatching(/may have .* Content-Length/) },
  },
  {
    way: 'a text parser whose default is ISO-8859-1',
    ...textParser({ defaultCharset: 'iso-8859-1' }),
    ...LATIN,
  },
  {
    way: 'a text parser, and a charset parameter, which JSON may not have',
    ...textParser(),
    ...LATIN,
    parameters: '; charset=iso-8859-1',
    outcome: { status: 415 },
    outcomeInXml: LATIN.outcome,
  },
  {
    way: 'a text parser under rawBody: true',
    ...textParser(),
    app: { options: { rawBody: true } },
    ...LATIN,
  },
  {
    way: 'a raw parser',
    on: 'express',
    main: (app) => app.useBodyParser('raw', { type: TYPES.XML }),
    ...LATIN,
  },
  {
    way: "a parser of the app's for XML",
    on: 'fastify',
    main: (app) =>
      app.useBodyParser(TYPES.XML, {}, (_request, body, done) => done(null, String(body))),
    ...LATIN,
  },
  ...[
    { way: 'setEncoding, and UTF-8', ...UTF8 },
    { way: 'setEncoding, and ISO-8859-1', ...LATIN, ...REFUSED },
  ].map((row) => ({
    ...row,
    on: 'fastify' as const,
    main: hook('onRequest', async ({ headers, raw }) => {
      if (headers['content-type'] === TYPES.XML) raw.setEncoding('utf8');
    }),
  })),
]);
