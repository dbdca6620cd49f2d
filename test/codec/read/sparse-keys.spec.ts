import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');
const heapUsed = () => (gc(), process.memoryUsage().heapUsed);

const string = { type: 'string' };
const holding = (items) =>
  createXmlCodec<any>({
    type: 'object',
    xml: { name: 'r' },
    properties: items ? { a: { type: 'array', items } } : {},
  });

describe('keys that look like indices', () => {
  it.each([
    ['undeclared nodes', undefined],
    ['a map', { type: 'object', additionalProperties: string }],
    ['declared properties', { type: 'object', properties: { 1023: string, 2575: string } }],
  ])('take little memory in %s', (_, items) => {
    const codec = holding(items);
    const xml = `<r>${'<a><entry key="1023"/><entry key="2575"/></a>'.repeat(2300)}</r>`;
    const before = heapUsed();
    const { a } = codec.read(xml);
    expect((heapUsed() - before) / a.length).toBeLessThan(1500);
    expect(a).toEqual(Array(2300).fill({ 1023: '', 2575: '' }));
  });

  it('are all kept, in the order that JSON.parse gives', () => {
    const keys = ['b', '1073741823', '7', '0', '4294967295', '07', '1a', '1073741824'];
    const entries = keys.map((key) => `<entry key="${key}">${key}</entry>`);
    expect(Object.entries(holding(undefined).read(`<r>${entries.join('')}</r>`))).toEqual(
      Object.entries(JSON.parse(`{${keys.map((key) => `"${key}":"${key}"`)}}`)),
    );
  });
});
