// Connects Swagger's reading of a controller to the app whose document is being built.
import type { Type } from '@nestjs/common';
import type { AbstractHttpAdapter, ModulesContainer } from '@nestjs/core';
import { PayloadModels } from '../route/payload-models.js';
import { routesOf } from '../route/plan-routes.js';
import { beforeSwaggerReads } from '../unpromised/swagger/before-read.js';
import { onCreateDocument, onListControllers } from '../unpromised/swagger/document-start.js';
import { dryRun } from '../unpromised/swagger/dry-run.js';
import { restoreOperations } from '../unpromised/swagger/operation.js';
import { DocumentBuild, type DocumentSettings } from './document-build.js';
import { documentRoute } from './document-route.js';
import { markOperations } from './error-style.js';
import { fromDecorators } from './from-decorators.js';
import { fromSwagger } from './from-swagger.js';

/**
 * Swagger does not say for which app it reads a controller. But it lists an app's controllers just
 * before, so the app is noted here then, and the note is deleted when the controller is read.
 */
const readFor = new WeakMap<Type, AppDocuments>();

/** Follows the documents of one app. */
export class AppDocuments {
  /** Set only while `createDocument` runs, or at most until the next microtask. */
  current: DocumentBuild | undefined;

  /** @param prepare runs as each document begins */
  constructor(
    modules: ModulesContainer,
    private readonly prepare: () => DocumentSettings,
  ) {
    for (const { controllers } of modules.values())
      onListControllers(controllers, (types) => {
        if (this.current) for (const type of types) readFor.set(type, this);
      });
  }

  attach(adapter: AbstractHttpAdapter): void {
    onCreateDocument(adapter, () => {
      // Metadata is restored in a microtask, which has not run if a document was built in this tick.
      restoreOperations();
      this.current = new DocumentBuild(this.prepare());
      queueMicrotask(() => (this.current = undefined));
    });
  }
}

/**
 * Adds the XML media types whenever Swagger reads the controller. By then every decorator has run,
 * so their order does not matter. The metadata is changed only while the document is being built,
 * which leaves the controller fit for another app with other options.
 */
export function documentController(controller: Type): void {
  // A dry run has Swagger read the controller again.
  let isRunning = false;
  beforeSwaggerReads(controller, () => {
    if (isRunning) return;
    const build = readFor.get(controller)?.current ?? withoutModule();
    readFor.delete(controller);
    restoreOperations();
    queueMicrotask(restoreOperations);
    isRunning = true;
    try {
      documentRoutes(controller, build);
    } finally {
      isRunning = false;
    }
  });
}

/** An app that does not import `XmlModule` still shows what its decorators say. */
function withoutModule(): DocumentBuild {
  const models = new PayloadModels();
  return new DocumentBuild({
    routes: 'decorated',
    defaultFormat: 'json',
    errors: 'mirror',
    models,
  });
}

function documentRoutes(controller: Type, build: DocumentBuild): void {
  // This fills the app's cached list of classes while the handlers' metadata is still unchanged.
  build.settings.models.classes.appModels();
  const routes = routesOf(controller, build.settings);
  const handlers = routes.map((route) => route.handler);
  const plain = routes.some((route) => route.policies.keepsSwaggerJson)
    ? dryRun(controller, handlers)
    : undefined;
  for (const route of routes) {
    const generated = plain?.get(route.handler);
    const operation = route.policies.keepsSwaggerJson
      ? generated && fromSwagger(route, generated)
      : fromDecorators(route);
    if (operation) documentRoute(route, operation, build);
  }
  markOperations(controller, build.settings.errors);
}
