import {
  Controller,
  Get,
  HostParam,
  Injectable,
  Query,
  Req,
  Scope,
  UseGuards,
  UsePipes,
} from '@nestjs/common';
import { APP_PIPE, ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { describe, expect, it } from 'vitest';
import { pipesOn } from '../../../src/unpromised/nest/pipes.js';
import { markSites } from '../../../src/unpromised/nest/routing.js';
import {
  supply,
  UnpipedParameter,
  unpipedParameters,
} from '../../../src/unpromised/nest/unpiped-parameter.js';
import { ADAPTERS, serve } from '../../support/app.js';

function pipeClass(scope = Scope.DEFAULT) {
  @Injectable({ scope })
  class Recorder {
    isConstructed = true;
    transform(ran) {
      return [...(ran ?? []), this];
    }
  }
  return Recorder;
}

describe.each(ADAPTERS)('%s', (adapter) => {
  it('finds the very pipes that Nest runs on a parameter, in its order', async () => {
    const own = [pipeClass(Scope.REQUEST), new (pipeClass())()];
    @Controller()
    @UsePipes(pipeClass())
    class Books {
      constructor(
        private readonly modules: ModulesContainer,
        private readonly config: ApplicationConfig,
      ) {}
      @Get()
      @UsePipes(pipeClass(Scope.REQUEST))
      async find(@Query('none', ...own) ran: object[], @Req() request) {
        const found = await pipesOn(markSites(this.modules)[0], own, this.config)(request);
        return found.map((pipe) => ran.indexOf(pipe));
      }
    }
    const api = await serve(adapter, {
      xml: false,
      controllers: [Books],
      providers: [
        { provide: APP_PIPE, useClass: pipeClass(Scope.REQUEST), scope: Scope.REQUEST },
        { provide: APP_PIPE, useClass: pipeClass() },
      ],
      setup: (app) => app.useGlobalPipes(new (pipeClass())()),
    });
    expect((await api.get('/')).json()).toEqual([0, 1, 2, 3, 4, 5, 6]);
  });

  it('supplies a parameter past all pipes, and has Nest create those that it names', async () => {
    const Own = pipeClass();
    const canActivate = (context) => (supply(context.switchToHttp().getRequest(), 'given'), true);
    @Controller({ host: ':name.example.com' })
    class Books {
      @Get()
      @UseGuards({ canActivate })
      @UsePipes(pipeClass())
      find(@UnpipedParameter([Own]) value, @HostParam() hosts) {
        return { value, hosts };
      }
    }
    const api = await serve(adapter, { xml: false, controllers: [Books] });
    expect((await api.get('/', { host: 'a.example.com' })).json()).toEqual({
      value: 'given',
      hosts: { name: 'a' },
    });
    expect(unpipedParameters(Books, 'find')).toEqual([[Own]]);
    expect(api.app.get(Own).isConstructed).toBe(true);
  });
});
