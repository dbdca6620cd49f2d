import { createPlugin } from './plugin.js';
import { pluginText } from './plugin-text.js';

/**
 * Makes the Swagger page show XML as XML: an outline in the Schema tab, and a switch that sets all
 * operations to JSON or XML. It also keeps the page quick on large schemas.
 *
 * @example
 * SwaggerModule.setup('docs', app, document, { swaggerOptions: { plugins: [swaggerUiPlugin] } });
 */
export function swaggerUiPlugin(): object {
  return createPlugin();
}

// Nest sends a plugin to the browser as its `toString()`, which must hold all that it imports.
Object.defineProperty(swaggerUiPlugin, 'toString', { value: pluginText });
