// If Swagger stopped doing what the other files here rely on, XML would vanish from the document
// with no error. So we have it document one small controller, in the way that we document routes.
import { isDeepStrictEqual } from 'node:util';
import { Body, Controller, Post, type Type } from '@nestjs/common';
import { beforeSwaggerReads, hookModel } from './before-read.js';
import { onCreateDocument, onListControllers } from './document-start.js';
import { smallestApp, type PlainOperation } from './dry-run.js';
import { addModels, restoreOperations, setResponses } from './operation.js';
import { setRequestBody } from './request-body.js';
import { addOverlay } from './schema-overlay.js';

/** Says what the installed Swagger does not do that we need, if there is such a thing. */
export function probeSwagger(): string | undefined {
  try {
    return firstProblem();
  } catch (error) {
    return `fails on a small test document (${String(error)})`;
  } finally {
    restoreOperations();
  }
}

function firstProblem(): string | undefined {
  const xml = { name: 'probe' };
  const content = { 'application/xml': { schema: { type: 'object', xml }, example: '<probe/>' } };
  const events: string[] = [];

  class ProbeModel {}
  const overlay = addOverlay(ProbeModel);
  beforeSwaggerReads(ProbeModel, () => void Object.assign(overlay, { xml }));

  const { controller, handler } = controllerTaking(ProbeModel);
  beforeSwaggerReads(controller, () => {
    events.push('read');
    setResponses(handler, { 201: { description: '', content } });
    setRequestBody(handler, { content });
    addModels(handler, [hookModel(() => ProbeModel)]);
  });

  const app = smallestApp(controller);
  onCreateDocument(app.adapter, () => events.push('begin'));
  onListControllers(app.controllers, () => events.push('list'));
  const { paths, components } = app.createDocument();
  const operation = paths['/']?.post as PlainOperation | undefined;
  const model = components?.schemas?.[ProbeModel.name] as { xml?: unknown } | undefined;

  if (!events.includes('read')) return "does not resolve a controller's extra models";
  if (!/begin.*list,read$/.test(events.join())) return 'does not show which app a document is for';
  if (!isDeepStrictEqual(operation?.responses[201]?.content, content))
    return 'does not publish the content of a response as it is given';
  if (!isDeepStrictEqual(operation?.requestBody, { content }) || operation?.parameters?.length)
    return 'does not publish a request body as it is given';
  if (!isDeepStrictEqual(model?.xml, xml)) return 'does not publish the "xml" settings of a class';
  return undefined;
}

function controllerTaking(model: Type): { controller: Type; handler: object } {
  class ProbeController {
    create(): void {}
  }
  const { prototype } = ProbeController;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'create') as PropertyDescriptor;
  Reflect.defineMetadata('design:paramtypes', [model], prototype, 'create');
  Body()(prototype, 'create', 0);
  Post()(prototype, 'create', descriptor);
  Controller()(ProbeController);
  return { controller: ProbeController, handler: descriptor.value as object };
}
