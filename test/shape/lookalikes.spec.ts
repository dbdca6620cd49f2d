import { Controller, Get, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';

const id = { type: 'integer' };
const text = { type: 'string' };
const is = (value) => ({ type: 'string', enum: [value] });
const having = (properties, optional = {}) => ({
  type: 'object',
  properties: { ...properties, ...optional },
  required: Object.keys(properties),
});

async function logsOf(opened, closed, more = {}) {
  const oneOf = [
    { ...opened, xml: { name: 'opened' } },
    { ...closed, xml: { name: 'closed' } },
  ];
  class Log {
    @ApiProperty({ type: 'array', items: { oneOf, ...more } }) events: object[];
  }
  @Controller()
  class Logs {
    @Get() @ApiXmlResponse({ type: [Log] }) list() {}
    @Post() @ApiXmlBody({ type: Log }) add() {}
  }
  return (await serve('express', { controllers: [Logs] })).logs;
}

it.each([
  ['the same properties', having({ id }), having({ id })],
  ['an optional property more', having({ id }), having({ id }, { why: text })],
  ['the same nested object', having({ by: having({ id }) }), having({ by: having({ id }) })],
  ['no properties', having({}), having({})],
  ['the same text', text, text],
])('warns once of members with %s', async (_, opened, closed) => {
  expect(await logsOf(opened, closed)).toEqual([
    expect.stringMatching(/^Log\.events.* <opened> and <closed> .*discriminator/),
  ]);
});

it.each([
  ['a required property', having({ id }), having({ id, why: text }), {}],
  ['a type', having({ id }), having({ id: text }), {}],
  ['an enum', having({ kind: is('a') }), having({ kind: is('b') }), {}],
  ['optional properties', having({}, { id }), having({}, { why: text }), {}],
  [
    'a discriminator',
    having({ kind: text }),
    having({ kind: is('b') }),
    { discriminator: { propertyName: 'kind' } },
  ],
])('is quiet about members that differ by %s', async (_, opened, closed, more) => {
  expect(await logsOf(opened, closed, more)).toEqual([]);
});
