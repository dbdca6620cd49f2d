import { Controller, Get, Param } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlResponse, createXmlCodec, XmlRoot } from 'nestjs-xml';
import { map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { LAMP, LAMP_XML, Product } from '../../support/product.js';

@Controller()
class Routes {
  @Get('one') @ApiXmlResponse({ type: Product }) one() {
    return LAMP;
  }
  @Get('list') @ApiXmlResponse({ type: [Product] }) list() {
    return [LAMP];
  }
  @Get('none') @ApiXmlResponse({ type: Product }) none() {}
  @Get('stream') @ApiXmlResponse({ type: [Product] }) async *stream() {
    yield LAMP;
  }
  @Get('map/:key')
  @ApiXmlResponse({ schema: { type: 'object', additionalProperties: { type: 'object' } } })
  map(@Param('key') key: string) {
    return { [key]: { count: 1 } };
  }
}

const DATA = '<data id="1"><name>Lamp</name></data>';

const start = (adapter, envelope, wrap: (data) => object = (data) => ({ data })) =>
  serve(adapter, {
    controllers: [Routes],
    xml: { envelope },
    setup: (app) =>
      void app.useGlobalInterceptors({ intercept: (_, next) => next.handle().pipe(map(wrap)) }),
  });

/** What the CLI plugin makes of `class Envelope<T> { code?: number; data: T }`. */
function compiled() {
  return class Envelope {
    static _OPENAPI_METADATA_FACTORY() {
      return { code: { required: false, type: () => Number }, data: { required: true } };
    }
  };
}

function decorated() {
  class Envelope<T> {
    @ApiProperty() data: T;
  }
  return Envelope;
}

function inherited() {
  @XmlRoot('Envelope')
  class Child extends compiled() {}
  return Child;
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  it.each([
    ['is empty', () => class Envelope {}],
    ['has a generic key from the CLI plugin', compiled],
    ['inherits such a key', inherited],
    ['has a generic key with @ApiProperty()', decorated],
  ])('takes an envelope class that %s, with no warning', async (_, make) => {
    const { get, logs } = await start(adapter, { type: make(), key: 'data' });
    expect((await get('/one', XML)).text).toBe(`<Envelope>${DATA}</Envelope>`);
    expect((await get('/list', XML)).text).toBe(`<Envelope><data>${LAMP_XML}</data></Envelope>`);
    expect(logs).toEqual([]);
  });

  it('keeps a generic key in its place, and documents it as any value', async () => {
    const wrap = (data) => ({ code: 0, data });
    const { get, document } = await start(adapter, { type: compiled(), key: 'data' }, wrap);
    expect((await get('/one', XML)).text).toBe(`<Envelope><code>0</code>${DATA}</Envelope>`);
    expect(document().components.schemas.Envelope).toEqual({
      type: 'object',
      properties: { code: { type: 'number' }, data: { allOf: [{}] } },
      required: ['data'],
    });
  });

  it('still warns of another property whose type is not known', async () => {
    class Envelope<T, M> {
      @ApiProperty() data: T;
      @ApiProperty() meta: M;
    }
    const { logs } = await start(adapter, { type: Envelope, key: 'data' });
    expect(logs).toEqual([expect.stringMatching(/^Envelope\.meta .*unknown-property-type/)]);
  });

  it('warns once of a key that the replies do not have, and loses no data', async () => {
    const { get, logs } = await start(adapter, { type: class Envelope {}, key: 'result' });
    expect((await get('/one', XML)).text).toBe(
      '<Envelope><data><id>1</id><name>Lamp</name></data></Envelope>',
    );
    await get('/list', XML);
    expect(logs).toEqual([
      expect.stringMatching(
        /key "result".*Routes\.one.*may be "data"\..*envelope: false.*\[undeclared-envelope\]$/,
      ),
    ]);
  });

  it('does not warn when the key is left out for lack of a result, or comes from toJSON', async () => {
    const wrap = (data) => (data ? { toJSON: () => ({ data }) } : { meta: { code: 0 } });
    const { get, logs } = await start(adapter, { type: class Envelope {}, key: 'data' }, wrap);
    expect((await get('/none', XML)).text).toBe('<Envelope><meta><code>0</code></meta></Envelope>');
    expect((await get('/one', XML)).text).toBe(`<Envelope>${DATA}</Envelope>`);
    expect(logs).toEqual([]);
  });

  it.each([(data) => data, (data) => structuredClone(data)])(
    'names each route that is not wrapped',
    async (wrap) => {
      const { get, logs } = await start(adapter, { type: class Envelope {}, key: 'data' }, wrap);
      for (const path of ['/one', '/one', '/list', '/none']) await get(path, XML);
      expect(logs.filter((line) => line.includes('[undeclared-envelope]'))).toEqual([
        expect.stringMatching(/Routes\.one, but its reply is not wrapped.*envelope: false/),
        expect.stringMatching(/Routes\.list, but its reply is not wrapped/),
      ]);
    },
  );

  it('takes an envelope around no result for one, though it has keys of the result', async () => {
    const wrap = () => ({ code: 0, id: 1, name: 'request' });
    const { get, logs } = await start(adapter, { type: compiled(), key: 'data' }, wrap);
    expect([(await get('/none', XML)).status, logs]).toEqual([200, []]);
  });

  it('warns of that key for a stream too', async () => {
    const { get, logs } = await start(adapter, { type: class Envelope {}, key: 'result' });
    expect((await get('/stream', XML)).text).toContain('<name>Lamp</name>');
    expect(logs).toEqual([expect.stringMatching(/Routes\.stream.*may be "data"/)]);
  });

  it("does not log a client's key from a result that is copied and not wrapped", async () => {
    const copy = (data) => ({ ...data });
    const { get, logs } = await start(adapter, { type: class Envelope {}, key: 'data' }, copy);
    expect((await get('/map/mine', XML)).text).toContain('<mine><count>1</count></mine>');
    expect(logs).toEqual([]);
  });
});

it("does not warn when the app's serializer drops the key for lack of a result", async () => {
  const wrap = (data) => ({ data, meta: { code: 0 } });
  const { get, logs } = await serve('express', {
    controllers: [Routes],
    xml: { envelope: { type: class Envelope {}, key: 'data' } },
    setup(app) {
      app.set('json replacer', (_, value) => value);
      app.useGlobalInterceptors({ intercept: (_, next) => next.handle().pipe(map(wrap)) });
    },
  });
  expect((await get('/none', XML)).text).toBe('<Envelope><meta><code>0</code></meta></Envelope>');
  expect(logs).toEqual([]);
});

it('runs no toJSON of a result that the interceptor has replaced', async () => {
  @Controller()
  class Secrets {
    @Get() @ApiXmlResponse({ type: class Lamp {} }) one() {
      return { id: 1, toJSON: () => expect.unreachable() };
    }
  }
  const wrap = map(({ id }) => ({ result: { id } }));
  const { get } = await serve('express', {
    controllers: [Secrets],
    xml: { envelope: { type: class Envelope {}, key: 'data' } },
    setup: (app) => app.useGlobalInterceptors({ intercept: (_, next) => next.handle().pipe(wrap) }),
  });
  expect((await get('/', XML)).text).toBe('<Envelope><result><id>1</id></result></Envelope>');
});

it('names the CLI plugin, and not the compiler, for any other generic property', () => {
  expect(() => createXmlCodec(compiled())).toThrow(
    /^nestjs-xml: Envelope\.data: .*CLI plugin.*type parameter.*@ApiProperty\(\{ type/,
  );
});
