import {
  Controller,
  Get,
  Module,
  Post,
  UseInterceptors,
  Version,
  VersioningType,
} from '@nestjs/common';
import { ApplicationConfig, ModulesContainer, NestFactory } from '@nestjs/core';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  bindInnermost,
  bindOutermost,
  interceptorsOn,
} from '../../../src/unpromised/nest/interceptors.js';
import { wrapReply } from '../../../src/unpromised/nest/reply.js';
import { routeFilter } from '../../../src/unpromised/nest/route-filters.js';
import { markSites, onRouting } from '../../../src/unpromised/nest/routing.js';
import { adapterFor, ADAPTERS, client } from '../../support/app.js';

/** Starts a plain Nest app, and calls `configure` when Nest calls a module's. */
async function start(platform, controllers, configure, setup?) {
  const adapter = adapterFor(platform);
  @Module({ controllers })
  class Root {
    constructor(
      private readonly modules: ModulesContainer,
      private readonly config: ApplicationConfig,
    ) {}
    configure() {
      configure({ adapter, config: this.config, sites: markSites(this.modules) });
    }
  }
  const app = await NestFactory.create(Root, adapter, { logger: false });
  onTestFinished(() => app.close());
  setup?.(app);
  await app.listen(0, '127.0.0.1');
  return client(await app.getUrl());
}

describe.each(ADAPTERS)('on %s', (platform) => {
  it('sees each route registered after configure, an inherited handler under each controller', async () => {
    @Controller('a')
    class Base {
      @Get(['x', 'y']) read() {}
      @Post() write() {}
    }
    @Controller('b')
    class Heir extends Base {}
    const seen = [];
    await start(platform, [Base, Heir], ({ adapter, sites }) =>
      onRouting(adapter, sites, (site, routed, register) => {
        seen.push(`${site.controller.name}.${site.method}`);
        register(routed);
      }),
    );
    expect(seen.join()).toBe('Base.read,Base.read,Base.write,Heir.read,Heir.read,Heir.write');
  });

  it.each([true, false])(
    'binds interceptors outermost and innermost (global: %s)',
    async (isGlobal) => {
      const calls = [];
      const named = (name) => ({ name, intercept: (_, next) => (calls.push(name), next.handle()) });
      @Controller()
      @UseInterceptors(named('class'))
      class Routes {
        @Get() @UseInterceptors(named('handler')) get() {}
      }
      let listed;
      const { get } = await start(
        platform,
        [Routes],
        ({ sites: [site], config }) => {
          bindOutermost(named('first'), site, config);
          bindInnermost(named('last'), site);
          listed = interceptorsOn(site, config).map(({ name }: any) => name);
        },
        (app) => isGlobal && app.useGlobalInterceptors(named('global')),
      );
      await get('/');
      const order = ['first', ...(isGlobal ? ['global'] : []), 'class', 'handler', 'last'];
      expect([calls, listed]).toEqual([order, order]);
    },
  );

  it("sees every result and default error in the adapter's reply", async () => {
    @Controller()
    class Routes {
      @Get() get() {
        return 'text';
      }
    }
    const seen = [];
    const { get } = await start(platform, [Routes], ({ adapter }) =>
      wrapReply(
        adapter,
        (send) => (reply, body, status) => (seen.push(body), send(reply, body, status)),
      ),
    );
    await get('/');
    await get('/nowhere');
    expect(seen).toEqual(['text', expect.objectContaining({ statusCode: 404 })]);
  });
});

it('foresees which route Express gives a request, by version and host', async () => {
  @Controller({ host: ':shop.example.com' })
  class Hosted {
    @Get() @Version('2') two() {
      return 'two';
    }
    @Get() one() {
      return 'one';
    }
  }
  @Controller({ version: ['1', '3'] })
  class Open {
    @Get() open() {
      return 'open';
    }
  }
  const { get } = await start(
    'express',
    [Hosted, Open],
    ({ adapter, config, sites }) =>
      adapter.use((request, response, next) => {
        const site = sites.find((each) => routeFilter(each, adapter, config)(request));
        response.setHeader('foreseen', site?.method ?? 'none');
        next();
      }),
    (app) =>
      app.enableVersioning({ type: VersioningType.HEADER, header: 'v', defaultVersion: '1' }),
  );
  for (const [host, v, expected] of [
    ['a.example.com', '2', 'two'],
    ['A.Example.com:80', '1', 'one'],
    ['a.example.com', '3', 'open'],
    ['example.org', '1', 'open'],
    ['example.org', '2', 'none'],
  ]) {
    const { status, text, headers } = await get('/', { host, v });
    expect([headers.foreseen, status === 200 ? text : 'none']).toEqual([expected, expected]);
  }
});
