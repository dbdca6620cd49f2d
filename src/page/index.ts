import { createPlugin } from './plugin.js';
import { pluginText } from './plugin-text.js';

/**
 * A plugin for the Swagger page. It shows the elements and attributes of the XML in the Schema tab,
 * and adds a switch that sets all operations to JSON or XML. It also keeps the page quick on large
 * schemas. Pass the function itself, without calling it.
 *
 * @example
 * ```ts
 *   import type { INestApplication } from '@nestjs/common';
 *   import { SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
 *   import { swaggerUiPlugin } from 'nestjs-xml';
 *
 *   function setUpDocs(app: INestApplication, document: OpenAPIObject) {
 *     SwaggerModule.setup('docs', app, document, { swaggerOptions: { plugins: [swaggerUiPlugin] } });
 *   }
 * ```
 */
export function swaggerUiPlugin(): object {
  return createPlugin();
}

// Nest sends a plugin to the browser as its `toString()`, which must hold all that it imports.
Object.defineProperty(swaggerUiPlugin, 'toString', { value: pluginText });
