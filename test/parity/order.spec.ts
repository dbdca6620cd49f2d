// What comes first: guards, refusals of a body, the XSD, interceptors and filters.
import { join } from 'node:path';
import {
  Catch,
  ConflictException,
  Controller,
  Get,
  UnauthorizedException,
  UseFilters,
  UseGuards,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { ApiXmlResponse } from 'nestjs-xml';
import { expect } from 'vitest';
import { scratch } from '../support/scratch.js';
import { bodyTable, Note } from './bodies.js';
import { answer, dataOf } from './replies.js';
import { middleware, start, table, TYPES } from './table.js';

const folder = scratch({
  'note.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="note"><xs:complexType><xs:sequence>
      <xs:element name="text"><xs:simpleType>
        <xs:restriction base="xs:string"><xs:maxLength value="2"/></xs:restriction>
      </xs:simpleType></xs:element>
    </xs:sequence></xs:complexType></xs:element>
  </xs:schema>`,
});
const xsd = join(folder, 'note.xsd');

const guard = (run) =>
  UseGuards({ canActivate: (context) => (run(context.switchToHttp().getRequest()), true) });
const locked = guard(({ body }) => {
  throw new UnauthorizedException(JSON.stringify(body));
});
const refusing = { intercept: () => Promise.reject(new ConflictException()) };
const MALFORMED = { JSON: '{"text":', XML: '<note><text>' };
const own = (request) => void (request.body.owner = 'Al');
const OWNED = { status: 201, got: { text: 'a', owner: 'Al' } };

const GLOBAL_INTERCEPTORS = {
  useGlobalInterceptors: { main: (app) => app.useGlobalInterceptors(refusing) },
  APP_INTERCEPTOR: { app: { providers: [{ provide: APP_INTERCEPTOR, useValue: refusing }] } },
};

bodyTable([
  { way: 'a malformed body', raw: MALFORMED, outcome: { status: 400 } },
  {
    way: 'malformed XML waits for the guards, which see an empty body',
    route: [locked],
    raw: MALFORMED,
    outcome: { status: 400 },
    outcomeInXml: { status: 401, message: '{}' },
  },
  ...Object.entries(GLOBAL_INTERCEPTORS).flatMap(([name, app]) => [
    { way: `a good body meets ${name}`, ...app, outcome: { status: 409 } },
    {
      way: `a malformed body never meets ${name}`,
      ...app,
      raw: MALFORMED,
      outcome: { status: 400 },
    },
    {
      way: `a body that the XSD refuses never meets ${name}`,
      ...app,
      xsd,
      send: { text: 'abc' },
      outcome: { status: 400 },
    },
    {
      way: `a request that accepts nothing never meets ${name}`,
      ...app,
      route: [ApiXmlResponse({ type: Note })],
      headers: { accept: 'image/png' },
      outcome: { status: 406 },
    },
  ]),
  { way: 'the XSD passes', xsd, outcome: { status: 201, got: { text: 'a' } } },
  { way: 'the XSD refuses', xsd, send: { text: 'abc' }, outcome: { status: 400 } },
  {
    way: "the XSD refuses the client's own extra key",
    xsd,
    send: { text: 'a', owner: 'Al' },
    outcome: { status: 400 },
  },
  {
    way: 'the XSD waits for the guards',
    xsd,
    route: [locked],
    send: { text: 'abc' },
    outcome: { status: 401, message: '{"text":"abc"}' },
  },
  {
    way: 'the XSD overlooks a key that a guard adds',
    xsd,
    route: [guard(own)],
    outcome: OWNED,
  },
  {
    way: 'the XSD overlooks a key that middleware adds',
    on: 'express',
    app: middleware((request, _response, next) => (own(request), next())),
    xsd,
    outcome: OWNED,
  },
]);

@Catch()
class Apology {
  catch(_error, host) {
    answer(host.switchToHttp().getResponse().status(503), { message: 'sorry' });
  }
}

table(
  [{ way: "a reply that cannot be written meets the route's filter", on: 'express' }],
  async (row, adapter, format) => {
    @Controller()
    class Notes {
      @Get() @ApiXmlResponse({ type: Note }) @UseFilters(Apology) find() {
        return {
          get text() {
            throw new Error('not loaded');
          },
        };
      }
    }
    const api = await start(row, adapter, [Notes]);
    const { status, text } = await api.get('/', { accept: TYPES[format] });
    expect([status, format === 'JSON' ? JSON.parse(text) : dataOf(text)]).toEqual([
      503,
      { message: 'sorry' },
    ]);
  },
);
