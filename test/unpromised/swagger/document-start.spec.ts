import { Controller, Get } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { beforeSwaggerReads } from '../../../src/unpromised/swagger/before-read.js';
import {
  onCreateDocument,
  onListControllers,
} from '../../../src/unpromised/swagger/document-start.js';
import { ADAPTERS, createApp, documentOf } from '../../support/app.js';

it.each(ADAPTERS)('%s: createDocument asks its own adapter for the type first', async (adapter) => {
  const events = [];
  class Book {
    @ApiProperty({ type: () => (events.push('read'), String) }) title;
  }
  @Controller()
  class Books {
    @Get() @ApiOkResponse({ type: Book }) find() {}
  }
  const apps = [];
  for (const name of ['first', 'second']) {
    const { app } = await createApp(adapter, { xml: false, controllers: [Books] });
    onCreateDocument(app.getHttpAdapter(), () => events.push(name));
    apps.push(app);
  }

  for (const [at, name] of ['first', 'second', 'first'].entries()) {
    events.length = 0;
    documentOf(apps[at % 2]);
    expect([...new Set(events)]).toEqual([name, 'read']);
  }
  expect(apps[0].getHttpAdapter().getType()).toBe(adapter);
});

it("lists a module's controllers just before it reads them", async () => {
  const events = [];
  @Controller()
  class Books {
    @Get() find() {}
  }
  beforeSwaggerReads(Books, () => events.push('read'));
  const { app } = await createApp('express', { xml: false, controllers: [Books] });
  for (const { controllers } of app.get(ModulesContainer).values())
    onListControllers(controllers, (types) => events.push(...types));
  documentOf(app);
  expect(events).toEqual([Books, 'read']);
});
