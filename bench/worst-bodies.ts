import { gzipSync } from 'node:zlib';

export type RouteName = 'typed' | 'untyped' | 'union' | 'map' | 'open' | 'xsd' | 'imported';
/** A Buffer is sent as gzip. */
export type Make = () => string | Buffer;

export interface Group {
  readonly route: RouteName;
  readonly format: 'xml' | 'json';
  readonly ordinary: (size: number) => string;
  /** Each with the status that it must get. */
  readonly worst: Record<string, readonly [status: number, make: Make]>;
}

/** The default `limits.bodySize`. */
export const SIZE = 1024 * 1024;

/** The size of the imported enumeration. */
export const CODES = 95_000;

export const many = (count: number, part: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => part(at)).join('');

type Unit = string | ((at: number) => string);

/** As many units as fit in `size`, between `open` and `close`. */
function fill(unit: Unit, open = '<r>', close = '</r>', size = SIZE): string {
  let text = open;
  for (let at = 0; ; at++) {
    const next = typeof unit === 'string' ? unit : unit(at);
    if (text.length + next.length + close.length > size) return text + close;
    text += next;
  }
}

const of =
  (unit: Unit, open?: string, close?: string): Make =>
  () =>
    fill(unit, open, close);
const gzipped =
  (make: Make): Make =>
  () =>
    gzipSync(make());
const name = (at: number): string => `k${at.toString(36)}`;

const fields = (at: number): string =>
  `<name>Desk lamp, model ${at}</name><code>C${at % 250}</code><qty>${at % 90}</qty>`;
const lines = (size: number): string =>
  fill((at) => `<line id="${at}">${fields(at)}</line>`, '<r>', '</r>', size);
const jsonLine = (at: number): string =>
  JSON.stringify({ id: at, name: `Desk lamp, model ${at}`, code: `C${at % 250}`, qty: at % 90 });

const importedLine = (at: number): string =>
  `<line><price>${at}.50</price><mark>--</mark><note>Model ${at}</note><name>Desk lamp</name><code>C${(at * 7919) % CODES}</code></line>`;
/** One value that fills the body, and is wrong only by its end. */
const longValue = (field: string, unit: string, end: string): Make =>
  of(unit, `<r><line><${field}>`, `${end}</${field}></line></r>`);

const SPARSE = '<entry key="1023"/><entry key="2575"/>';
const DEEP = '<a>'.repeat(99) + '</a>'.repeat(99);
const LONG_NAMESPACE = `<r xmlns:p="${'u'.repeat(1024)}">`;
const WRONG_CODE = '<line><code>X</code></line>';
const SCOPES = `<r xmlns:p="u">${'<a xmlns:q="u">'.repeat(98)}`;

export const GROUPS: readonly Group[] = [
  {
    route: 'typed',
    format: 'xml',
    ordinary: lines,
    worst: {
      'index keys, gzip': [201, gzipped(of(`<a>${SPARSE}</a>`))],
      'a new name each': [201, of((at) => `<${name(at)}/>`)],
      'nested to the limit': [201, of(DEEP)],
      'a prefix 99 scopes up': [201, of('<p:a/>', SCOPES, `${'</a>'.repeat(98)}</r>`)],
      'dropped attributes': [201, of('<a p:a=""/>', LONG_NAMESPACE)],
      'nested past the limit': [400, of('<a>')],
      '100 MB, gzip': [413, () => gzipSync(Buffer.alloc(100 * SIZE, '<a/>'))],
    },
  },
  {
    route: 'untyped',
    format: 'xml',
    ordinary: lines,
    worst: {
      'a new name each': [201, of((at) => `<${name(at)}/>`)],
      'nested to the limit': [201, of(DEEP)],
    },
  },
  {
    route: 'union',
    format: 'xml',
    ordinary: lines,
    worst: {
      'one huge member': [201, of('<a/>', '<r><line>', '</line></r>')],
    },
  },
  {
    route: 'map',
    format: 'xml',
    ordinary: (size) => fill((at) => `<line${at}>${fields(at)}</line${at}>`, '<r>', '</r>', size),
    worst: {
      'index keys': [201, of((at) => `<${name(at)}>${SPARSE}</${name(at)}>`)],
      'a new name each': [201, of((at) => `<${name(at)}/>`)],
    },
  },
  {
    route: 'open',
    format: 'xml',
    ordinary: lines,
    worst: {
      'empty elements': [201, of('<a/>')],
      'a long namespace to copy': [400, of('<p:a/>', LONG_NAMESPACE)],
    },
  },
  {
    route: 'xsd',
    format: 'xml',
    ordinary: lines,
    worst: {
      'not among 250 codes, gzip': [400, gzipped(of('<c/>'))],
      'not among 2,000 codes': [400, of('<l/>')],
      'the last of 2,000 codes': [201, of('<l>C1999</l>')],
      'violations only at the end': [400, of('<n>1</n>', '<r>', `${'<c/>'.repeat(101)}</r>`)],
      'references to no key': [400, of('<f>1</f>')],
    },
  },
  {
    route: 'xsd',
    format: 'json',
    ordinary: (size) => fill((at) => `${jsonLine(at + 1)},`, '{"line":[', `${jsonLine(0)}]}`, size),
    worst: {
      'zeros under a long key, gzip': [400, gzipped(of('0,', `{"${'k'.repeat(128)}":[`, '0]}'))],
      'valid zeros': [201, of('0,', '{"n":[', '0]}')],
      'a new key each': [400, of((at) => `"${name(at)}":0,`, '{', '"a":0}')],
      'nested 170,000 deep': [400, () => `${'{"a":'.repeat(170_000)}0${'}'.repeat(170_000)}`],
    },
  },
  {
    route: 'imported',
    format: 'xml',
    ordinary: (size) => fill(importedLine, '<r>', '</r>', size),
    worst: {
      'totalDigits: zeros, then 19 ones': [400, longValue('price', '0', '1'.repeat(19))],
      'totalDigits: zeros after the point': [
        400,
        of('0', '<r><line><price>1.', '1</price></line></r>'),
      ],
      '`[\\W_]+`, wrong at the end': [400, longValue('mark', '_', 'a')],
      '`[\\S\\w ]*`, wrong at the end': [400, longValue('note', 'a', '\n')],
      '`([A-Za-z]+ ?)*`, wrong at the end': [400, longValue('name', 'a', '!')],
      'not among 95,000 codes, once': [400, of(importedLine, '<r>', `${WRONG_CODE}</r>`)],
      'not among 95,000 codes, each line': [400, of(WRONG_CODE)],
    },
  },
];
