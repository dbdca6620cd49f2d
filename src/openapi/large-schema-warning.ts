import type { Payload } from '../route/payload.js';
import { expandsPast } from './expanded-size.js';

/** From about this many objects, Swagger UI alone takes seconds to open an operation. */
const SLOW = 10_000;

/** Nest shows the page's options to no library, so this cannot know whether they have the plugin. */
export function largeSchemaWarning(payloads: readonly Payload[]): string[] {
  const large = payloads.find(({ model }) => expandsPast(model, SLOW));
  if (!large) return [];
  return [
    `${large.where} has a schema so large that the Swagger page may hang on it. Import swaggerUiPlugin from 'nestjs-xml', and add this to the options of SwaggerModule.setup: swaggerOptions: { plugins: [swaggerUiPlugin] }. XmlModule cannot see those options: if you have done so, or serve no such page, give it ignoreWarnings: ['large-schema'].`,
  ];
}
