// Swagger makes an operation only as part of an app's document, and gives no one a look at it. To
// learn what it would publish, we have it scan one controller. We rely on how little it asks of an
// app, and on an operation's extensions being able to set its path and method.
import type { INestApplication, Type } from '@nestjs/common';
import { ApplicationConfig, type AbstractHttpAdapter } from '@nestjs/core';
import { DECORATORS, DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import type { Controllers } from './document-start.js';
import { addToOperation, override, responsesOf, restoreOperations } from './operation.js';

export interface Published {
  content?: Record<string, object>;
}

export interface PlainOperation {
  readonly responses: Record<string, Published | undefined>;
  readonly parameters?: readonly { in?: string }[];
  readonly requestBody?: Published;
  /** The handler's own `@ApiResponse` entries, with those that the plugin has added. */
  readonly entries: Record<string, object>;
  readonly schemas: Record<string, object | undefined>;
}

/** All that Swagger asks of an app, for one controller. */
export interface SmallestApp {
  readonly adapter: Pick<AbstractHttpAdapter, 'getType'>;
  readonly controllers: Controllers;
  createDocument(): OpenAPIObject;
}

export function smallestApp(controller: Type): SmallestApp {
  const instance = Object.create(controller.prototype as object) as object;
  const controllers = new Map([[controller, { metatype: controller, instance }]]);
  // For Express, Swagger would log its warnings about paths a second time.
  const adapter = { getType: () => 'fastify' };
  const app = {
    container: { getModules: () => new Map([['', { metatype: class {}, controllers }]]) },
    config: new ApplicationConfig(),
    getHttpAdapter: () => adapter,
  } as unknown as INestApplication;
  const createDocument = (): OpenAPIObject =>
    SwaggerModule.createDocument(app, new DocumentBuilder().build());
  return { adapter, controllers, createDocument };
}

/** What Swagger alone publishes for each handler, unless it is excluded. Restores all operations. */
export function dryRun(controller: Type, handlers: readonly object[]): Map<object, PlainOperation> {
  handlers.forEach((handler, at) => {
    addToOperation(handler, { path: `#${at}`, method: 'post', isWebhook: false });
    override(handler, DECORATORS.API_RESPONSE, (before) => before);
  });
  try {
    const { paths, components } = smallestApp(controller).createDocument();
    const operations = new Map<object, PlainOperation>();
    handlers.forEach((handler, at) => {
      const operation = paths[`#${at}`]?.post as PlainOperation | undefined;
      const schemas = components?.schemas ?? {};
      if (operation)
        operations.set(handler, { ...operation, entries: responsesOf(handler), schemas });
    });
    return operations;
  } finally {
    restoreOperations();
  }
}
