// Set-ups under which XML must neither be silently off nor let the wrong thing through.
import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, JSON_TYPE, serve, XML_TYPE } from '../support/app.js';
import { bodyTable, Note, written } from './bodies.js';
import { start, table, TYPES } from './table.js';

@Controller('notes')
class Notes {
  @Get() @ApiXmlResponse({ type: Note }) find() {
    return { text: 'a' };
  }
  @Post() @ApiXmlBody({ type: Note }) @ApiXmlResponse({ type: Note }) echo(@Body() note: Note) {
    return note;
  }
}

const wrap = (handler) =>
  function (...args) {
    return { text: `${handler.apply(this, args).text}, traced` };
  };
const withMetadata = (handler) => {
  const wrapper = wrap(handler);
  for (const key of Reflect.getMetadataKeys(handler))
    Reflect.defineMetadata(key, Reflect.getMetadata(key, handler), wrapper);
  return wrapper;
};
const instrumented = (decorate) => ({
  options: {
    instrument: { instanceDecorator: (each) => (each instanceof Notes ? decorate(each) : each) },
  },
});
const onEachRead = (wrapper) => (notes) =>
  new Proxy(notes, { get: (target, key) => (key === 'echo' ? wrapper(target[key]) : target[key]) });
const once = (wrapper) => (notes) => Object.assign(notes, { echo: wrapper(notes.echo) });

table(
  [
    { way: 'instanceDecorator wraps a handler once', app: instrumented(once(wrap)) },
    {
      way: 'instanceDecorator wraps a handler once, with its metadata',
      app: instrumented(once(withMetadata)),
    },
    {
      way: 'instanceDecorator wraps a handler on each read, with its metadata',
      app: instrumented(onEachRead(withMetadata)),
    },
  ],
  async (row, adapter, format) => {
    const api = await start(row, adapter, [Notes]);
    const headers = { 'content-type': TYPES[format], accept: TYPES[format] };
    expect(await api.post('/notes', written({ text: 'a' }, format), headers)).toMatchObject({
      status: 201,
      text: written({ text: 'a, traced' }, format),
    });
  },
);

const POISONED = '{"a":{"__proto__":{"x":"1"}}}';
const untyped = (take) => {
  @Controller('notes')
  class Untyped {
    @Post() @ApiXmlBody({ xml2js: { explicitArray: false } }) add(@Body() body) {
      take(body);
    }
  }
  return [Untyped];
};

bodyTable([
  {
    way: 'an untyped body holds __proto__ as a plain value',
    fastify: { onProtoPoisoning: 'ignore' },
    controllers: untyped,
    raw: { JSON: POISONED, XML: '<a><__proto__><x>1</x></__proto__></a>' },
    outcome: { status: 201, got: JSON.parse(POISONED) },
  },
  {
    way: 'onProtoPoisoning refuses an untyped body',
    on: 'fastify',
    controllers: untyped,
    raw: { JSON: POISONED, XML: '<a><__proto__><x>1</x></__proto__></a>' },
    outcome: { status: 400 },
  },
  {
    way: "an untyped body has an element named as xml2js's key for text",
    controllers: untyped,
    raw: { JSON: '{"a":{"_":"x"}}', XML: '<a><_>x</_>t</a>' },
    outcome: { status: 201, got: { a: { _: 'x' } } },
    outcomeInXml: { status: 400 },
  },
  ...['whole', 'key'].map((path) => ({
    way: `routes: 'all' has no class to read a body by: ${path}`,
    app: { xml: { routes: 'all' } },
    controllers(take) {
      @Controller()
      class Existing {
        @Post('whole') whole(@Body() body: Partial<Note>) {
          take(body?.text);
        }
        @Post('key') key(@Body('text') text: string) {
          take(text);
        }
      }
      return [Existing];
    },
    path: `/${path}`,
    outcome: { status: 201, got: 'a' },
    outcomeInXml: { status: 415, message: expect.stringMatching(/XML/) },
  })),
]);

describe.each(ADAPTERS)('%s', (adapter) => {
  it('fails at start-up if a handler is wrapped anew on each read, without its metadata', async () => {
    await expect(
      serve(adapter, { controllers: [Notes], ...instrumented(onEachRead(wrap)) }),
    ).rejects.toThrow(/Notes\.echo|POST \/notes/);
  });

  it.each([
    ['XML', 'text/html, application/json;q=0, */*', XML_TYPE],
    ['JSON', 'text/html, application/xml;q=0, text/xml;q=0, */*', JSON_TYPE],
  ])("answers as %s if a browser's Accept rules out the other", async (_format, accept, type) => {
    const api = await serve(adapter, { controllers: [Notes] });
    expect(await api.get('/notes', { accept })).toMatchObject({ status: 200, type });
  });
});
