import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');
const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);

it('keeps no body alive through a value, a key or a name that was read from it', () => {
  const codec = createXmlCodec({
    type: 'object',
    properties: { id: { type: 'string' } },
    xml: { name: 'r' },
  });
  const before = used();
  const kept = Array.from({ length: 50 }, (_, at) => {
    const key = `a-rather-long-name-${at}`;
    const value = codec.read(
      `<r><id>0123456789-abcdef-${at}</id><${key}/><pad>${'x'.repeat(500_000)}</pad></r>`,
    ) as any;
    return [value.id, Object.keys(value)[1]];
  });
  expect(used() - before).toBeLessThan(5e6);
  expect(kept[49]).toEqual(['0123456789-abcdef-49', 'a-rather-long-name-49']);
});

it.each([
  ['the names of children', (long, at) => `<r><p${at}><${long}/></p${at}></r>`],
  ['the names of attributes', (long, at) => `<r><p${at} ${long}=""/></r>`],
  ['prefixes', (long, at) => `<r><${long}:d${at} xmlns:${long}="urn:d"/></r>`],
  ['names that are dropped', (long) => `<r><id ${long}=""/></r>`],
])('does not remember %s, if they are long', (_, documentOf) => {
  const declared = Array.from({ length: 40 }, (_, at) => [
    `d${at}`,
    { type: 'string', xml: { namespace: 'urn:d', prefix: 'd' } },
  ]);
  const properties = { id: { type: 'string' }, ...Object.fromEntries(declared) };
  const codec = createXmlCodec({ type: 'object', properties, xml: { name: 'r' } });
  const before = used();
  for (let at = 0; at < 40; at++) codec.read(documentOf(`n${at}${'x'.repeat(500_000)}`, at));
  expect(used() - before).toBeLessThan(5e6);
  expect(codec.read('<r/>')).toEqual({});
});

it("does not remember what a value's constructor is said to be named", () => {
  const member = (name) => ({ type: 'object', properties: { [name]: {} }, xml: { name } });
  const codec = createXmlCodec({ oneOf: [member('a'), member('b')] });
  const before = used();
  for (let at = 0; at < 40; at++)
    codec.write(JSON.parse(`{"a":1,"constructor":{"name":"${at}${'x'.repeat(500_000)}"}}`));
  expect(used() - before).toBeLessThan(5e6);
  expect(codec.write({ a: 1 })).toContain('<a>');
});

describe.each([
  ['a map', { type: 'object', additionalProperties: { type: 'string' } }],
  ['an untyped object', {}],
])('writing %s', (_, schema) => {
  const codec = createXmlCodec(schema, { root: 'r', declaration: false });

  it.each([
    ['long keys', 100, 100_000],
    ['many keys', 30_000, 50],
  ])('keeps little of %s, and then writes what it did before', (_, count, length) => {
    const first = codec.write({ a: '1' });
    const before = used();
    for (let at = 0; at < count; at++) codec.write({ [`k${at}`.padEnd(length, 'x')]: '1' });
    expect(used() - before).toBeLessThan(5e6);
    expect([first, codec.write({ a: '1' })]).toEqual(['<r><a>1</a></r>', '<r><a>1</a></r>']);
    const long = 'k'.repeat(length);
    expect(codec.write({ [long]: '1' })).toBe(`<r><${long}>1</${long}></r>`);
  });
});

it('keeps no table for each spelling of a charset', () => {
  const before = used();
  for (let at = 0; at < 30; at++) {
    const encoding = `latin${'-'.repeat(100 + at)}1`;
    expect(createXmlCodec({ type: 'string' }, { encoding }).write('€')).toContain('&#8364;');
  }
  expect(used() - before).toBeLessThan(5e6);
});
