import { DECORATORS, SwaggerModule } from '@nestjs/swagger';
import { afterEach, expect, it, vi } from 'vitest';
import { probeSwagger } from '../../../src/unpromised/swagger/probe.js';
import { createApp } from '../../support/app.js';

afterEach(() => void vi.restoreAllMocks());

/** The real Swagger, with one change to what it is given or to what it gives. */
function changeSwagger({ before, after }: any) {
  const real = SwaggerModule.createDocument.bind(SwaggerModule);
  vi.spyOn(SwaggerModule, 'createDocument').mockImplementation((app: any, ...rest) => {
    before?.(app, [...app.container.getModules().values()][0]);
    const document = real(app, ...rest);
    after?.(document, document.paths['/'].post);
    return document;
  });
}

const ignoresExtraModels = {
  before: (_, { controllers }) =>
    Reflect.deleteMetadata(DECORATORS.API_EXTRA_MODELS, [...controllers.keys()][0]),
};

it('finds nothing wrong with the installed Swagger', () => {
  expect(probeSwagger()).toBeUndefined();
});

it.each([
  ['extra models', ignoresExtraModels],
  ['which app', { before: (app) => (app.getHttpAdapter = () => ({ getType: () => 'fastify' })) }],
  ['which app', { before: (_, { controllers }) => delete controllers.values }],
  ['a response', { after: (_, post) => (post.responses[201] = { description: '' }) }],
  ['a request body', { after: (_, post) => delete post.requestBody }],
  ['a request body', { after: (_, post) => post.parameters.push({ in: 'body' }) }],
  ['"xml" settings', { after: ({ components }) => delete components.schemas.ProbeModel.xml }],
  ['TypeError', { before: (app) => delete app.container }],
])('names a change in Swagger: %s', (words, change) => {
  changeSwagger(change);
  expect(probeSwagger()).toContain(words);
});

it('warns as soon as an app is created, and lets it start', async () => {
  changeSwagger(ignoresExtraModels);
  const { app, logs } = await createApp('express', {});
  expect(logs).toEqual([expect.stringMatching(/extra models.*lack XML.*\[unsupported-swagger\]$/)]);
  await app.init();
});
