import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { content } from '../support/xml.js';

const codecOf = (properties, xml = {}) =>
  createXmlCodec({ type: 'object', xml: { name: 'r', ...xml }, properties });
const open = codecOf({
  any: {
    type: 'object',
    additionalProperties: { type: 'string' },
    xml: { 'x-anyAttribute': true },
  },
  kind: { type: 'string', format: 'qname' },
});
const twins = (p, q) => ({ any: { 'xmlns:p': p, 'xmlns:q': q, 'p:a': '1', 'q:a': '\u0001' } });

it.each([
  twins('urn:\u0001', 'urn:\u0002'),
  twins('urn:\uFFFD', 'urn:\uD800'),
  twins('urn:a', 'urn:\uFFFF'),
  { kind: '{urn:\u0001}a' },
])('refuses to write %j', (value) => {
  expect(() => open.write(value)).toThrow(
    expect.objectContaining({
      code: 'invalid-character',
      message: expect.stringContaining('the namespace'),
    }),
  );
});

it("still replaces such a character in an attribute's value", () => {
  expect(content(open.write(twins('urn:a', 'urn:b'))).attributes).toEqual({
    '{urn:a}a': '1',
    '{urn:b}a': '\uFFFD',
  });
});

it.each([
  { attribute: true, namespace: 'urn:\u0001' },
  { namespace: 'urn:\u0001' },
  { 'x-namespaces': { p: 'urn:\u0001' } },
])('refuses the declaration %j', (xml) => {
  expect(() => codecOf({ a: { type: 'string', xml } })).toThrow(
    /\.a: the namespace "urn:\\u0001" has a character/,
  );
});
