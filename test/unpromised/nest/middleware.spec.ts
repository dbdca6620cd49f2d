import { ModulesContainer } from '@nestjs/core';
import { expect, it } from 'vitest';
import { onMiddleware } from '../../../src/unpromised/nest/middleware.js';
import { serve } from '../../support/app.js';

it("replaces a module's middleware before Nest takes it", async () => {
  const ran = [];
  const step = (name) => (_request, _response, next) => (ran.push(name), next());
  const [first, second] = [step('first'), step('second')];
  const api = await serve('express', {
    xml: false,
    middleware: (consumer) => consumer.apply([first, second]).forRoutes('/'),
    setup: (app) =>
      onMiddleware(app.getHttpAdapter(), app.get(ModulesContainer), (each) =>
        each === first ? step('ours') : each,
      ),
  });
  await api.get('/');
  expect(ran).toEqual(['ours', 'second']);
});
