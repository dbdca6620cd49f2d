import { readFileSync } from 'node:fs';
import { createXmlCodec, XmlReadError, XmlWriteError } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { READ_ERROR_CODES, WRITE_ERROR_CODES } from '../../src/codec/errors.js';

const member = (kind) => ({
  type: 'object',
  properties: { kind: { type: 'string', enum: [kind], xml: { attribute: true } } },
});
const named = (kind) => ({
  type: 'object',
  properties: { kind: { type: 'string', enum: [kind], xml: { 'x-ignore': true } } },
  xml: { name: kind },
});
const schema = {
  type: 'object',
  xml: { name: 'r' },
  properties: {
    n: { type: 'integer' },
    s: { type: 'string' },
    day: { type: 'string', format: 'date', xml: { 'x-dateFormat': 'yyyyMMdd' } },
    raw: { type: 'string', xml: { 'x-raw': true } },
    name: { type: 'string', format: 'qname' },
    map: { type: 'object', additionalProperties: { type: 'string', xml: { 'x-key': 'id' } } },
    pet: { oneOf: [member('cat'), member('dog')], discriminator: { propertyName: 'kind' } },
    event: { oneOf: [named('on'), named('off')], discriminator: { propertyName: 'kind' } },
    open: {
      type: 'object',
      properties: {
        id: { type: 'string' },
        any: { type: 'string', xml: { 'x-raw': true, 'x-nodeType': 'text' } },
      },
    },
  },
};
const codec = createXmlCodec(schema, {
  limits: { depth: 4, attributes: 2 },
  encoding: 'ISO-8859-1',
  invalidCharacters: 'throw',
});
const thrown = (run): any => {
  try {
    return run();
  } catch (error) {
    return error;
  }
};
const declaring = (charset) =>
  Buffer.from(`<?xml version="1.0" encoding="${charset}"?><r>é</r>`, 'latin1');

const READS = {
  'empty-document': ' ',
  'not-well-formed': '<r>',
  'internal-subset': '<!DOCTYPE r [<!ENTITY a "b">]><r/>',
  'unknown-encoding': declaring('none'),
  'wrong-encoding': declaring('UTF-8'),
  'too-deep': '<r><a><a><a><a/></a></a></a></r>',
  'too-many-attributes': '<r a="" b="" c=""/>',
  'too-large': `<r xmlns:x="${'x'.repeat(1000)}"><raw>${'<x:a/>'.repeat(1000)}</raw></r>`,
  'wrong-root': '<q/>',
  'wrong-type': '<r><n>a</n></r>',
  'unexpected-element': '<r><n><a/></n></r>',
  'unexpected-text': '<r>a</r>',
  'markup-in-text': '<r><s>a<x:b xmlns:x="urn:x"/>c</s></r>',
  'near-miss': '<r n="1"/>',
  duplicate: '<r><n>1</n><n>2</n></r>',
  'missing-key': '<r><map><entry/></map></r>',
  'unknown-member': '<r><pet kind="eel"/></r>',
  'nil-not-empty': '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><n i:nil="1">1</n></r>',
};

const cycle: any = {};
cycle.a = cycle;
const WRITES = {
  'wrong-type': { n: {} },
  'invalid-value': { day: 'soon' },
  'invalid-character': { s: '\0' },
  'invalid-name': { name: '{urn:a}a b' },
  'not-in-charset': { 電: 1 },
  'unknown-member': { event: { kind: 'up' } },
  'not-well-formed': { raw: '<a>' },
  'name-taken': { open: { any: '<id/>' } },
  cycle,
  'too-deep': Array.from({ length: 2000 }).reduce((a) => ({ a }), 1),
  'too-large': { ['k'.repeat(200)]: Array(200).fill(0) },
};

it.each(Object.entries(READS))('refuses a document with the code %s', (code, xml) => {
  const error = thrown(() => codec.read(xml));
  expect([error instanceof XmlReadError, error.code]).toEqual([true, code]);
});

it.each(Object.entries(WRITES))('refuses a value with the code %s', (code, value) => {
  const error = thrown(() => codec.write(value));
  expect([error instanceof XmlWriteError, error.code]).toEqual([true, code]);
});

it('has each code in the manual', () => {
  const manual = readFileSync('docs/errors.md', 'utf8');
  const codes = [...READ_ERROR_CODES, ...WRITE_ERROR_CODES];
  expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});

it('lets an app make the errors without a code', () => {
  expect([new XmlReadError('a').code, new XmlWriteError('a', 'b').code]).toEqual([
    'other',
    'other',
  ]);
});
